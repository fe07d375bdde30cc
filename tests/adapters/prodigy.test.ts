/** The adapter skips only the limits that Prodigy states. These tests need neither Prodigy nor SymPy. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/command.js";

/** Raises an exception at the end of a chain of calls, each given as `module.function`, and classifies it. */
const SCRIPT = `
import json, sys
from failures import Unsupported, classify

exception, *calls = sys.argv[1:]
inner, body = eval(exception), "raise inner"
for call in reversed(calls):
    module, _, name = call.rpartition(".")
    scope = {"__name__": module, "inner": inner}
    exec(f"def call(): {body}", scope)
    inner, body = scope["call"], "inner()"
    inner.__code__ = inner.__code__.replace(co_name=name)
try:
    inner()
except Exception as error:
    print(json.dumps(classify(error)))
`;

const ADAPTER = "adapter.infer";
const UPDATE = "prodigy.distribution.update";
const SYMPY = "sympy.series.limit";

function classify(exception: string, ...calls: string[]) {
  const { stdout, stderr } = spawnSync("python3", ["-B", "-S", "-c", SCRIPT, exception, ADAPTER, ...calls], {
    env: { ...process.env, PYTHONPATH: join(ROOT, "adapters", "prodigy") },
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe.skipIf(spawnSync("python3", ["--version"]).error)("a failure in Prodigy's adapter", () => {
  test.each([
    ["NotImplementedError", "only for polynomials"],
    ["ValueError", "x - 1 because it can be negative"],
    ["ValueError", "x * y because both variables have infinite range"],
    ["ValueError", "Unsupported binary operator: ="],
    ["ValueError", "parameter of geom distr must be 0 < p <= 1, was 0"],
    ["SyntaxError", "We do not support this"],
    ["AssertionError", "Program can only be one big loop"],
  ])("is unsupported if Prodigy states a limit: %s, %s", (type, text) => {
    expect(classify(`${type}("${text}")`, UPDATE)).toEqual({ code: "unsupported", message: `${type}: ${text}` });
  });

  test.each([
    ["ValueError", "There is no state with probability > 0"],
    ["ValueError", "Intermediate result is negative: -1"],
    ["ValueError", "parameter of geom distr must be 0 < p <= 1, was 1"],
    ["SyntaxError", "invalid syntax"],
    ["AssertionError", "not a polynomial"],
    ["NotImplementedError", "unreachable"],
    ["RecursionError", "maximum recursion depth exceeded"],
    ["TypeError", "We do not support this"],
  ])("is otherwise a crash: %s, %s", (type, text) => {
    expect(classify(`${type}("${text}")`, UPDATE)).toEqual({
      code: "crash",
      message: `${type}: ${text} (in ${UPDATE})`,
      cause: `${type} in ${UPDATE}`,
    });
  });

  test.each(['NotImplementedError("no limit")', 'ValueError("because it is negative")'])(
    "is a crash if SymPy raised %s",
    (exception) => expect(classify(exception, UPDATE, SYMPY).code).toBe("crash"),
  );

  test("names the innermost function of Prodigy or its parser", () => {
    const calls = [UPDATE, "probably.parser.parse", "probably.parser.<lambda>", "lark.parse"];
    expect(classify("AssertionError()", ...calls).message).toBe("AssertionError (in probably.parser.parse)");
  });

  test("keeps the function's name behind a long message", () => {
    expect(classify('ValueError("x" * 10**6)', UPDATE).message).toMatch(/^ValueError: x{500} \(in prodigy\./);
  });

  test("is not blamed on Prodigy if it happened outside", () => {
    expect(classify('NotImplementedError("no limit")', SYMPY)).toEqual({
      code: "crash",
      message: "NotImplementedError: no limit (in the adapter, outside Prodigy)",
    });
  });

  test("is unsupported if the adapter refuses", () => {
    expect(classify('Unsupported("a loop")')).toEqual({ code: "unsupported", message: "a loop" });
  });
});
