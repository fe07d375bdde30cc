import { join } from "node:path";
import { expect, test } from "vitest";
import { geometricMean, summarize } from "../../bench/measuring/statistics.js";
import { FAMILIES } from "../../bench/workloads/families.js";
import { jobsIn, solve } from "../../bench/workloads/jobs.js";
import { judgeOf } from "../../bench/workloads/judge.js";
import { publishedTimes } from "../../bench/workloads/published.js";
import { approximate, enclose, evaluatorOf, total, unfoldChain } from "../../oracles/index.js";
import { parseExpression, parseProgram } from "../../src/language/index.js";
import { ROOT } from "../support/command.js";

const JOBS = jobsIn(join(ROOT, "bench", "programs"));
const judgeNamed = (name) => judgeOf(JOBS.find((job) => job.name === name));

test.each(JOBS)("the answer to $name passes the benchmark's check", (job) => {
  expect(judgeOf(job)(solve(job))).toBeLessThan(1e-6);
});

test("a wrong answer gets no time", () => {
  const judge = judgeOf({ name: "coin", files: [], texts: ["x := unif(0, 2); observe(x > 0); ?Ex[x]"] });
  const answer = (violation, mean) => ({
    status: "exact",
    violation: { exact: violation },
    divergence: { exact: "0" },
    queries: [{ query: "Ex[x]", value: { exact: mean } }],
  });
  expect(judge(answer("1/3", "3/2"))).toBe(0);
  expect(() => judge(answer("1/3", "1"))).toThrow("wrong Ex[x]");
  expect(() => judge(answer("1/3 + 1/10^30", "3/2"))).toThrow("wrong violation");
  expect(() => judgeNamed("duel")({ verdict: "conditional", solutions: [{ p: "1/2" }] })).toThrow("wrong verdict");
  expect(() => judgeNamed("queue")({ verdict: "unknown" })).toThrow("unknown");
});

test.each(FAMILIES)("the closed form of $name is what the chain finds", ({ program: textOf, answer }) => {
  const { program } = parseProgram(textOf(2));
  const chain = unfoldChain(program, { budget: 30_000 });
  const valueIn = evaluatorOf(program.queries[0].expression, chain.variables);
  const sum = total(chain.finals.map(({ state, mass }) => mass.mul(valueIn(state))));
  const expected = approximate(enclose(parseExpression(answer(2))).lower);
  expect(approximate(sum) / (1 - approximate(chain.violation))).toBeCloseTo(expected, 6);
});

test("medians, spreads and means", () => {
  expect(summarize([50, 10, 20, 30, 1000])).toEqual({ median: 30, spread: 0.5 });
  expect(geometricMean([2, 8])).toBeCloseTo(4);
});

test("the paper's names are found from those of the files", () => {
  expect(publishedTimes("15_bit_flip_conditioning_parameter").ginac).toBe(0.887);
  expect(publishedTimes("constructor")).toBeUndefined();
});
