import { describe, expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { exact } from "../support/answers.js";

const doubling = (again) => `x := 1; while (bernoulli(${again}) = 1) { x := 2 * x }`;

test.each([
  ["x := poisson(3); y := x * x", "Ex[y]", "12"],
  ["x := poisson(3); y := x * x", "Var[y]", "165"],
  ["x := geometric(1/3); y := geometric(1/4); z := x * y", "Ex[z - x]", "4"],
  ["x := geometric(1/3); y := binomial(x * x, 1/5)", "Ex[y]", "2"],
  ["x := geometric(1/3); observe(x > 1); y := x * x", "Ex[y]", "22"],
  ["while (c = 0) { x += 1; y += x; c := bernoulli(1/4) }", "Ex[y]", "16"],
  ["while (c = 0) { x += 1; y += x; c := bernoulli(1/2); observe(bernoulli(1/2) = 1) }", "Ex[y]", "16/9"],
  ["a := 1; while (bernoulli(1/3) = 1) { t := a + b; b := a; a := t }", "Ex[a]", "6/5"],
  [doubling("1/5"), "Ex[x]", "4/3"],
  [doubling("1/5"), "Var[x]", "20/9"],
  [doubling("1/4"), "Var[x]", "oo"],
  [doubling("1/2"), "Ex[x]", "oo"],
  [doubling("1/2"), "Ex[3 - x]", "-oo"],
])("%s has %s = %s", (program, query, value) => expect(exact(program, query)).toBe(value));

test("a loop that no query needed is reported as such", () => {
  expect(infer(`${doubling("1/5")} ?Ex[x]`)).toMatchObject({ status: "exact", loops: [{ method: "not-needed" }] });
});

test("a moment with a parameter assumes that it is finite", () => {
  const text = `rparam p; ${doubling("p")} ?Ex[x]`;
  const { queries, assumptions } = infer(text);
  expect(exact(`const p := 1/5; x := 15 * (${queries[0].value.exact})`, "Ex[x]")).toBe("20");
  expect(assumptions.join()).toMatch(/p < 1\/2|0 < 1 - 2\*p/);
});

test("a moment is exact although the posterior passes the limit", () => {
  const names = Array.from({ length: 16 }, (_, index) => `r${index}`);
  const round = names.map((name) => `{ ${name} := 1 } [1/2] { skip }`).join("; ");
  const text = `loop(3) { t := ${names.join(" + ")}; ${round} }`;
  const limits = { states: 2000 };
  expect(() => infer(text, { limits })).toThrow(/2000 states/);
  expect(exact(text, "Ex[t]", { limits })).toBe("12");
});

describe("each query gets its best answer", () => {
  const program = "x := geometric(1/2); y := geometric(1/2); z := x * y; w := bernoulli(1/3)";

  test("beside a hard one", () => {
    const [hard, mean, coin] = infer(`${program} ?Pr[z % 3 = 1] ?Ex[z] ?Pr[w = 1]`).queries;
    expect([Object.keys(hard.value), mean.value.exact, coin.value.exact]).toEqual([["lower", "upper"], "1", "1/3"]);
  });

  test("beside the distribution of an unbounded number", () => {
    expect(infer(`${program} ?Pr[x] ?Pr[x = 2]`).queries[1].value.exact).toBe("1/8");
  });
});

test.each(["x < n", "x + 1 <= n", "n - x > 0", "not (x >= n)", "2 * x < 2 * n", "n > x"])(
  "the guard %s is solved",
  (guard) => {
    const text = `n := geometric(1/3); while (${guard}) { x += bernoulli(1/2); t += 1 } ?Pr[t = 1]`;
    expect(infer(text).queries[0].value.exact).toBe("1/9");
  },
);

test("a countdown from a Poisson variable is solved", () => {
  expect(exact("n := poisson(3); while (n > 0) { n -= 1; t += 2 }", "Var[t]")).toBe("12");
});
