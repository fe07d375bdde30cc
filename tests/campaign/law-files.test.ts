import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { credip, scratchFolder } from "../support/command.js";
import { filesIn, OWN_LAWS, substance } from "./support/harness.js";

const FUZZ = ["fuzz", "--seed", "2", "--runs", "40", "--law", "never-diverges", "--law", "coins", "--json"];

/** The mass that a prior lacks diverges. */
const SHRUNK = { law: "never-diverges", programs: ["skip\n"], prior: "1/2" };

function place() {
  const cwd = scratchFolder();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  // No credip is installed beside this copy.
  write("my laws.mjs", readFileSync(OWN_LAWS));
  return { cwd, write, run: (...words) => credip([...words, "--law-file", "my laws.mjs"], { cwd }) };
}

describe("laws of a file", () => {
  it("find and shrink the same on any number of threads, and in shards", () => {
    const [one, two] = ["1", "2"].map((workers) => place().run(...FUZZ, "--workers", workers));
    expect([one.status, one.json().findings]).toMatchObject([1, [SHRUNK]]);
    expect(one.stderr).toContain("a law may print");
    expect(substance(two.json())).toEqual(substance(one.json()));

    const { cwd, run } = place();
    for (const shard of ["1/2", "2/2"]) run(...FUZZ, "--shard", shard, "--reports", "shards");
    expect(credip(["merge", "shards", "--json"], { cwd }).json().laws).toEqual(one.json().laws);
  });

  it("leave entries that name no code, and that replay only with the flag", () => {
    const { cwd, run } = place();
    const [{ file, replay }] = run(...FUZZ).json().findings;
    expect(replay).toBe(`credip replay ${file} --law-file 'my laws.mjs'`);
    expect(readFileSync(join(cwd, file), "utf8")).not.toContain("mjs");
    expect(run("replay").status).toBe(1);
    const without = credip(["replay"], { cwd });
    expect([without.status, without.stdout, filesIn(cwd, "corpus").length]).toEqual([
      2,
      expect.stringContaining("--law-file"),
      1,
    ]);
    expect(run("fuzz", "--from", "corpus", "--law", "never-diverges", "--runs", "6", "--json").json().from.files).toBe(
      1,
    );
  });

  it("check the programs of `verify`, and every small one", () => {
    const { write, run } = place();
    write("a.pgcl", "x := unif(1, 3); if (x = 2) { abort }");
    const { laws, findings } = run("verify", "a.pgcl", "--json").json();
    expect(findings).toMatchObject([{ ...SHRUNK, origin: "a.pgcl" }]);
    expect(laws.find(({ name }) => name === "coins").passed).toBeGreaterThan(0);
    expect(run("fuzz", "--exhaustive", "1", "--json").json().findings).toMatchObject([{ law: "never-diverges" }]);
  });

  it.each([
    [undefined, /no such file/],
    ["export default {", /cannot load the laws of bad\.mjs/i],
    ["export const law = 1", /default export must be a law/],
    ["export default { name: 'a', theorem: '', statement: '', families: [] }", /check must be/],
    ["import { laws } from 'credip/testing'; export default { ...laws[0] }", /two laws have the name "adequacy"/],
    [
      "import * as t from 'credip/testing'; export default t.defineLaw({ name: 'a', families: [t.families.no], check() {} })",
      /credip's are programs/,
    ],
  ])("are refused from a file such as %s", (text, message) => {
    const { cwd, write } = place();
    if (text) write("bad.mjs", text);
    const { status, json } = credip(["fuzz", "--law-file", "bad.mjs", "--json"], { cwd });
    expect([status, json().error.message]).toEqual([2, expect.stringMatching(message)]);
  });
});
