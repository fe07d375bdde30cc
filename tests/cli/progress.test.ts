import { afterEach, expect, test, vi } from "vitest";
import { withProgress } from "../../cli/engine/progress.js";
import { charge, startMeter } from "../../src/algebra/control/meter.js";

const { isTTY } = process.stderr;

afterEach(() => {
  process.stderr.isTTY = isTTY;
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** What a computation writes that charges a million steps in each half of a second, and then ends with `end`. */
function written(halves: number, isTerminal: boolean, end = () => {}): string[] {
  process.stderr.isTTY = isTerminal;
  vi.stubEnv("TERM", "xterm");
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  let time = 0;
  startMeter({ work: Infinity, bits: Infinity, states: Infinity });
  const compute = () => {
    for (time = 500; time <= 500 * halves; time += 500) charge(1e6);
    end();
  };
  try {
    withProgress(compute, () => time);
  } catch {
    charge(1e6);
  }
  return write.mock.calls.map(([text]) => String(text).replace("\r\u001b[K", "|"));
}

test("a terminal shows progress after a second, and the line is cleared", () => {
  expect(written(3, true)).toEqual(["|Working: 1 s, 2.0 million steps", "|Working: 1 s, 3.0 million steps", "|"]);
});

test("the line is cleared before an error too, and stays so", () => {
  expect(written(2, true, () => JSON.parse("{"))).toEqual(["|Working: 1 s, 2.0 million steps", "|"]);
});

test.each([
  ["a short run", 1, true],
  ["a pipe", 9, false],
])("%s gets nothing", (_, halves, isTerminal) => {
  expect(written(halves, isTerminal)).toEqual([]);
});
