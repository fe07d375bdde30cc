import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hunt } from "../../properties/campaign/hunt.js";
import { admit, dismiss } from "../../properties/campaign/triage/triage.js";
import { sizeOf } from "../../properties/cases/features.js";
import { assertLaws, builtInEngine, corpusTests, laws } from "../../properties/testing.js";
import { scratchFolder } from "../support/command.js";
import { filesIn, readJson } from "./support/harness.js";
import { plant } from "./support/planted.js";

const adequacy = laws.filter(({ name }) => name === "adequacy");

describe("a planted fault", () => {
  it("is found, shrunk and stored, and its entry tells the faulty engine from the real one", async () => {
    const [cwd, faulty] = [scratchFolder(), plant(builtInEngine(), "geometric")];
    const corpus = join(cwd, "corpus");
    await expect(assertLaws(faulty, { runs: 80, corpus })).rejects.toThrow(/geometric.*expected: .*actual: /s);
    const entries = filesIn(cwd, "corpus").map((file) => readJson(corpus, file));
    expect(entries.length).toBeGreaterThan(0);
    for (const entry of entries) expect(sizeOf(entry)).toBeLessThanOrEqual(3);
    for (const { run } of corpusTests(faulty, corpus)) await expect(run()).rejects.toThrow(/fails/);
    for (const { run } of corpusTests(builtInEngine(), corpus)) await run();
  });

  it("does not hide another one, and neither floods the corpus", async () => {
    const cwd = scratchFolder();
    const features = ["choice", "abort", "geometric", "bernoulli", "if", "observe", "comparison"];
    const describe = async () => ({ protocol: 1, name: "two faults", features });
    const faulty = { ...plant(builtInEngine(), "geometric", "abort"), describe };
    await expect(assertLaws(faulty, { runs: 100, laws: adequacy, corpus: cwd })).rejects.toThrow();
    const programs = filesIn(cwd, ".").map((file) => readJson(cwd, file).programs[0]);
    expect(programs).toEqual(expect.arrayContaining([/geometric/, /abort/].map((word) => expect.stringMatching(word))));
    expect(programs.length).toBeLessThanOrEqual(4);
  });

  it("ends a hunt", async () => {
    const { cases, finding } = await hunt(plant(builtInEngine(), "abort"), { seed: 1, laws: adequacy });
    expect(finding).toMatchObject({ programs: [expect.stringContaining("abort")], size: 1, index: cases - 1 });
  });
});

describe("assertLaws", () => {
  it("takes an exception for a crash", async () => {
    const engine = { ...builtInEngine(), infer: () => Promise.reject(new Error("no such key")) };
    await expect(assertLaws(engine, { runs: 3, laws: adequacy })).rejects.toThrow(/crash: no such key/);
  });

  it("does not pass an engine that refuses everything", async () => {
    const engine = { ...builtInEngine(), infer: async () => ({ error: { code: "unsupported", message: "" } }) };
    await expect(assertLaws(engine, { runs: 5, laws: adequacy })).rejects.toThrow(/nothing could be checked/);
  });
});

describe("triage", () => {
  const failure = (features: string, size = 1, symptom = "probability", actual = "1/2") => ({
    ...{ law: "adequacy", programs: [features], inputs: {}, index: 0, symptom, actual, size },
    features: ["assign", ...features.split(" ").filter(Boolean)],
  });
  const findingsAfter = (...shrunk: ReturnType<typeof failure>[]) => {
    const triage = { findings: [], unexplained: {}, fruitless: {} };
    for (const each of shrunk) admit(triage, each, each);
    return triage.findings.map(({ features, occurrences }) => `${features.slice(1).join(" ")}: ${occurrences}`);
  };

  it("keeps the simplest form of a fault", () => {
    expect(findingsAfter(failure("iid if", 2), failure("iid"), failure("iid loop", 2))).toEqual(["iid: 3"]);
  });

  it("keeps apart other constructs, a crash, and a fault that needs no construct", () => {
    const crash = failure("iid", 1, "crash", "crash: oops");
    crash.prior = "x";
    expect(findingsAfter(failure(""), failure("iid"), failure("poisson"), crash)).toHaveLength(4);
  });

  it("keeps apart another command, and a law that failed where the finding's law held", () => {
    const moment = { ...failure("iid Var"), law: "queries", passed: ["adequacy"] };
    expect(findingsAfter(failure("iid"), failure("iid equiv"), moment)).toEqual([
      "iid: 1",
      "iid equiv: 1",
      "iid Var: 1",
    ]);
  });

  it("takes a construct that three findings share for their cause", () => {
    const draws = ["unif", "poisson", "bernoulli", "binomial", "geometric"];
    expect(findingsAfter(...draws.map((draw) => failure(`iid ${draw}`)))).toHaveLength(3);
  });

  it("shrinks every failure that only a rare finding explains", () => {
    const triage = { findings: [{ ...failure("iid"), occurrences: 5 }], unexplained: {}, fruitless: {} };
    expect([5000, 50].map((index) => dismiss(triage, { ...failure("iid if"), index }))).toEqual([false, true]);
  });

  it("shrinks ever fewer of the failures that a finding explains", () => {
    const triage = { findings: [], unexplained: {}, fruitless: {} };
    let shrinks = 0;
    for (let seen = 0; seen < 1000; seen++) {
      if (dismiss(triage, failure("iid if choice", 9))) continue;
      admit(triage, failure("iid if choice", 9), failure("iid"));
      shrinks++;
    }
    expect(triage.findings).toMatchObject([{ occurrences: 1000 }]);
    expect(shrinks).toBeGreaterThan(3);
    expect(shrinks).toBeLessThan(15);
  });
});
