import { commonProbability } from "../grammar/numbers.js";
import { family, subjectOf } from "./family.js";

/** Finite programs with one parameter and an `Opt` query. The best value may lie inside, or at an end. */
export const optimizedPrograms = family("optimized-programs", 1.5, ["rparam", "Opt"], (swarm) => {
  const { dice } = swarm;
  const p = () => dice.pick(["p", "p", "1 - p", "p/2", commonProbability(dice)]);
  const step = () =>
    dice.oneOf(
      [2, () => `x += bernoulli(${p()})`],
      [2, () => `{ x += ${dice.between(1, 2)} } [${p()}] { y += 1 }`],
      [1, () => `if (x = ${dice.between(0, 2)}) { y += bernoulli(${p()}) }`],
      [swarm.has("observe") && 1, () => `if (x > ${dice.between(0, 1)}) { observe(bernoulli(1/2) = 1) }`],
    );
  const body = [`x := binomial(${dice.between(1, 3)}, p)`, ...dice.times(dice.between(0, 2), step)].join("; ");
  const goal = dice.pick([
    `x = ${dice.between(0, 2)}`,
    "x = 1",
    "x = y",
    "x % 2 = 1",
    "x % 2 = 0",
    "x != 1",
    "x",
    "x * y",
    "(x - 1)^2",
  ]);
  return subjectOf(swarm, [`nat x; nat y; rparam p; ${body}`], {
    queries: [`Opt[${goal}, p, ${dice.pick(["MAX", "MIN"])}]`],
    parameters: `p = ${dice.between(1, 10)}/11`,
  });
});
