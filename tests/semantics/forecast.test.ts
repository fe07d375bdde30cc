/** The algebra gives up early on what it cannot finish, and only on that. */
import { expect, test } from "vitest";
import { LimitExceeded } from "../../src/algebra/control/failures.js";
import { remainingWork } from "../../src/algebra/control/meter.js";
import { compute } from "../../src/api/computation.js";
import { runProgram } from "../../src/semantics/rules/program.js";
import { exact } from "../support/answers.js";

const WORK = 5_000_000;

/** Whether the exact run ends, and the share of the work that it has taken. */
function run(text: string, work = WORK): { ends: boolean; share: number } {
  return compute([text], { limits: { work } }, (computation) => {
    const context = computation.context();
    let ends = true;
    try {
      runProgram({ body: computation.programs[0].body, prior: undefined, live: context.scope.declared }, context);
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      ends = false;
    }
    return { ends, share: 1 - remainingWork() / work };
  });
}

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const RATES = "a := geometric(1/8); b := geometric(1/5)\n";
const seen = (rate: string, index: number): string => `observe(poisson(${rate}/4) = ${(index * 7) % 5})`;
const SEASON = "n := binomial(n, 2/3) + poisson(9); caught := binomial(n, 1/3); observe(caught = 8)";

test.each([
  ["a mixture", RATES + lines(60, (i) => `{ ${seen("a", i)} } [1/2] { ${seen("b", i)} }`)],
  [
    "a change point",
    `${RATES}s := unif(0, 40)\n${lines(40, (i) => `if (${i} < s) { ${seen("a", i)} } else { ${seen("b", i)} }`)}`,
  ],
  ["a population", `n := poisson(30); loop(100) { ${SEASON} }`],
  ["a population in a branch", `if (bernoulli(1/2)) { n := poisson(30); loop(100) { ${SEASON} } }`],
])("%s is given up after a small part of the work", (_, text) => {
  const { ends, share } = run(text);
  expect(ends).toBe(false);
  expect(share).toBeLessThan(0.15);
});

test.each([
  ["a series that only just fits", `n := poisson(30); loop(9) { ${SEASON} }`],
  ["series that start anew", `loop(12) { n := poisson(30); loop(5) { ${SEASON} } }`],
  [
    "a series whose variable is bounded early",
    `n := poisson(30)\n${lines(6, () => SEASON)}; observe(n = 12)\n${lines(100, () => "observe(binomial(n, 1/3) = 8)")}`,
  ],
])("%s is finished", (_, text) => {
  const needed = run(text).share * WORK;
  expect(run(text, Math.ceil(1.02 * needed)).ends).toBe(true);
});

test("a loop whose closed form is too long has an exact mean from its moments", () => {
  const program = "while (sum < 80) { sum += unif(1, 80); draws += 1 }";
  expect(exact(program, "Ex[draws]", { limits: { work: 1_000_000 } })).toBe(`${81n ** 79n}/${80n ** 79n}`);
});
