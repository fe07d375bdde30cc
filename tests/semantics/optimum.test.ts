import { expect, test } from "vitest";
import { optimize } from "../../src/semantics/optimum/optimum.js";
import { Assumptions } from "../../src/semantics/parameters/assumptions.js";
import { startAlgebra } from "../support/forms.js";

function best(text, goal, domains = { p: "probability" }, { name = "p", interiorOnly = false, valueAt } = {}) {
  const { form, parameter } = startAlgebra();
  const assumptions = new Assumptions();
  assumptions.interiorOnly = interiorOnly;
  for (const [value, domain] of Object.entries(domains)) assumptions.add(form(value), domain);
  return optimize(form(text), parameter(name), goal, assumptions, valueAt && ((point) => valueAt(point, form)));
}

const short = (value) => value.exact ?? (typeof value === "string" ? value : `~${Number(value.lower).toFixed(6)}`);
const summary = ({ solutions, value }) =>
  `${short(value)} at ${solutions.map((own) => Object.values(own).map(short)).join(", ")}`;
const RATE = { p: "rate" };

test.each([
  ["p*(1 - p)", "MAX", undefined, "1/4 at 1/2"],
  ["p*(1 - p)", "MIN", undefined, "0 at 0, 1"],
  ["3*p/(3*p + 28/5)", "MAX", undefined, "15/43 at 1"],
  ["p - p^3", "MAX", undefined, "2*sqrt(3)/9 at sqrt(3)/3"],
  ["p^300*(1 - p)^100*4^400/3^300", "MAX", undefined, "1 at 3/4"],
  ["p - p^2/2 - p^4/4", "MAX", undefined, "~0.395353 at ~0.682328"],
  ["(p^3 + p - 1)^2*((1 - p)^3 - p)^2", "MIN", undefined, "0 at ~0.317672, ~0.682328"],
  ["p", "MAX", { "3*p": "probability" }, "1/3 at 1/3"],
  ["p", "MIN", { "8*p*(1 - p)": "probability", "2*p - 1": "rate" }, "(2 + sqrt(2))/4 at (2 + sqrt(2))/4"],
  ["p^5*exp(-p)/120", "MAX", RATE, "625*exp(-5)/24 at 5"],
  ["p^2*exp(-p)/(p^2*exp(-p) + 1)", "MAX", RATE, "4/(4 + exp(2)) at 2"],
  ["exp(-p) - exp(-2*p)", "MAX", RATE, "1/4 at log(2)"],
  ["p^3*exp(-p)/(1 - exp(-p))", "MAX", RATE, "~1.421435 at ~2.821439"],
  ["p*exp(-6)/(p*exp(-6) + (1 - p)*exp(-2))", "MAX", undefined, "1 at 1"],
  ["p*sqrt(1 - p)", "MAX", undefined, "2*sqrt(3)/9 at 2/3"],
  ["q*p*(1 - p)", "MAX", { p: "probability", q: "probability" }, "q/4 at 1/2"],
  ["p*q/(p*q + (1 - p)*(1 - q))", "MIN", { p: "probability", q: "probability" }, "0 at 0"],
])("%s: %s on %j is %s", (text, goal, domains, expected) => expect(summary(best(text, goal, domains))).toBe(expected));

test.each([
  ["(1 - p)/p", "MAX", { p: "success" }, "oo", "0"],
  ["1 - exp(-p)", "MAX", RATE, "1", "oo"],
  ["p^2 + p", "MAX", RATE, "oo", "oo"],
  ["p^2/(2*p - p^2)", "MIN", undefined, "0", "0"],
  ["p*log(p)", "MAX", { p: "proper" }, "0", "0 or 1"],
])("%s: %s on %j only approaches %s", (text, goal, domains, value, place) => {
  const answer = best(text, goal, domains);
  expect(summary(answer)).toBe(`${value} at `);
  expect(answer.warning).toContain(`tends to ${place}.`);
});

test("a natural parameter takes natural values, ties included", () => {
  expect(summary(best("(n - 1)/n^2", "MAX", { "1/n": "probability" }, { name: "n" }))).toBe("1/4 at 2");
  expect(summary(best("n*(5 - n)", "MAX", { "n/5": "probability" }, { name: "n" }))).toBe("6 at 2, 3");
  expect(summary(best("1/n", "MIN", { "1/n": "probability" }, { name: "n" }))).toBe("0 at ");
});

test("a root of a square has a branch on each side, and a plateau is reported", () => {
  const returns = "(1 - sqrt((1 - 2*p)^2))/(2 - 2*p)";
  const answer = best(returns, "MAX");
  expect(answer.value.exact).toBe("1");
  expect(answer.warning).toBe("Every `p` between 1/2 and 1 is best.");
  expect(summary(best(returns, "MIN"))).toBe("0 at 0");
});

test("a constant is best everywhere", () => {
  expect(best("1/3", "MAX")).toMatchObject({ solutions: [{}], value: { exact: "1/3" } });
});

test("the program, not the formula, gives the value on a doubtful boundary", () => {
  const valueAt = (point, form) => form(point.isZero ? "0" : "1");
  expect(summary(best("1", "MIN", undefined, { interiorOnly: true, valueAt }))).toBe("0 at 0");
  expect(best("1", "MAX", undefined, { interiorOnly: true, valueAt }).warning).toContain("apart from p = 0");
  expect(summary(best("1 - p", "MAX", undefined, { interiorOnly: true, valueAt: () => undefined }))).toBe("1 at ");
});

test("what depends on another parameter is refused, with the remedy", () => {
  expect(() => best("p*(q - 1/2)", "MAX", { p: "probability", q: "probability" })).toThrow(/`q` a value with --param/);
  expect(() => best("p", "MAX", { p: "probability", "1 - p - q": "probability" })).toThrow(/--param/);
});
