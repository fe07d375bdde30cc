import { describe, expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { decimal, ends, exact, refusal } from "../support/answers.js";

const methodsOf = (program) => infer(program, { precision: 1e-3 }).loops.map(({ method }) => method);

describe.each([
  [
    "finite-control",
    [
      ["while (run < 3) { { run += 1 } [1/2] { run := 0 }; n += 1 }", "Ex[n]", "14"],
      ["x := 3; while (x > 0 & x < 30) { { x += 1 } [1/2] { x -= 1 }; n += 1 }", "Ex[n]", "81"],
      ["while (x % 5 != 4) { x += bernoulli(1/3); n += 1 }", "Ex[n]", "12"],
      ["x := geometric(1/2); while (x > 0) { { x := 0 } [1/2] { n += 1 } }", "Ex[n]", "1/2"],
      ["go := 1; while (go) { { streak += 1 } [1/2] { streak := 0 }; go := bernoulli(2/3) }", "Ex[streak]", "3/4"],
      ["x := 6; while (x > 1) { if (x % 2 = 0) { x := x / 2 } else { x := 3*x + 1 }; n += 1 }", "Ex[n]", "8"],
      ["rparam p; while (done = 0) { done := bernoulli(p); n += 1 }", "Ex[n]", "1/p"],
    ],
  ],
  [
    "countdown",
    [
      ["x := geometric(1/4); while (x > 0) { { x -= 1 } [1/3] { skip }; n += 1 }", "Ex[n]", "9"],
      ["x := geometric(1/2); while (x > 0) { x -= 2; n += 1 }", "Ex[n]", "2/3"],
      ["x := geometric(1/4); while (x > 0) { x -= unif(0, 2); n += 1 }", "Ex[n]", "36/11"],
      ["x := poisson(3); while (x > 0) { x -= 1; n += unif(1, 3) }", "Var[n]", "14"],
      ["x := geometric(1/2); while (x > 0 & stop = 0) { x -= 1; stop := bernoulli(1/2) }", "Ex[x]", "1/3"],
      ["x := 10^9; while (x > 0) { x -= 1; n += 2 }", "Ex[n]", "2000000000"],
      ["n := geometric(1/3); while (i < n) { i += 1; k += bernoulli(1/4) }", "Ex[k]", "1/2"],
    ],
  ],
  [
    "one-counter",
    [
      ["x := 2; while (x > 0) { { x += 1 } [1/3] { x -= 1 }; n += 1 }", "Ex[n]", "6"],
      ["x := 3; while (x > 0) { { x += 1 } [3/4] { x -= 1 } }", "Pr[true]", "1/27"],
      ["x := 1; while (x > 0) { up := bernoulli(1/2); x := x + 2*up - 1; n += 1 }", "Pr[n = 3]", "1/8"],
      ["x := 1; while (x > 0) { x += geometric(1/3); x -= 1 }", "Pr[true]", "1/2"],
      ["x := 1; while (x > 0) { x += poisson(1); x -= 1 }", "Pr[true]", "1"],
      ["x := 1; while (x > 0) { { x += 2 } [1/2] { x -= 1 } }", "Pr[true]", "(sqrt(5) - 1)/2"],
      ["y := 2; while (x < y) { { x += 1 } [1/3] { y += 1 } }", "Pr[true]", "1/4"],
    ],
  ],
])("%s", (method, cases) => {
  test.each(cases)("%s: %s", (program, query, value) => {
    expect(exact(program, query)).toBe(value);
    expect(methodsOf(program)).toEqual([method]);
  });
});

test("a countdown from a Poisson input may toggle a flag", () => {
  const program = "x := poisson(2); while (x > 0) { x -= 1; odd := 1 - odd }";
  expect(decimal(program, "Pr[odd = 1]")).toBeCloseTo((1 - Math.exp(-4)) / 2, 14);
});

test("a closed form that is too large to work with gives way to bounds", () => {
  const program =
    "x := unif(0, 5); while (0 < x & x < 6) { x += 2*bernoulli(1/3) - 1; y += poisson(1/2) }; ?Pr[y % 2 = 0 & y < 40]";
  expect(infer(program, { limits: { work: 400_000 } })).toMatchObject({
    status: "bounds",
    loops: [{ method: "unrolled" }],
  });
});

test("nested loops give square roots", () => {
  const program = "x := 1; while (x > 0) { while (bernoulli(1/2)) { x += 1 }; x -= 1; n += 1 }";
  expect(infer(program).posterior).toBe("1 - sqrt(1 - n)");
});

test("violation and divergence are told apart", () => {
  const program =
    "x := 1; while (x > 0) { x := unif(0, 3); observe(x != 2); if (x = 3) { while (true) { y := 2*y + 1 } } }";
  expect(infer(program)).toMatchObject({ status: "exact", violation: { exact: "1/3" }, divergence: { exact: "1/3" } });
  expect(infer("while (true) { observe(bernoulli(1/2)) }").status).toBe("undefined");
});

test("an error counts only in a state that the loop reaches", () => {
  const { value } = infer("x := 5 + geometric(1/2); while (x > 2) { y := 7 % x; x -= 1 } ?Pr[x = 2]").queries[0];
  expect(ends(value)).toEqual([expect.closeTo(1, 11), 1]);
  expect(refusal(() => infer("x := 3; while (true) { x -= 1; y := 7 % x }")).code).toBe("domain");
});

describe("a loop outside the classes", () => {
  const doubling = "x := 1; while (bernoulli(1/2)) { x := 2*x }";

  test("is unrolled, with the reason", () => {
    const { status, loops, queries } = infer(`${doubling} ?Pr[x = 4]`);
    expect([status, loops[0].method]).toEqual(["bounds", "unrolled"]);
    expect(loops[0].reason).toContain("`x`");
    expect(ends(queries[0].value)).toEqual([1 / 8, expect.closeTo(1 / 8, 11)]);
  });

  test("is unrolled as often as asked", () => {
    expect(infer(`${doubling} ?Pr[x = 4]`, { unroll: 3 }).queries[0].value).toEqual({ lower: "1/8", upper: "3/16" });
  });

  test("warns when the precision is out of reach", () => {
    const { warnings } = infer("x := 1; while (x > 0) { x := 2*x }", { limits: { work: 300_000 } });
    expect(warnings).toEqual([expect.stringContaining("was not reached")]);
  });
});
