import { describe, expect, test } from "vitest";
import { check, equiv, infer } from "../../src/index.js";
import { refusal } from "../support/answers.js";

describe("equiv", () => {
  test.each([
    ["x := x % 6 % 2", "x := x % 2"],
    ["x := binomial(x, 1/2); x := binomial(x, 2/3)", "x := binomial(x, 1/3)"],
    ["if (x < y) { z := y } else { z := x }", "z := y - x; z += x"],
    ["x := x - 2; x := x - 3", "x := x - 5"],
    ["nat x [0, 1]; nat y; y := x * x", "y := x"],
    ["y := x * x; z += 1; z += 1", "y := x * x; z += 2"],
    ["while (x > 0) { x -= 1; y += 1 }", "y += x; x := 0"],
  ])("proves %s ~ %s", (left, right) => {
    expect(equiv(left, right).verdict).toBe("equivalent");
  });

  test.each([
    ["if (x = 10^6) { x += 1 }", "skip", { x: 1_000_000 }],
    ["if (x = 3 & y = 4 || x = 9) { y := 0; x := 0 }", "skip", { x: 3, y: 4 }],
    ["observe(x != 2)", "if (x = 2) { abort }", { x: 2 }],
    ["nat x [2, 9]; if (x < 5) { x := 5 }", "skip", { x: 2 }],
    ["y := x * x", "y := x", { x: 2, y: 0 }],
    ["x := geometric(1/2); x := x * x", "x := geometric(1/2); x := x * x * x", { x: 0 }],
  ])("refutes %s ~ %s in the smallest state", (left, right, state) => {
    expect(equiv(left, right)).toMatchObject({ verdict: "different", counterexample: { state } });
  });

  test("does not take tried states for a proof", () => {
    expect(equiv("y := x * x", "y := x ^ 2").verdict).toBe("unknown");
  });

  test.each([
    ["x := unif(0, 2); observe(x < 2)", "x := bernoulli(1/2)", "priors"],
    ["observe(x > 0 || bernoulli(1/2)); x := 0", "x := 0", "priors"],
    ["observe(x > 0 || bernoulli(1/2))", "skip", "states"],
  ])("normalized, %s ~ %s for %s", (left, right, scope) => {
    expect(equiv(left, right, { normalized: true })).toMatchObject({ verdict: "equivalent", scope });
    expect(equiv(left, right).verdict).toBe("different");
  });
});

describe("check", () => {
  const countdown = "while (n > 0) { { n -= 1 } [1/3] { k += 1 } }";

  test("proves a true invariant", () => {
    expect(check(countdown, "k += iid(geometric(1/3), n); n := 0")).toMatchObject({
      verdict: "equivalent",
      termination: "proved",
    });
  });

  test("refutes a false one against the unfolding, with both outputs", () => {
    const { counterexample } = check(countdown, "n := 0");
    expect(counterexample).toMatchObject({ state: { n: 1, k: 0 }, against: "unfolding", right: { posterior: "1" } });
    expect(counterexample.left.posterior).toBe("(1 + 2*k)/3");
  });

  test("refutes a fixed point that is not the least one against the loop", () => {
    expect(check("while (x = 4) { skip }", "if (x = 4) { x := 0 }")).toMatchObject({
      verdict: "different",
      termination: "refuted",
      counterexample: { state: { x: 4 }, against: "loop" },
    });
  });

  test("accepts an invariant that diverges as the loop does", () => {
    expect(check("while (x = 4) { skip }", "if (x = 4) { abort }")).toMatchObject({
      verdict: "equivalent",
      termination: "refuted",
    });
  });

  const collatz = "while (x > 1) { if (x % 2 = 0) { x := x / 2 } else { x := 3*x + 1 } }";

  test("calls a fixed point of a loop that is not known to end inductive", () => {
    expect(check(collatz, "if (x > 1) { x := 1 }")).toMatchObject({ verdict: "inductive", termination: "unknown" });
  });

  test("infer says when it assumes termination, and only then", () => {
    const invariants = ["if (x > 1) { x := 1 }"];
    expect(infer(collatz, { invariants, prior: "1/(2 - x)" })).toMatchObject({
      status: "assumes-termination",
      posterior: "(1 + x)/2",
    });
    expect(infer(collatz, { invariants, prior: "x^7" })).toMatchObject({ status: "exact", posterior: "x" });
  });

  test("infer refuses a false invariant with the counterexample", () => {
    const error = refusal(() => infer(`${countdown} invariant { n := 0 }`));
    expect(error).toMatchObject({ code: "invariant", counterexample: { state: { n: 1, k: 0 } } });
  });

  test("infer does not answer past an invariant that a limit keeps it from checking", () => {
    const program = `${countdown} invariant { if (n = 60) { observe(false) } k += iid(geometric(1/3), n); n := 0 }`;
    expect(refusal(() => infer(program, { limits: { work: 3000 } })).code).toBe("limit");
    expect(refusal(() => infer(program)).code).toBe("invariant");
  });

  test("an invariant is not used below the range in which it was checked", () => {
    const program = "nat x [1, 3]; nat y; while (x = 0 & y = 0) { y := 1 } invariant { skip }";
    expect(infer(program).posterior).toBe("y");
  });

  test("notices swapped files", () => {
    expect(refusal(() => check("n := 0", countdown))).toMatchObject({
      code: "type",
      message: expect.stringContaining("swapped"),
    });
  });
});
