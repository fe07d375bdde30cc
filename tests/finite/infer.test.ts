import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { SUITE } from "../../bench/workloads/suite.js";
import { infer } from "../../src/index.js";
import { ends, refusal } from "../support/answers.js";

/** Four dice in a round are too many for the algebra under this limit. Each round is won with probability 1/2. */
const limits = { work: 400_000 };
const DUEL = `nat a; nat b; nat c; nat d; nat wins; nat losses; nat rounds
while (wins < 6 & losses < 6) {
  a := unif(1, 6); b := unif(1, 6); c := unif(1, 6); d := unif(1, 6)
  if (a * b > c * d) { wins += 1 }; if (a * b < c * d) { losses += 1 }
  rounds += 1; a := 0; b := 0; c := 0; d := 0
}`;

test("a model that is too large for the algebra gets every kind of answer exactly", () => {
  const queries = [
    "Pr[wins = 6]",
    "Pr[losses]",
    "Reach[wins = 5 & losses = 5]",
    "Pr[rounds <= 5]",
    "Ex[rounds * 0 + 2]",
  ];
  const answer = infer(`${DUEL}; !Plot[wins]`, { queries, limits });
  expect(answer).toMatchObject({ status: "exact", loops: [{ method: "finite-control" }] });
  expect(answer.queries.map(({ value }) => value?.exact)).toEqual(["1/2", undefined, "63/256", "0", "2"]);
  expect(answer.queries[1].distribution.masses[0]).toMatchObject({ at: "0", value: { exact: "1/64" } });
  expect(answer.plots[0].masses.at(-1)).toMatchObject({ at: [6], value: { exact: "1/2" } });
});

test("its posterior is exact too, and bounded from below with `numeric`", () => {
  const program = `${DUEL}; rounds := 0; losses := 0; wins := [wins = 6]`;
  expect(infer(program, { limits })).toMatchObject({ status: "exact", posterior: expect.stringMatching(/wins/) });
  const [exact] = infer(`x := sample_pgf(${infer(program, { limits }).posterior}, wins); ?Pr[x = 1]`).queries;
  expect(exact.value.exact).toBe("1/2");
  expect(infer(program, { numeric: true })).toMatchObject({
    status: "bounds",
    posterior: expect.stringMatching(/^4999\d+\/10\^\d+ \+ 4999\d+\/10\^\d+\*wins$/),
    loops: [{ method: "numeric" }],
  });
});

test("the distribution of a counter is listed exactly until little is left", () => {
  const program = `${DUEL.replace(/< 6/g, "< 1")}; ?Pr[rounds]`.replace("rounds += 1", "rounds += 9");
  const { masses, rest } = infer(program, { limits }).queries[0].distribution;
  // Two products of dice are equal in 86 of 1296 cases.
  const tie = new Fraction(86, 1296);
  expect(masses.map(({ at, value }) => [at, value.exact])).toEqual(
    masses.map((_, ties) => [`${9 * ties + 9}`, tie.pow(ties).mul(tie.neg().add(1)).toFraction()]),
  );
  expect([masses.length, rest.exact]).toEqual([4, tie.pow(4).toFraction()]);
});

test("numbers that pass the limit on bits take the numeric path", () => {
  const race = "while (a < 150 & b < 150) { { a += 1 } [1/1001] { { b += 1 } [1/1000] { skip } } }; ?Pr[a > b]";
  const answer = infer(race, { limits: { bits: 200 } });
  const [low, high] = ends(answer.queries[0].value);
  expect([answer.loops[0].method, low <= 0.5, high >= 0.5, answer.warnings]).toEqual([
    "numeric",
    true,
    true,
    undefined,
  ]);
});

test("a chain that has closed needs no assumption of validity, and shows a rare error", () => {
  const urn = (size) => `n := ${size}; r := 20; while (k < 40) { r -= bernoulli(r/n); n -= 1; k += 1 }; ?Pr[r = 0]`;
  expect(infer(urn(40), { numeric: true }).assumptions).toBeUndefined();
  expect(refusal(() => infer(urn(39), { numeric: true }))).toMatchObject({ code: "domain" });
});

test("a model whose runs all violate has no posterior", () => {
  expect(infer(`${DUEL}; observe(wins = losses); ?Ex[wins]`, { limits }).status).toBe("undefined");
});

test.each([
  [0, 4.2333344e-4],
  [2, 0.052962535],
  [6, 5.4933266],
  [8, 32 / 27],
])("model %i of the benchmark has the value that PRISM gives", (index, expected) => {
  const [low] = ends(infer(SUITE[index].program, { numeric: true }).queries[0].value);
  expect(low / expected).toBeCloseTo(1, 6);
});
