/** Comparisons of wide uniform draws are closed forms, whatever their width. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { decimal, exact } from "../support/answers.js";

const limits = { work: 300_000, states: 1000 };

test("two draws of a billion values", () => {
  const program = "x := unif(1, 10^9); y := unif(1, 10^9)";
  expect(exact(program, "Pr[x = y]", { limits })).toBe("1/1000000000");
  expect(exact(program, "Pr[x > y]", { limits })).toBe("999999999/2000000000");
  expect(exact(`${program}; observe(x <= y)`, "Ex[x]", { limits })).toBe("333333334");
});

test("any slopes and offsets give what counting gives", () => {
  const draw = fc.record({
    low: fc.nat(6000),
    width: fc.integer({ min: 4200, max: 9000 }),
    slope: fc.integer({ min: 1, max: 3 }),
  });
  const agrees = fc.property(draw, draw, fc.integer({ min: -9000, max: 9000 }), (x, y, offset) => {
    let [pairs, sum] = [0, 0];
    for (let value = x.low; value <= x.low + x.width; value++) {
      const least = Math.max(y.low, Math.floor((x.slope * value + offset) / y.slope) + 1);
      const above = Math.max(0, y.low + y.width - least + 1);
      pairs += above;
      sum += above * value;
    }
    const all = (x.width + 1) * (y.width + 1);
    const program = `x := unif(${x.low}, ${x.low + x.width}); y := unif(${y.low}, ${y.low + y.width})`;
    const condition = `${x.slope}*x + (${offset}) < ${y.slope}*y`;
    expect(decimal(program, `Pr[${condition}]`, { limits })).toBeCloseTo(pairs / all, 13);
    expect(decimal(program, `Ex[x * [${condition}]]`, { limits })).toBeCloseTo(sum / all, 9);
  });
  fc.assert(agrees, { seed: 1, numRuns: 15 });
});

test("a wide draw against a geometric one", () => {
  const expected = (0.999 * (1 - 0.999 ** 5000)) / 5;
  expect(decimal("x := unif(1, 5000); y := geometric(1/1000)", "Pr[x <= y]")).toBeCloseTo(expected, 12);
});
