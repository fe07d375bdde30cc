import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { credip, scratchFolder } from "../support/command.js";
import { nodeCommand } from "../support/processes.js";

const DESCRIPTION = { protocol: 1, name: "adapter", features: ["choice"] };
const ZERO = { exact: "0" };

/** A short campaign on an engine that gives these two answers, or stays silent where there is none. */
function fuzz(description, answer, ...flags) {
  const cwd = scratchFolder();
  const script = `const answers = ${JSON.stringify({ describe: description, infer: answer })};
    require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
      const answer = answers[JSON.parse(line).command];
      if (answer) console.log(JSON.stringify(answer));
    });`;
  writeFileSync(join(cwd, "adapter.cjs"), script);
  const words = ["fuzz", "--seed", "1", "--runs", "2", "--workers", "1", "--law", "adequacy"];
  return credip([...words, "--engine", nodeCommand("adapter.cjs"), ...flags], { cwd });
}

it.each([
  ["never answers", undefined, 2],
  ["answers only `describe`", DESCRIPTION, 3],
])("tells an engine that %s to flush", (_, description, code) => {
  const { status, stderr } = fuzz(description, undefined, "--timeout", "0.2");
  expect([status, stderr.match(/flush its output/g)?.length]).toEqual([code, 1]);
});

it.each([
  [{ status: "exact", violation: { exact: 0 }, divergence: ZERO }, /violation\.exact must be a string/],
  [{ status: "exact", violation: { exact: "zero" }, divergence: ZERO }, /an expression for the violation/],
  [{ status: "exact", violation: ZERO, divergence: ZERO, queries: [] }, /an answer for each query/],
  [{ status: "exact", violation: { decimal: 0 }, divergence: { decimal: 0 } }, /need a `tolerance`/],
])("shows the field at fault in %j, and the request", (answer, field) => {
  const [{ symptom, expected, actual, programs }] = fuzz(DESCRIPTION, answer, "--json").json().findings;
  expect([symptom, `${expected} ${actual}`]).toEqual(["malformed", expect.stringMatching(field)]);
  expect(JSON.parse(actual.split("\nto the request ")[1])).toMatchObject({ command: "infer", program: programs[0] });
});

it("warns of an omission that has no effect", () => {
  const { stderr } = fuzz({ ...DESCRIPTION, omits: ["whiel", "Pr"] }, { error: { code: "unsupported" } });
  expect(stderr).toMatch(/does not know: whiel\n.*every engine gets Pr/);
});
