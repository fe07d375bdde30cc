/** Errors that no exact run meets: in tails that are cut off, in shared statements, and in far coefficients. */
import { expect, test } from "vitest";
import { check, equiv, infer } from "../../src/index.js";
import { refusal } from "../support/answers.js";

const afterDraw = (statement) => infer(`x := geometric(1/2); ${statement}; ?Pr[y = 1]`);
const drawFrom = (series) => infer(`x := sample_pgf(${series}, z); ?Pr[x = 1]`);

test.each([
  "y := bernoulli(x/100)",
  "y := bernoulli(x/100000)",
  "y := unif(x, 200)",
  "y := 0*(1/(x - 70))",
  "y := 0*(1/(x*x - 4900))",
  "z := geometric(1/2); y := bernoulli(x*z/9000)",
  "c := 1; z := 1; while (c = 1) { { z := 2*z; k++ } [1/2] { c := 0 } }; y := bernoulli(k/150) + z",
])("%s fails in a tail", (statement) => expect(refusal(() => afterDraw(statement)).code).toBe("domain"));

test("so can a store in a range, a query, and a run from a prior", () => {
  expect(refusal(() => infer("nat x; nat y [0, 10000]; x := poisson(1); y := x*x")).code).toBe("domain");
  expect(refusal(() => infer("x := poisson(1); ?Ex[1/(x - 90)]")).code).toBe("domain");
  expect(refusal(() => infer("y := bernoulli(x/100)", { prior: "1/(2 - x)" })).code).toBe("domain");
});

test.each([
  "y := bernoulli(x/(x + 1))",
  "y := bernoulli((1/2)^x)",
  "y := geometric(1/(x + 1))",
  "y := unif(x, 2*x + 3)",
  "z := x*x; if (z % 2 = 0) { y := z/2 }",
  "z := x*x; if (z < 100) { y := bernoulli(z/100) }",
])("%s is shown valid", (statement) => expect(afterDraw(statement).assumptions).toBeUndefined());

test("what is neither shown nor refuted is assumed", () => {
  expect(afterDraw("y := x*(x + 1)/2").assumptions).toEqual(["valid: the value for `y` on line 1 is a whole number"]);
  expect(drawFrom("(exp(z) + exp(-z))/(exp(1) + exp(-1))").assumptions[0]).toMatch(
    /^valid: .* no negative coefficient/,
  );
});

test("a verdict does not pass over an error", () => {
  const invalid = "x := geometric(1/2); y := 1/(x*x - 1) * 0";
  expect(refusal(() => equiv(invalid, invalid)).code).toBe("domain");
  expect(refusal(() => check("while (x > 0) { y := bernoulli(x*x/10000); x := 0 }", "x := 0")).code).toBe("domain");
  const valid = "nat x; nat y; y := bernoulli(1/(x*x + 1))";
  expect(equiv(valid, valid)).toEqual({ verdict: "equivalent" });
});

test.each([
  "exp(z - 1) + (z^700 - z^701)/1000",
  "2*exp(z - 1) - exp(1001*(z - 1)/1000)",
  "2/(2 - z) - 999/(1999 - 1000*z)",
  "999/1000/(2 - z) + 2999/1000000/(1999/1000 + z)",
])("%s has a far negative coefficient", (series) => {
  expect(refusal(() => drawFrom(series)).message).toContain("negative coefficient");
});

test.each([
  "exp(z - 1) + (z^2 - z^3)/1000",
  "(7 - 3*z)/(2*(2 - z)*(3 - z))",
  "(1 - sqrt(1 - z^2))/z",
  "log(1 - z/2)/log(1/2)",
  "1/sqrt(2 - z)",
  "exp(1/(2 - z) - 1)",
  "(1 - z^1000000)/(1000000*(1 - z))",
])("%s is shown to have none", (series) => expect(drawFrom(series).assumptions).toBeUndefined());

test("an invariant that is only inductive shows no certain violation", () => {
  const program = "x := 1; while (x > 0) { x++; observe(geometric(1/2) < x) } invariant { observe(x = 0) }";
  expect(infer(program, { limits: { work: 2_000_000 } })).toMatchObject({
    status: "bounds",
    violation: { upper: "1" },
  });
});

test("rounding takes no probability above 1", () => {
  const [{ value }] = infer("x := poisson(1); y := poisson(1); ?Pr[x*y != 400]").queries;
  expect(value.upper).toBe("1");
});
