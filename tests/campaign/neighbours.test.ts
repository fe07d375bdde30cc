import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Checker } from "../../properties/campaign/checking/checker.js";
import { caseSource } from "../../properties/campaign/checking/planned-cases.js";
import { taskOf } from "../../properties/campaign/executors/queue-worker.js";
import type { Case } from "../../properties/cases/case.js";
import { shortChainOf } from "../../properties/cases/chain.js";
import { FEATURES, featuresOf, isWithin } from "../../properties/cases/features.js";
import { unlessRefused } from "../../properties/cases/refused.js";
import { readCase, writeCase } from "../../properties/cases/subject.js";
import { rewritten } from "../../properties/cases/transforms/rewrites.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { Neighbours } from "../../properties/generators/neighbours/neighbours.js";
import { adequacy } from "../../properties/laws/adequacy.js";
import { LAWS } from "../../properties/laws/index.js";
import { VERSION } from "../../src/contract/version.js";
import { credip, scratchFolder } from "../support/command.js";
import { startCredip } from "../support/processes.js";
import { engineWith, stalledEngine, substance } from "./support/harness.js";

const PROGRAM = "nat x; nat y; x := unif(0, 3); if (x < 2) { y := 7919 } else { y := bernoulli(1/3) }";
const SEED: Case = { programs: [PROGRAM], prior: "1", inputs: {} };
const FROM = { paths: ["a.pgcl"], digest: "0", files: [[{ ...SEED, laws: ["adequacy"] }]], damaged: [] };
const PLAN = { seed: 1, laws: ["adequacy"] };

const neighbours = (seed: Case, features?: Set<string>) =>
  fc.sample(new Neighbours(seed, [seed], features), { seed: 1, numRuns: 100 }).filter((found) => found !== undefined);
const isValid = (testCase: Case) => unlessRefused(() => shortChainOf(testCase)) !== undefined;

describe("neighbours", () => {
  it("are valid and varied, and have no newer feature that is not listed", () => {
    const cases = neighbours(SEED);
    expect(new Set(cases.map((testCase) => JSON.stringify(testCase))).size).toBeGreaterThan(85);
    expect(cases.filter((testCase) => !isValid(testCase) || !isWithin(testCase))).toEqual([]);
    const features = cases.flatMap((testCase) => [...featuresOf(testCase)]);
    expect(features).toEqual(expect.arrayContaining(["choice", "loop", "while", "query-block", "prior"]));
  });

  it("keep to the engine's features", () => {
    const features = featuresOf(SEED);
    const cases = neighbours(SEED, features);
    expect(cases.length).toBeGreaterThan(90);
    expect(cases.filter((testCase) => !isWithin(testCase, features))).toEqual([]);
  });

  it("drop the seed's trees", () => {
    const seed = writeCase({ ...readCase(SEED), keepsTrees: true });
    expect(new Set(neighbours(seed).map(({ inputs }) => inputs.trees))).toEqual(new Set([undefined]));
  });

  it("of a rewritten pair are rewritten pairs", () => {
    const seed = { ...SEED, programs: [PROGRAM, PROGRAM], inputs: { command: "equiv", rewrites: "negate-guard" } };
    for (const testCase of neighbours(seed)) {
      const subject = readCase(testCase);
      const [first] = subject.programs;
      const second = { ...first, body: rewritten(first.body, ["negate-guard"], first) };
      expect(writeCase({ ...subject, programs: [first, second] }).programs).toEqual(testCase.programs);
    }
  });

  it("of another pair change one side or both", () => {
    const cases = neighbours({ ...SEED, programs: [PROGRAM, PROGRAM], inputs: { command: "equiv" } });
    expect(new Set(cases.map(({ programs: [left, right] }) => left === right))).toEqual(new Set([true, false]));
  });

  it("of a case that is meant to be invalid mostly stay so", () => {
    const cases = neighbours(
      { programs: [`${PROGRAM}; x := x / 2`], prior: "1", inputs: { invalid: "domain" } },
      new Set(FEATURES),
    );
    expect(cases.filter((testCase) => !isValid(testCase)).length).toBeGreaterThan(50);
  });

  it("take about half of a campaign's places, and leave the others as they are", () => {
    const [usual, mixed] = [PLAN, { ...PLAN, from: FROM }].map((plan) => caseSource(plan, [adequacy]));
    const kept = Array.from({ length: 100 }, (_, index) => index).filter(
      (index) => JSON.stringify(usual(index).testCase) === JSON.stringify(mixed(index).testCase),
    );
    expect(Math.abs(kept.length - 50)).toBeLessThan(15);
  });

  it("show a fault beside a given program, which the families do not meet", async () => {
    const engine = builtInEngine();
    const infer = (request) => engine.infer({ ...request, program: request.program.replace(/\b7920\b/g, "7919") });
    const checker = await Checker.open([adequacy], { ...engine, infer });
    const run = (plan) => checker.run({ kind: "batch", plan, from: 0, to: 500, milliseconds: 1e9 });
    expect((await run({ ...PLAN, from: FROM })).failure?.programs[0]).toContain("7920");
    expect((await run(PLAN)).failure).toBeUndefined();
  });

  it("cross the queue as validated data", () => {
    const engines = { engine: { protocol: 1, name: "any" } } as const;
    const task = (from) => ({ kind: "batch", plan: { ...PLAN, from }, from: 0, to: 1, milliseconds: 1 });
    const sent = (from) =>
      taskOf(JSON.parse(JSON.stringify({ credip: VERSION, engines, task: task(from) })), engines, LAWS);
    expect(sent(FROM)).toEqual(task(FROM));
    expect(sent({ ...FROM, files: [[{ programs: [] }]] })).toMatch(/^the job is not valid/);
  });
});

describe("fuzz --from", () => {
  const WORDS = ["fuzz", "--seed", "3", "--runs", "30", "--law", "adequacy", "--json"];
  const ENTRY = { format: 1, law: "mass", programs: ["abort"], prior: "1", inputs: {}, expected: "", actual: "" };

  function prepared() {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, "seeds", "deep"), { recursive: true });
    const write = (name: string, text: string) => writeFileSync(join(cwd, "seeds", name), text);
    write("a.pgcl", PROGRAM);
    write("deep/b.json", JSON.stringify({ ...ENTRY, engine: "any", seed: 0 }));
    write("notes.txt", "no program");
    return { cwd, write, fuzz: (...words: string[]) => credip([...WORDS, "--workers", "1", ...words], { cwd }) };
  }

  it("gives the same for any workers, order of files and shards", () => {
    const { cwd, write, fuzz } = prepared();
    const whole = fuzz("--from", "seeds").json();
    expect(whole).toMatchObject({ from: { paths: ["seeds"], files: 2 }, findings: [] });
    expect(whole.repeat).toBe("credip fuzz --seed 3 --runs 30 --law adequacy --from seeds");
    expect(substance(fuzz("--from", "seeds/deep", "seeds/a.pgcl", "--workers", "2").json())).toEqual(substance(whole));

    const shard = (part: string, folder: string) => fuzz("--from", "seeds", "--shard", part, "--reports", folder);
    const merge = (...folders: string[]) => credip(["merge", ...folders, "--json"], { cwd }).json();
    shard("1/2", "first");
    shard("2/2", "second");
    expect(substance(merge("first", "second"))).toEqual(substance(whole));
    write("a.pgcl", "x := 1");
    shard("2/2", "other");
    expect(merge("first", "other").error.message).toContain("differ in the files of --from");
  });

  it("resumes without the files", async () => {
    const { cwd, fuzz } = prepared();
    const whole = fuzz("--from", "seeds", ...engineWith()).json();
    const stopped = startCredip([...WORDS, "--workers", "1", "--from", "seeds", ...engineWith("--stall", "15")], cwd);
    await stalledEngine(cwd);
    await stopped.kill("SIGINT");
    rmSync(join(cwd, "seeds"), { recursive: true });
    const resumed = fuzz("--from", "seeds", "--resume", ...engineWith()).json();
    expect([substance(resumed), resumed.repeat]).toEqual([substance(whole), whole.repeat]);
  });

  it("names a damaged entry, and goes on with the others", () => {
    const { write, fuzz } = prepared();
    write("broken.json", "{");
    const { status, json } = fuzz("--from", "seeds");
    expect([status, json()]).toMatchObject([2, { cases: 30, damaged: [{ file: join("seeds", "broken.json") }] }]);
  });

  it("refuses a missing path, an invalid program and --exhaustive", () => {
    const { write, fuzz } = prepared();
    const refusal = (...words: string[]) => {
      const { status, json } = fuzz("--from", ...words);
      return { status, ...json().error };
    };
    expect(refusal("nowhere")).toMatchObject({ status: 2, code: "file", file: "nowhere" });
    expect(refusal("seeds", "--exhaustive", "1")).toMatchObject({ status: 2, code: "usage" });
    write("a.pgcl", "x := 1/2");
    expect(refusal("seeds")).toMatchObject({ status: 2, code: "domain", file: join("seeds", "a.pgcl") });
  });
});

it("borrows no statement from an invalid case", () => {
  const seed = { programs: ["nat x; x := bernoulli(1/2)"], prior: "1", inputs: {} };
  const lenders = [{}, { invalid: "domain" }].map((inputs) => ({ programs: ["x := 987"], prior: "1", inputs }));
  const borrows = (lender) =>
    fc
      .sample(new Neighbours(seed, [lender]), { seed: 1, numRuns: 60 })
      .some((near) => near?.programs[0].includes("987"));
  expect(lenders.map(borrows)).toEqual([true, false]);
});
