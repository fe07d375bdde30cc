import { expect, it } from "vitest";
import { escapeFrom } from "../../properties/laws/judging/escape.js";
import { parseProgram } from "../../src/language/index.js";

const escapes = (body, guard = "x > 0") =>
  escapeFrom(parseProgram(`nat x; nat z; while (${guard}) { ${body} }`).program, [1n, 0n]) !== undefined;

it.each(["{ x -= 1 } [49/100] { x += 1 }", "z := geometric(1/2); x := x + 10 * z - 9", "x += 1"])(
  "proves that runs of %s may escape",
  (body) => expect(escapes(body)).toBe(true),
);

/** Each of these ends for sure, although most rise on average in their first round. */
it.each([
  ["{ x -= 1 } [1/2] { x += 1 }"],
  ["z := geometric(1/2); x := x + z - 1"],
  ["x += 2; { observe(false) } [1/100] { skip }"],
  ["if (x < 50) { x += 1 } else { x := 0 }"],
  ["{ x += 9 } [9/10] { x := x - x }"],
  ["z += 1; if (z < 5) { x += 2 } else { x -= 1 }"],
  ["x += 1; z := sample_pgf(999/1000 + (1 - sqrt(1 - s))/1000, s); while (z > 0) { z -= 1; x -= 1 }"],
  ["x += 1", "x > 0 & x < 9"],
])("proves no escape for %s", (body, guard?) => expect(escapes(body, guard)).toBe(false));
