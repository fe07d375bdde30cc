/** The one engine that comes from npm runs for real. */

import { join } from "node:path";
import { expect, it } from "vitest";
import { COMMAND, credip, ROOT, scratchFolder } from "../support/command.js";
import { nodeCommand } from "../support/processes.js";

const PATH = ["--path", join(ROOT, "node_modules", "webppl")];

function infer(text: string) {
  const program = credip(["parse", "-", "--json"], { input: text }).json();
  const input = JSON.stringify({ command: "infer", tree: { program, queries: [] } });
  return credip(["adapter", "webppl", ...PATH], { input }).json();
}

it("passes a short campaign", () => {
  const engine = nodeCommand(COMMAND, "adapter", "webppl", ...PATH, "--max-transitions", "150");
  const flags = ["--seed", "1", "--runs", "36", "--law", "adequacy", "--law", "queries", "--workers", "1", "--json"];
  const { status, json } = credip(["fuzz", "--engine", engine, "--timeout", "60", ...flags], { cwd: scratchFolder() });
  expect([status, json().findings]).toEqual([0, []]);
  for (const { passed } of json().laws) expect(passed).toBeGreaterThan(20);
});

it("answers with the program in WebPPL, in which no name of the user's is code", () => {
  const { violation, queries } = infer("process := unif(0, 3); query { observe(process % 2 = 1) }; ?Ex[process]");
  expect([violation.exact, queries[0].value.exact].map(Number)).toEqual([expect.closeTo(0.5), expect.closeTo(2)]);
  expect(queries[0].native).toMatch(/^\/\/ webppl program.wppl\n.*globalStore\.v_process = /s);
});

it("reports WebPPL's own error as a crash, and its documented limit as unsupported", () => {
  // Enumeration enters a branch of probability 0.
  expect(infer("{ x := bernoulli(x + 2) } [0] { skip }")).toMatchObject({
    error: { code: "crash", cause: expect.any(String) },
    native: expect.stringContaining("flip(0)"),
  });
  expect(infer("x := geometric(1/2)").error.code).toBe("unsupported");
});

it.each([
  [["psi", "--path", "missing"], /Cannot start psi: .*adapters\/psi\/README.md/s],
  [["webppl", "--mode", "fast"], /no mode `fast`.*depthFirst/],
  [["webppl", ...PATH, "--omit", "abort"], /no feature `abort` to omit/],
])("refuses %s with advice", (words, message) => {
  expect(credip(["adapter", ...words], { input: "" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

it("answers a damaged request with an error, and goes on", () => {
  const { stdout } = credip(["adapter", "webppl", ...PATH], {
    input: '{"command": "infer"}\n{"command": "describe"}\n',
  });
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ error: { code: "syntax" } }, { input: "tree" }]);
});
