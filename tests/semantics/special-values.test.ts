/** Answers at the parameter values where a closed form is in doubt: ends, poles, and branches with probability 0. */
import { expect, test } from "vitest";
import { check, equiv, infer } from "../../src/index.js";
import { refusal } from "../support/answers.js";

const HEAVY = "iid((1 - sqrt(1 - c^2))/c, 1)";
const stays = (chance) => `x := 1; while (x > 0) { { skip } [${chance}] { x := 0 } }`;
const leaves = (chance) => `while (x > 0) { { x := 0 } [${chance}] { skip } }`;
const short = (value) => (typeof value === "string" ? value : `~${Number(value.lower).toFixed(4)}`);

test.each([
  [`rparam p; ${stays("p^3 + p")}`, "x = 0, p, MIN", "0 at ~0.6823"],
  [`rparam p; ${stays("p")}`, "x = 0, p, MIN", "0 at 1"],
  [`nparam n; ${stays("n/3")}`, "x = 0, n, MAX", "1 at 0, 1, 2"],
  ["rparam p; { x := geometric(p) + 1 } [p] { x := 0 }", "x, p, MIN", "0 at 0"],
  ["rparam p; { x := bernoulli(p - 1/2) } [p] { x := 3 }", "x, p, MAX", "3 at 0"],
  ["nparam n; x := bernoulli(n/(n*n + n))", "x, n, MAX", "1/2 at 1"],
  ["rparam p; x := bernoulli(p*p/p)", "x, p, MIN", "0 at "],
])("%s: Opt[%s] is %s", (program, query, expected) => {
  const [{ value, solutions }] = infer(program, { queries: [`Opt[${query}]`] }).queries;
  expect(`${value.exact} at ${solutions.map((own) => Object.values(own).map(short)).join(", ")}`).toBe(expected);
});

test("a value that jumps at an irrational end is told from its limit there", () => {
  const program = `rparam p; { ${stays("p^3 + p")} } [p] { skip }`;
  const [least, most] = ["MIN", "MAX"].map((goal) => infer(program, { queries: [`Opt[1, p, ${goal}]`] }));
  expect(least.queries[0].solutions.map(({ p }) => short(p))).toEqual(["~0.6823"]);
  expect(short(least.queries[0].value)).toBe("~0.3177");
  expect(most.queries[0].value.exact).toBe("1");
  expect(most.warnings.join()).toContain("apart from p = about 0.6823");
});

test.each([
  [`rparam p; { x := ${HEAVY} } [p] { skip }; ?Ex[x]`, ["0 < p < 1"]],
  ["nparam n; x := poisson(n); observe(x > 0); ?Ex[x]", ["0 <= n", "n != 0"]],
  [`nparam n; { x := ${HEAVY} } [1/(n + 1)] { skip }; ?Ex[x]`, ["0 <= 1/(1 + n) <= 1"]],
  [`rparam p; ${stays("p")}; ?Opt[x = 0, p, MIN]`, ["0 <= p <= 1", "p != 1"]],
  ["rparam p; x := bernoulli(p*p/p)", ["0 <= p <= 1", "p != 0"]],
  ["rparam p; s := 1; while (s > 0) { { s++ } [p] { s-- }; c++ }; ?Ex[c]", ["0 < p < 1", "p != 1/2"]],
  ["nparam n; x := 1; while (x > 0) { { c++ } [n/(n + 1)] { x := 0 } }; ?Ex[c]", ["0 <= n/(1 + n) <= 1"]],
])("%s assumes %j", (program, assumptions) => expect(infer(program).assumptions).toEqual(assumptions));

test("intervals cover an `nparam` at which a branch vanishes, but only if they hold there", () => {
  const unsolved = "while (bernoulli(1/2)) { x := 2*x + 1 }";
  const answer = infer(`nparam n; { ${unsolved} } [1/(n + 1)] { skip }; ?Pr[x = 1]`);
  expect(answer.assumptions).toEqual(["0 <= 1/(1 + n) <= 1"]);
  expect(answer.queries[0].value.lower).toBe("1/(4*(1 + n))");
  const stuckAtZero = `nparam n; ${stays("1/(n + 1)")}; ${unsolved}; ?Pr[x = 1]`;
  expect(refusal(() => infer(stuckAtZero)).code).toBe("unsupported");
});

test("a conjugate brings no 0/0 into a value", () => {
  const { divergence } = infer("rparam p; while (s > 0) { { s++ } [p] { s-- } }", { prior: "1/(2 - s)" });
  const text = divergence.exact.replaceAll("^", "**").replaceAll("sqrt", "Math.sqrt");
  const at = new Function("p", `return ${text}`);
  expect(at(1 / 3)).toBeCloseTo(0, 12);
  expect(at(2 / 3)).toBeCloseTo(1 / 3, 12);
});

test.each([
  [`nparam n; ${stays("n")}`, "unsupported"],
  [`nparam n; { x := ${HEAVY} } [n/(n + 1)] { skip }; ?Ex[x]`, "unsupported"],

  ["rparam p; { x := bernoulli(p + 2) } [p] { skip }", "unsupported"],
  ["rparam p; { x := 1/0 } [p] { skip }; ?Opt[x, p, MAX]", "unsupported"],
  ["rparam p; x := bernoulli(p + 2); y := bernoulli(p)", "domain"],
])("%s is refused as %s", (program, code) => expect(refusal(() => infer(program)).code).toBe(code));

test.each([
  ["rparam p; { x := geometric(p) + 1 } [p] { x := 0 }", "x := 0", [{ p: "0" }]],
  ["rparam p; { x := bernoulli(1/p) } [p] { x := 0 }", "x := 0", [{ p: "0" }]],
  ["rparam p; { x := 1/0 } [p] { x := 0 }", "x := 0", [{ p: "0" }]],
  ["rparam p; x := bernoulli(p*p/p)", "x := 0", undefined],
  [
    "rparam p; rparam q; { x := bernoulli(q) } [p] { skip }; x := bernoulli(q/8) + 2*bernoulli(p)",
    "x := bernoulli(1/2)",
    [{ p: "0", q: "4" }],
  ],
  [
    "rparam p; rparam q; x := bernoulli(p^3 + p); y := bernoulli(q); y := bernoulli(q^2)",
    "x := bernoulli(5/8); y := bernoulli(1/4)",
    [{ p: "1/2", q: "1/2" }],
  ],
])("%s equals %s for %j", (left, right, solutions) => {
  const answer = equiv(left, right);
  expect([answer.verdict, answer.solutions]).toEqual([solutions ? "conditional" : "different", solutions]);
});

test("a verdict covers every value of a natural parameter", () => {
  const verdictOf = (chance) => check(`nparam n; ${leaves(chance)}`, "x := 0");
  expect(verdictOf("n")).toMatchObject({
    verdict: "conditional",
    solutions: [{ n: "1" }],
    assumptions: ["0 <= n <= 1"],
  });
  expect(verdictOf("1/n")).toMatchObject({ verdict: "equivalent", assumptions: ["0 <= 1/n <= 1", "n != 0"] });
  expect(verdictOf("n/(n + 1)").verdict).toBe("unknown");
});

test("beside a refutation, termination holds on the boundary too", () => {
  const hidden = "rparam p; while (x > 0) { if (y*y > 4) { { x := 0 } [p] { skip } } else { x := 0 } }";
  expect(check(hidden, "x := 1").termination).toBe("unknown");
  expect(check(`rparam p; ${leaves("p")}`, "x := 1").termination).toBe("unknown");
  expect(check("rparam p; while (x > 0) { { x := 0 } [p] { x-- } }", "x := 1").termination).toBe("proved");
});

test("a posterior that is undefined on half of the range is given for the other half", () => {
  const walk = "rparam p; x := 1; while (x > 0) { { x-- } [p] { x++ } }; observe(x = 1)";
  expect(infer(walk).assumptions).toEqual(["0 < p < 1", expect.stringMatching(/sqrt.* != 0$/)]);
  expect(refusal(() => infer(`${walk}; ?Opt[x, p, MAX]`)).code).toBe("unsupported");
});

test("an invariant that is only inductive shows no certain violation", () => {
  const answer = infer("x := 1; while (x > 0) { x += 1; observe(geometric(1/2) < x) } invariant { observe(x = 0) }");
  expect(answer).toMatchObject({
    status: "bounds",
    violation: { lower: expect.stringMatching(/^0\.4224/), upper: "1" },
  });
});
