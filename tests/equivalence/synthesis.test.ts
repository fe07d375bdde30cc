import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { Singular, unless } from "../../src/algebra/control/failures.js";
import { substitute } from "../../src/algebra/forms/substitute.js";
import { synthesize } from "../../src/equivalence/synthesis/synthesize.js";
import { check, equiv } from "../../src/index.js";
import { Assumptions } from "../../src/semantics/parameters/assumptions.js";
import { startAlgebra } from "../support/forms.js";

/** Each of p, q and r that occurs is a probability, unless `domains` are given. */
function solve(texts, { domains, interiorOnly = false, truth = texts, restricts = false } = {}) {
  const { form, parameter } = startAlgebra();
  const names = [..."pqrnm"].filter((name) =>
    new RegExp(`\\b${name}\\b`).test([...texts, ...Object.keys(domains ?? {})].join()),
  );
  const assumptions = new Assumptions();
  assumptions.interiorOnly = interiorOnly;
  const usual = names.filter((name) => "pqr".includes(name)).map((name) => [name, "probability"]);
  for (const [text, domain] of domains ? Object.entries(domains) : usual) assumptions.add(form(text), domain);
  const at = (values) => truth.map((text) => substitute(form(text), values));
  const { solutions, complete } = synthesize({
    parameters: names.map(parameter),
    differences: texts.map(form),
    assumptions,
    confirm: (values) => (unless(Singular, () => at(values).every((own) => own.isZero)) ? "proof" : "fails"),
    restrict: restricts ? (values) => ({ differences: at(values), assumptions: new Assumptions() }) : undefined,
  });
  const show = (value) => (typeof value === "string" ? value : `root ${Number(value.lower).toFixed(6)}`);
  const found = solutions.map(({ solution }) =>
    Object.entries(solution)
      .map(([name, value]) => `${name} = ${show(value)}`)
      .join(", "),
  );
  return [...found.sort(), ...(complete ? [] : ["..."])];
}

test.each([
  [["p/(1 - (1 - p)*X) - 1/(3 - 2*X)"], ["p = 1/3"]],
  [["(p^2 - 1/2)*X*U"], ["p = sqrt(2)/2"]],
  [["p*(1 - p) - 3/16"], ["p = 1/4", "p = 3/4"]],
  [["p*(1 - p) - 1/3"], []],
  [["p - 2"], []],
  [["p^10*(1 - p)^7*(10^10*p - 1)"], ["p = 0", "p = 1", "p = 1/10000000000"]],
  [["(1 - p)^3 - 1/2"], ["p = (2 - 2^(2/3))/2"]],
  [["p^3 + p - 1"], ["p = root 0.682328"]],
  [["(p^3 + p - 1)*(2*p^2 - 1)*(3*p - 1)"], ["p = 1/3", "p = root 0.682328", "p = sqrt(2)/2"]],
  [["p^3 + p - 1 + X*(p + q - 1)"], ["p = root 0.682328, q = root 0.317672"]],
  [["p^3 + p - 1", "q^3 + q - 1", "p - q"], ["p = root 0.682328, q = root 0.682328"]],
  [["q - p/3"], ["q = p/3"]],
  [["p*q - 1/6 + X*(p + q - 5/6)"], ["p = 1/2, q = 1/3", "p = 1/3, q = 1/2"]],
  [["p*q"], ["p = 0", "q = 0"]],
  [["p*q - r*p"], ["p = 0", "r = q"]],
  [["p*q - 1"], ["p = 1, q = 1"]],
  [["p + q - 3"], []],
  [["p + q + r - 4"], []],
  [["p^2 - q^2"], ["q = p"]],
  [["p^2 + q^2 - 1/2"], ["q = sqrt(2)*sqrt(1 - 2*p^2)/2"]],
  [["(p - 1/2)^2 + (q - 1/3)^2"], ["p = 1/2, q = 1/3"]],
  [["p^2 + q^2 - 1", "p^2 - q^2 + p*q - 1/5"], ["p = 3/5, q = 4/5"]],
  [["p^3 + p*q + q^3 - 1"], ["..."]],
  [["exp(p*(X - 1)) - exp((X - 1)/3)"], ["p = 1/3"]],
  [["1/(1 - U*exp(p*(X - 1))) - 1/(1 - U*exp(q*(X - 1)/2))"], ["q = 2*p"]],
  [["exp(p*(X - 1)) - (1 - q + q*X)"], ["p = 0, q = 0"]],
  [["exp(-p) - 1/2"], ["p = log(2)"]],
  [["p - exp(-1)"], ["p = exp(-1)"]],
  [["p*exp(-p) - exp(-1/2)/2"], ["p = 1/2"]],
  [["sqrt(1 - 4*p*(1 - p)*X^2) - sqrt(1 - 8/9*X^2)"], ["p = 1/3", "p = 2/3"]],
  [["log(1 - p*X)/log(1 - p) - log(1 - X/3)/log(2/3)"], ["p = 1/3"]],
  [["n*p - 2"], ["p = 2/n"]],
  [["n^2 - 5*n + 6"], ["n = 2", "n = 3"]],
  [["2*n - 3"], []],
  [["n + m - 2"], ["n = 0, m = 2", "n = 1, m = 1", "n = 2, m = 0"]],
  [["n - 2*m"], ["n = 2*m"]],
])("%j vanishes for %j", (differences, expected) => expect(solve(differences)).toEqual(expected));

test("the domains decide what is a solution", () => {
  expect(solve(["p*(p - 1)*(p - 2)"], { domains: { p: "success" } })).toEqual(["p = 1"]);
  expect(solve(["p*(p - 1)*(p - 2)"], { domains: { p: "proper" } })).toEqual([]);
  expect(solve(["p*(p + 1)*(p - 2)"], { domains: { p: "rate" } })).toEqual(["p = 0", "p = 2"]);
  expect(solve(["p - 2*q"], { domains: { "p + q": "one" } })).toEqual(["p = 2/3, q = 1/3"]);
});

test("a boundary on which the differences say nothing is checked on the programs", () => {
  expect(solve(["2*p - 1"], { interiorOnly: true, truth: ["p*(2*p - 1)"] })).toEqual(["p = 0", "p = 1/2"]);
  expect(solve(["p*(2*p - 1)"], { interiorOnly: true, truth: ["2*p - 1"] })).toEqual(["p = 1/2"]);
  const twice = { interiorOnly: true, truth: ["p*(2*p - 1)", "3*q - 1"] };
  expect(solve(["2*p - 1", "3*q - 1"], { ...twice, restricts: true })).toEqual(["p = 0, q = 1/3", "p = 1/2, q = 1/3"]);
  expect(solve(["2*p - 1", "3*q - 1"], twice)).toEqual(["p = 1/2, q = 1/3", "..."]);
});

test("a value that makes the loop endless is no solution, though it gives a fixed point", () => {
  const loop = "rparam p; while (x = 1) { { x := 0 } [p] { skip } }";
  expect(check(loop, "if (x = 1) { x := 2 }").verdict).toBe("different");
  expect(check(loop, "if (x = 1) { abort }")).toMatchObject({ solutions: [{ p: "0" }], termination: "refuted" });
});

test("a planted solution of a random system is found", () => {
  const random = seedrandom("systems");
  const below = (bound) => Math.floor(random() * bound);
  for (let run = 0; run < 40; run++) {
    const [p, q] = [`${1 + below(6)}/7`, `${1 + below(4)}/5`];
    const polynomial = () =>
      Array.from({ length: 4 }, () => `${below(9) - 4}*(P)^${below(3)}*(Q)^${below(3)}`).join(" + ");
    const equations = [polynomial(), polynomial()].map(
      (text) => `${text.replaceAll("P", "p").replaceAll("Q", "q")} - (${text.replaceAll("P", p).replaceAll("Q", q)})`,
    );
    const found = solve(equations);
    expect(found, `${equations}`).not.toContain("...");
    expect(
      [`p = ${p}, q = ${q}`, `p = ${p}`, `q = ${q}`].some((own) => found.includes(own)),
      `${equations}: ${found}`,
    ).toBe(true);
  }
});

test.each([
  ["p*r", { r: "1/(2*p)" }],
  ["p + r", { r: "(1 - 2*p)/2" }],
])("a family in %s is found where the equations have exponentials as coefficients", (chance, solution) => {
  const loop = "nat x; nat y; while (x > 0) { x := bernoulli(1/2); y += poisson(1/2); observe(y < 2) }";
  const rounds = `y += iid(poisson(1/2), geometric(${chance}) + 1); observe(y < 2); x := 0`;
  const answer = check(loop, `nat x; nat y; rparam p; rparam r; if (x > 0) { ${rounds} }`);
  expect(answer).toMatchObject({ verdict: "conditional", solutions: [solution] });
});

test.each([
  ["x/(x + 2)", "different"],
  ["[x > 50]/(x + 2)", "unknown"],
])("a root that suits the first states is no solution where a share %s of the runs differ", (share, verdict) => {
  const template = `nat x; rparam p; { skip } [${share}] { { { x += 1 } [p] { skip } } [1 - p*p] { skip } }`;
  const answer = equiv("nat x; { x += 1 } [1/5] { skip }", template);
  expect([answer.verdict, answer.solutions]).toEqual([verdict, undefined]);
});
