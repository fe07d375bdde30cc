/** No command is green unless it has checked something, and each says what it has not. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hunt } from "../../properties/campaign/hunt.js";
import { assertLaws, builtInEngine, laws } from "../../properties/testing.js";
import { faulty, onlyInference, refusing, vague } from "../laws/lazy-engines.js";
import { lawNamed } from "../laws/support.js";
import { credip, ROOT, scratchFolder } from "../support/command.js";
import { engineWith, SMALL } from "./support/harness.js";

function inFolder(files: Record<string, string> = {}) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "entries"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const text = (...words: string[]) => credip([...words, "--workers", "1"], { cwd });
  return { cwd, text, run: (...words: string[]) => text(...words, "--json") };
}

const FUZZ = ["fuzz", "--seed", "1", "--runs", "24"];

describe("too many skips", () => {
  it.each([
    ["refuses 97% of its requests", refusing(0.97)],
    ["meets a limit in 97% of its requests", refusing(0.97, "limit")],
    ["answers [0, 1] to everything", vague],
    ["answers [0, 1] beside a good checker", { ...builtInEngine(), infer: vague.infer }],
  ])("make assertLaws reject an engine that %s", async (_, engine) => {
    await expect(assertLaws(engine, { runs: 50 })).rejects.toThrow(/Too little was checked/);
  });

  it("are as many as `maxSkipped` says", async () => {
    await expect(assertLaws(refusing(0.5), { runs: 30 })).resolves.toHaveLength(laws.length);
    await expect(assertLaws(refusing(0.5), { runs: 30, maxSkipped: 0.2 })).rejects.toThrow(/more than 20.0%/);
    await expect(assertLaws(refusing(1), { runs: 10, maxSkipped: 1 })).rejects.toThrow(/nothing could be checked/);
    await expect(assertLaws(builtInEngine(), { maxSkipped: 90 })).rejects.toThrow(/from 0 to 1/);
  });

  it("do not include the checks of a command that the engine lacks", async () => {
    // Verdicts are a sixth of the checks, so counting them would pass this share.
    await expect(assertLaws(onlyInference(builtInEngine()), { runs: 40, maxSkipped: 0.12 })).resolves.toBeDefined();
  });

  it("give the exit code 3, in shards that are merged too", () => {
    const { run, cwd } = inFolder();
    const words = [...FUZZ, ...engineWith("--refuse", "geometric", ...SMALL)];
    expect(run(...words).status).toBe(0);
    const strict = run(...words, "--max-skipped", "1%");
    expect([strict.status, strict.json().repeat]).toEqual([3, expect.stringContaining("--max-skipped 0.01")]);
    for (const shard of ["1/2", "2/2"]) run(...words, "--max-skipped", "0.01", "--shard", shard, "--reports", "shards");
    expect(credip(["merge", "shards"], { cwd }).status).toBe(3);
    expect(run(...words, "--max-skipped", "2").status).toBe(2);
  });
});

it("the summary names the commands that an engine lacks, and gives their laws one line", () => {
  const { status, stdout } = inFolder().text(...FUZZ, ...engineWith("--lacks", "check,equiv"));
  expect(status).toBe(0);
  expect(stdout).toMatch(/^law +passed +exact +interval +failed +skipped/m);
  expect(stdout).toContain("The engine does not support `check` or `equiv`");
  expect(stdout).toMatch(/^Laws that do not apply.*equivalence-is-sound.*invariants/m);
  expect(stdout).not.toMatch(/^invariants/m);
});

it("an exhaustive run covers only the programs that it has judged", () => {
  const { stdout } = inFolder().text("fuzz", "--exhaustive", "1", ...engineWith("--refuse", "observe"));
  expect(stdout).toContain("Covered 10 of the 13 programs of size up to 1, and skipped 3.");
});

describe("verify", () => {
  const FILES = { "coin.pgcl": "x := bernoulli(1/3)", "wait.pgcl": "x := geometric(1/2)" };
  const BOTH = ["verify", "coin.pgcl", "wait.pgcl"];

  it("refuses a program that is invalid only when it runs", () => {
    const { status, json } = inFolder({ ...FILES, "bad.pgcl": "x := unif(0, 9)\ny := bernoulli(x/5)" }).run(
      ...BOTH,
      "bad.pgcl",
    );
    expect([status, json().error]).toEqual([2, expect.objectContaining({ code: "domain", file: "bad.pgcl", line: 2 })]);
  });

  it("names a file that the engine refuses", () => {
    const { status, json } = inFolder(FILES).run(...BOTH, ...engineWith("--refuse", "geometric"));
    expect([status, json().unchecked]).toEqual([3, [{ file: "wait.pgcl", reason: "unsupported" }]]);
  });

  it("names a file that no chosen law applies to", () => {
    const files = { ...FILES, "loop.pgcl": "while (x = 0) { x := bernoulli(1/2) }" };
    const { status, json } = inFolder(files).run("verify", "coin.pgcl", "loop.pgcl", "--law", "unfolding");
    expect([status, json().unchecked]).toEqual([3, [{ file: "coin.pgcl", reason: "no chosen law applies" }]]);
  });

  it("sends an engine nothing outside its features", () => {
    const { run, cwd } = inFolder(FILES);
    const engine = engineWith("--features", "bernoulli", "--log", "requests");
    const { status, json } = run(...BOTH, ...engine);
    expect([status, json().leftOut]).toEqual([
      0,
      [{ file: "wait.pgcl", reason: "the engine's features lack geometric" }],
    ]);
    const requests = readFileSync(join(cwd, "requests"), "utf8");
    expect(requests).toContain("nat x\\nx := bernoulli");
    expect(requests).not.toMatch(/geometric|Ex\[|observe|"prior"|"programs"/);
    expect(run("verify", "wait.pgcl", ...engine).status).toBe(3);
  });

  it("takes values for parameters", () => {
    const { run } = inFolder({ ...FILES, "n.pgcl": "nat x; nparam n; x := unif(0, 5); observe(x > n)" });
    const without = run("verify", "n.pgcl");
    expect([without.status, without.json().unchecked[0].reason]).toEqual([3, "unsupported; try --param n=VALUE"]);
    const given = run("verify", "n.pgcl", "coin.pgcl", "--param", "n=3");
    expect([given.status, given.json().repeat]).toEqual([0, "credip verify n.pgcl coin.pgcl --param n=3"]);
    expect(run("verify", "n.pgcl", "--param", "m=3").json().error.code).toBe("type");
  });
});

describe("replay", () => {
  const entry = JSON.parse(readFileSync(join(ROOT, "tests/fixtures/entry-format-1.json"), "utf8"));
  const entryOf = (program: string) =>
    JSON.stringify({ ...entry, law: "adequacy", programs: [program], prior: "1", inputs: {} });
  const FILES = { "entries/a.json": entryOf("x := 1"), "entries/b.json": entryOf("x := geometric(1/2)") };

  it.each([
    ["refuses", ["--refuse", "geometric"], "unsupported"],
    ["hangs on", ["--hang", "geometric"], "timeout"],
    ["does not list the features of", ["--features", "if"], "outside the engine's features"],
  ])("gives 3 if the engine %s one entry", (_, flags, reason) => {
    const { status, json } = inFolder(FILES).run("replay", "entries", "--timeout", "2", ...engineWith(...flags));
    expect([status, json().unchecked]).toEqual([3, [{ file: join("entries", "b.json"), reason }]]);
  });

  it("gives 3 for no entries, and 2 for a folder that was named and is missing", () => {
    const { run } = inFolder();
    expect(
      [run("replay"), run("replay", "entries"), run("replay", "--corpus", "lost")].map(({ status }) => status),
    ).toEqual([3, 3, 2]);
  });

  it.each(["equivalence-is-sound", "counterexamples-are-real"])(
    "passes an entry of %s whatever the right verdict is",
    (law) => {
      const pair = (second: string) =>
        JSON.stringify({ ...entry, law, programs: ["x := 1", second], prior: "1", inputs: { command: "equiv" } });
      expect(
        inFolder({ "entries/a.json": pair("x := 1"), "entries/b.json": pair("x := 2") }).run("replay", "entries")
          .status,
      ).toBe(0);
    },
  );
});

it.each(["sampling", "round-trip"])(
  "a wrong distribution that %s meets is stored under the strongest law that fails",
  async (first) => {
    const engine = faulty(first === "sampling" ? "choice-swapped" : "increment-doubled");
    const withoutCases = { ...lawNamed("adequacy"), families: [] };
    const lawOf = async (...chosen) => (await hunt(engine, { seed: 1, runs: 500, laws: chosen })).finding?.law;
    expect([await lawOf(lawNamed(first)), await lawOf(lawNamed(first), withoutCases)]).toEqual([first, "adequacy"]);
  },
);

describe("--baseline", () => {
  const baselineWith = (...flags: string[]) => ["--baseline", engineWith(...flags)[1]];

  it("finds a feature that the engine has dropped", () => {
    const { status, json } = inFolder().run(
      ...FUZZ,
      ...engineWith("--features", "choice,abort"),
      ...baselineWith(...SMALL),
    );
    expect(status).toBe(1);
    expect(json().findings).toMatchObject([{ size: 1, actual: "no longer among the features: geometric" }]);
  });

  it("shows its changes shrunk", () => {
    const { status, json } = inFolder().run(
      ...FUZZ,
      "--law",
      "adequacy",
      ...engineWith(...SMALL),
      ...baselineWith("--fault", "abort", ...SMALL),
    );
    expect(status).toBe(0);
    expect(json().baseline.changes).toMatchObject([{ right: "engine", programs: ["abort\n"], shrunk: true }]);
  });

  it("is not green if the baseline could be asked nothing", () => {
    const { run } = inFolder({ "wait.pgcl": "x := geometric(1/2)" });
    expect(run("verify", "wait.pgcl", ...baselineWith("--features", "if")).status).toBe(3);
  });
});
