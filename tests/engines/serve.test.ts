import fc from "fast-check";
import { expect, it } from "vitest";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { serve } from "../../properties/engines/serve.js";
import { credip } from "../support/command.js";
import { damagedJson, FUZZING } from "../support/damage.js";

const INFER = { command: "infer", program: "x := geometric(1/2)", prior: "1", queries: ["Ex[x]"], normalize: true };
const EQUIV = { command: "equiv", programs: ["x := 1", "x := 2"], normalized: false };

it("answers each line, also after a bad one", () => {
  const lines = [{ command: "describe" }, { command: "dance" }, { ...INFER, program: "x = 1" }, INFER, EQUIV];
  const { status, stdout } = credip(["serve"], { input: lines.map((line) => JSON.stringify(line)).join("\r\n") });
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { protocol: 1 },
    { error: { code: "syntax", message: expect.stringContaining("not a request") } },
    { error: { code: "syntax", line: 1 } },
    { status: "exact", queries: [{ value: { exact: "1" } }] },
    { verdict: "different" },
  ]);
});

it.each([INFER, EQUIV])("gives an answer or a clean error for a damaged $command request", async (request) => {
  const lines = damagedJson(request).filter((line) => line.trim() !== "" && !line.includes("\n"));
  const property = fc.asyncProperty(lines, async (line) => {
    const outcomes = [];
    for await (const reply of serve(builtInEngine(), [Buffer.from(line)])) {
      outcomes.push(JSON.parse(reply).error?.code ?? "answer");
    }
    expect(outcomes).toEqual([expect.stringMatching(/^(answer|syntax|type|domain|unsupported|limit)$/)]);
  });
  await fc.assert(property, FUZZING);
});
