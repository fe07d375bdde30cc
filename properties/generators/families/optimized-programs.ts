import type { Subject } from "../../cases/subject.js";
import { commonProbability } from "../grammar/numbers.js";
import type { Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** The parameter is a count, or the objective grows without bound, or its best value is irrational. */
function unusual(swarm: Swarm): Subject {
  const { dice } = swarm;
  const [parameter, value, bodies] = dice.oneOf<[string, string, string[]]>(
    [
      swarm.permits("nparam") && 2,
      () => [
        "nparam n",
        "2",
        [
          "x := binomial(n, 1/3)",
          "x := binomial(3, 1/(n + 1))",
          "x := binomial(2, n/4)",
          "x := poisson(n)",
          "{ x := 1 } [n/5] { x := 1 }",
          "{ x := 2 } [n/5] { x := 2; observe(false) }",
        ],
      ],
    ],
    [
      3,
      () => [
        "rparam p",
        "2/7",
        [
          "x := geometric(p)",
          "x := poisson(p)",
          "y := logdist(p); x := bernoulli(p)",
          "x := poisson(2*p); observe(x < 3)",
          "x := binomial(3, p) + bernoulli(p*p)",
          "x := binomial(4, p); observe(x != 3)",
          // Two irrational values tie.
          "x := binomial(2, 3*p*(1 - p))",
          "x := binomial(2, p^3 + p)",
        ],
      ],
    ],
  );
  const name = parameter.slice(-1);
  const goal = dice.pick(["x", "x = 1", "x = 1", "x = 2", "x - x*x", `x - ${name}`, `x * ${name}`]);
  return subjectOf(swarm, [`nat x; nat y; ${parameter}; ${dice.pick(bodies)}`], {
    queries: [`Opt[${goal}, ${name}, ${dice.pick(["MAX", "MIN"])}]`],
    parameters: `${name} = ${value}`,
  });
}

/** Programs with an `Opt` query, some with a second parameter that stays symbolic. The best value may lie inside, or at an end. */
export const optimizedPrograms = family("optimized-programs", 6, ["rparam", "Opt"], (swarm) => {
  const { dice } = swarm;
  if (dice.chance(0.25)) return unusual(swarm);
  const hasSecond = dice.chance(0.35);
  const p = () =>
    dice.pick(hasSecond ? ["q", "q", "1 - q", "p * q", "p"] : ["p", "p", "1 - p", "p/2", commonProbability(dice)]);
  const step = () =>
    dice.oneOf(
      [2, () => `x += bernoulli(${p()})`],
      [2, () => `{ x += ${dice.between(1, 2)} } [${p()}] { y += 1 }`],
      [1, () => `if (x = ${dice.between(0, 2)}) { y += bernoulli(${p()}) }`],
      [swarm.has("observe") && 1, () => `if (x > ${dice.between(0, 1)}) { observe(bernoulli(1/2) = 1) }`],
    );
  const body = [
    `x := binomial(${dice.pick([1, 2, 2, 3])}, p)`,
    ...dice.times(dice.between(Number(hasSecond), 2), step),
  ].join("; ");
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
    "x * (x - 2)",
  ]);
  return subjectOf(swarm, [`nat x; nat y; rparam p; ${hasSecond ? "rparam q; " : ""}${body}`], {
    queries: [`Opt[${goal}, p, ${dice.pick(["MAX", "MIN"])}]`],
    parameters: `p = ${dice.between(1, 10)}/11${hasSecond ? ", q = 3/13" : ""}`,
  });
});
