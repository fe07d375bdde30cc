/** `--known` lets a campaign go on past open faults, and hides no other. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseReport } from "../../properties/campaign/reports/report.js";
import { credip, scratchFolder } from "../support/command.js";
import { engineWith, filesIn, readJson, SMALL } from "./support/harness.js";

const FUZZ = ["fuzz", "--seed", "7", "--runs", "60", "--law", "adequacy", "--workers", "1"];
const faulty = (...faults: string[]) => engineWith(...SMALL, ...faults.flatMap((fault) => ["--fault", fault]));

let found: { file: string; text: string };

function withKnownFault() {
  const cwd = scratchFolder();
  const run = (...words: string[]) => credip([...words, "--json"], { cwd });
  if (!found) {
    const [{ file }] = run(...FUZZ, ...faulty("abort"), "--corpus", "open").json().findings;
    found = { file, text: readFileSync(join(cwd, file), "utf8") };
  }
  mkdirSync(join(cwd, "open"), { recursive: true });
  writeFileSync(join(cwd, found.file), found.text);
  return { cwd, run, file: found.file };
}

describe("--known", () => {
  it("counts the failures of an open fault apart, stores nothing, and exits with 0", () => {
    const { cwd, run, file } = withKnownFault();
    const { status, stdout } = run(...FUZZ, ...faulty("abort"), "--known", "open", "--reports", "gate");
    const { findings, known, laws, repeat } = parseReport(stdout);
    expect([status, findings, filesIn(cwd, "corpus")]).toEqual([0, [], []]);
    expect(known).toEqual([{ file, status: "fails", occurrences: laws[0].known }]);
    expect(laws[0]).toMatchObject({ failed: 0, known: 60 - laws[0].passed - laws[0].skipped });
    expect(laws[0].known).toBeGreaterThan(1);
    expect(repeat).toContain("--known open");
    const [junit] = filesIn(cwd, "gate", /xml$/);
    expect(readFileSync(join(cwd, "gate", junit), "utf8")).toContain('failures="0"');

    for (const shard of ["1/2", "2/2"])
      run(...FUZZ, ...faulty("abort"), "--known", "open", "--shard", shard, "--reports", "shards");
    const merged = run("merge", "shards");
    expect([merged.status, merged.json().known, merged.json().laws]).toEqual([0, known, laws]);

    const tooLittle = run(...FUZZ, ...faulty("abort"), "--known", "open", "--max-skipped", "0.01");
    expect(tooLittle.status).toBe(3);
  });

  it("still finds another fault", () => {
    const { run } = withKnownFault();
    const { status, json } = run(...FUZZ, ...faulty("abort", "geometric"), "--known", "open");
    expect(status).toBe(1);
    expect(
      json().findings.map(({ features }) => features.includes("geometric") && !features.includes("abort")),
    ).toEqual([true]);
  });

  it("lets an entry that passes explain nothing, and says so", () => {
    const { cwd, file } = withKnownFault();
    const { status, stdout } = credip([...FUZZ, ...faulty("geometric"), "--known", "open"], { cwd });
    expect(status).toBe(1);
    expect(stdout).toContain(`${file} no longer fails, so it explains nothing`);
  });

  it("excuses only that entry in a replay", () => {
    const { cwd, run, file } = withKnownFault();
    const replay = () => run("replay", "open", "--known", file, ...faulty("abort"));
    expect(replay().status).toBe(0);
    writeFileSync(
      join(cwd, "open/other.json"),
      JSON.stringify({ ...readJson(cwd, file), programs: ["{ abort } [1/2] { skip }"] }),
    );
    expect(replay().json().findings).toMatchObject([{ file: "open/other.json" }]);
  });

  it("refuses a missing path, and reports a damaged entry", () => {
    const cwd = scratchFolder();
    const fuzz = () => credip(["fuzz", "--runs", "3", "--workers", "1", "--known", "open.json"], { cwd });
    expect(fuzz()).toMatchObject({ status: 2, stderr: expect.stringContaining("open.json: there is no such file") });
    writeFileSync(join(cwd, "open.json"), "{");
    expect(fuzz()).toMatchObject({ status: 2, stdout: expect.stringContaining("open.json: ") });
  });
});

describe("what an engine says of a failure", () => {
  it("tells crashes apart by their cause, whatever their constructs", () => {
    const engine = engineWith(...SMALL, "--panic", "abort", "--panic", "nat");
    const { findings } = credip([...FUZZ, ...engine, "--json"], { cwd: scratchFolder() }).json();
    expect(findings.map(({ cause }) => cause).sort()).toEqual(["abort", "nat"]);
  });

  it("shows the native program of the shrunk case, as text", () => {
    const cwd = scratchFolder();
    const { stdout } = credip([...FUZZ, ...engineWith(...SMALL, "--fault", "abort", "--native")], { cwd });
    const entry = readJson(cwd, "corpus", filesIn(cwd, "corpus")[0]);
    expect(entry.native).toBe(`<own> ${entry.programs[0]}`);
    expect(stdout).toMatch(/native: +<own> /);
    expect(readFileSync(join(cwd, "reports", filesIn(cwd, "reports", /html$/)[0]), "utf8")).toMatch(/&(lt|#60);own/);
  });
});
