/** Binomial draws and likelihoods along an axis, against their definition at 60 digits. */
import Decimal from "decimal.js";
import { describe, expect, test } from "vitest";
import { infer } from "../../src/index.js";

const Long = Decimal.clone({ precision: 60 });
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

const PASCAL = [[1n]];
for (const n of range(1, 210))
  PASCAL.push(range(0, n).map((k) => (PASCAL[n - 1][k - 1] ?? 0n) + (PASCAL[n - 1][k] ?? 0n)));

function binomial(k, n, chance) {
  const [above, base] = chance.split("/").map((part) => new Long(part));
  if (k < 0 || k > n) return new Long(0);
  return above
    .pow(k)
    .mul(base.sub(above).pow(n - k))
    .div(base.pow(n))
    .mul(`${PASCAL[n][k]}`);
}

/** Checks that each of the `values` of `x` has a narrow interval that holds its mass. */
function expectMasses(program, values, massAt) {
  const queries = values.map((value) => `Pr[x = ${value}]`);
  const answer = infer(program, { queries, numeric: true, precision: 1e-9, normalize: false });
  const widths = answer.queries.map(({ value: { exact, lower = exact, upper = exact } }, index) => {
    const mass = massAt(values[index]);
    expect(mass.gte(lower) && mass.lte(upper), `${queries[index]}: ${lower} ${mass} ${upper}`).toBe(true);
    return new Long(upper).sub(lower).toNumber();
  });
  expect(Math.max(...widths)).toBeLessThan(1e-12);
}

describe.each(["1/3", "999/1000", `1/1${"0".repeat(40)}`])("with the chance %s", (chance) => {
  test.each([
    [0, 5, 0],
    [3, 67, 2],
    [60, 200, 0],
  ])("thinning unif(%i, %i) + %i holds the true masses", (first, last, more) => {
    const program = `x ~ unif(${first}, ${last}); x := binomial(x + ${more}, ${chance}) + 4`;
    const massAt = (value) =>
      Long.sum(...range(first, last).map((n) => binomial(value - 4, n + more, chance))).div(last - first + 1);
    expectMasses(program, [3, 4, 5, 9, 30, 68, last + more + 4, last + more + 5], massAt);
  });

  test.each([0, 1, 40])("the likelihood of %i successes holds the true masses", (count) => {
    const program = `x ~ unif(0, 99); observe(${count} ~ binomial(x, ${chance}))`;
    expectMasses(program, [0, 1, 2, 24, 25, 39, 40, 41, 64, 99], (n) => binomial(count, n, chance).div(100));
  });
});
