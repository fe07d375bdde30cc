/** Long rows of observed coins are joined before they run. */
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { equiv, infer } from "../../src/index.js";
import { ends, refusal } from "../support/answers.js";

const CHANCES = ["1/3", "0.25", "640/1000", "7/8", "999/1001", "0.625"];
const coins = (count) => Array.from({ length: count }, (_, index) => [CHANCES[index % 6], Number(index % 5 < 2)]);
const evidenceOf = (row) =>
  row.reduce((product, [p, side]) => product.mul(side === 1 ? p : new Fraction(1).sub(p)), new Fraction(1));

const SPELLINGS = [
  ([p, side]) => `x := bernoulli(${p}); observe(x = ${side})`,
  ([p, side]) => `x ~ bernoulli(${p}); observe(${side} = x)`,
  ([p, side]) => `observe(${side} ~ bernoulli(${p}))`,
];
const written = (row, spell = SPELLINGS[0]) => row.map(spell).join("\n");
const exactly = (program, options = {}) =>
  infer(program, { normalize: false, ...options }).queries.map(({ value }) => value.exact);

test.each(SPELLINGS.map((spell) => [spell(["p", 0]), spell]))(
  "a row of `%s` has the product of its chances",
  (_, spell) => {
    for (const row of [coins(8), coins(900)])
      expect(exactly(`${written(row, spell)}; ?Pr[true]`)).toEqual([evidenceOf(row).toFraction()]);
  },
);

test("it takes little work, and the numeric path takes its chances however small their product is", () => {
  const row = Array.from({ length: 600 }, (_, index) => [`1/${1000 + (index % 2)}`, 1]);
  const program = `y ~ bernoulli(1/2); if (y = 1) { ${written(row)} } else { ${written(row.slice(1))} }; ?Pr[y = 1]`;
  expect(exactly(program, { normalize: true, limits: { work: 20_000 } })).toEqual(["1/1001"]);
  const [low, high] = ends(infer(program, { numeric: true, precision: 1e-9 }).queries[0].value);
  expect([low <= 1 / 1001, high >= 1 / 1001, high - low < 1e-12]).toEqual([true, true, true]);
});

test("what is no such coin ends a row", () => {
  const row = written(coins(9));
  const others = [
    "x := bernoulli(1); observe(x = 1)",
    "y := bernoulli(1/2); observe(y = 1)",
    "x := bernoulli(1/2); observe(y = 1)",
  ];
  const evidence = evidenceOf(coins(9)).pow(4).div(2).toFraction();
  expect(exactly(`${[row, ...others.flatMap((other) => [other, row])].join("\n")}; ?Pr[y = 1]`)).toEqual([evidence]);
  expect(infer(`${row}; x := bernoulli(1/2); observe(x = 2); ${row}`).violation.exact).toBe("1");
  expect(refusal(() => infer(`${row}\nx := bernoulli(3/2); observe(x = 1)\n${row}`))).toMatchObject({
    code: "domain",
    line: 10,
  });
});

test("the last value, the values on the way and the trace stay", () => {
  const row = [["1/2", 1], ["1/2", 0], ...Array(7).fill(["1/2", 1])];
  const program = `x := 5; ${written(row)}`;
  expect(exactly(`${program}; ?Pr[x = 1]; ?Reach[x = 0]`)).toEqual(["1/512", "1/512"]);
  expect(infer(program, { trace: true }).trace.filter(({ line }) => line > 1)).toHaveLength(16);
  expect(equiv(program, "observe(bernoulli(1/512) = 1); x := 1").verdict).toBe("equivalent");
});
