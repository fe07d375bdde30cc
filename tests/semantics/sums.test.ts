/** Long sums take work in proportion to their length. */
import { expect, test } from "vitest";
import { infer } from "../../src/index.js";
import { refusal } from "../support/answers.js";

const exactly = (program, options = {}) => infer(program, options).queries.map(({ value }) => value.exact);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  [lines(300, () => "x += bernoulli(1/3)"), "100", "200/3"],
  ["const n := 24; loop(n) { x += unif(1, 6) }", "84", "70"],
  [lines(60, (index) => `x += bernoulli(${index < 40 ? "1/2" : "1/4"})`), "25", "55/4"],
  [lines(40, (index) => `${index < 24 ? "x" : "y"} += bernoulli(1/2)`), "12", "6"],
])("a sum of equal draws is made at once (%#)", (sum, mean, variance) => {
  expect(exactly(`${sum}\n?Ex[x]; ?Var[x]`, { limits: { work: 100_000 } })).toEqual([mean, variance]);
});

test("its steps stay visible to a trace, to Reach and to a range, and its error keeps its place", () => {
  const sum = lines(16, () => "x += unif(1, 2)");
  expect(infer(sum, { trace: true }).trace.filter(({ line }) => line > 1)).toHaveLength(15);
  expect(exactly(`${sum}\n?Reach[x = 2]`)).toEqual(["3/4"]);
  expect(refusal(() => infer(`nat x [0, 5]\n${sum}`))).toMatchObject({ code: "domain", line: 4 });
  expect(refusal(() => infer(`skip\n${lines(16, () => "x += bernoulli(3/2)")}`))).toMatchObject({
    code: "domain",
    line: 2,
  });
});

test("the mean of many independent waits needs no joint distribution", () => {
  const waits = lines(60, (index) => `w${index} := geometric(1/${index + 2}); observe(w${index} > 0)`);
  const query = `?Ex[${lines(60, (index) => `w${index} +`)} 0]`;
  expect(exactly(`${waits}\n${query}`, { limits: { work: 40_000 } })).toEqual(["1890"]);
  expect(exactly(`${waits}\n${query}`, { normalize: false })).toEqual(["1890/61"]);
});
