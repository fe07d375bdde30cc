/** Small models of count data, for the numeric path. Some of their data lie far out in a tail. */

import fc, { type Random } from "fast-check";
import type { Case, Family } from "../../cases/case.js";
import { type Feature, hasFeature } from "../../cases/features.js";
import { COMPARISONS } from "../grammar/conditions.js";
import type { Dice } from "../grammar/dice.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { boundedPrograms } from "./bounded-programs.js";
import { arbitraryOf, family, subjectOf } from "./family.js";
import { growingPrograms } from "./growing-programs.js";
import { networks } from "./networks.js";
import { parametricPrograms } from "./parametric-programs.js";
import { SINGLE_PROGRAMS } from "./single-programs.js";

const NEEDS: readonly Feature[] = [
  ...(["numeric", "observe", "if", "choice", "comparison", "nested-draw", "variable-argument", "division"] as const),
  ...(["bernoulli", "binomial", "geometric", "poisson", "unif", "Ex"] as const),
];

const chance = (dice: Dice): string => dice.pick(["1/2", "1/3", "2/3", "3/4", "1/10", "9/10"]);

function prior(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [5, () => `geometric(${dice.pick(["1/2", "3/4", "4/5", "9/10", "9/10"])})`],
    [2, () => `poisson(${dice.pick(["1/2", "1/2", "1", "2", "5"])})`],
    [2, () => `unif(${dice.between(0, 2)}, ${dice.spread(2, 20)})`],
    [2, () => `binomial(${dice.spread(2, 30)}, ${chance(dice)})`],
    [swarm.permits("negbinomial") && 1, () => `negbinomial(${dice.between(2, 4)}, ${dice.pick(["1/2", "3/4"])})`],
    [swarm.permits("logdist") && 0.5, () => `logdist(${dice.pick(["1/2", "1/10"])})`],
  );
}

/** A draw that depends on the variable. */
function measurement(swarm: Swarm, name: string): string {
  const { dice } = swarm;
  const mayRepeat = swarm.permits("iid");
  return dice.oneOf(
    [4, () => `binomial(${name}, ${chance(dice)})`],
    [4, () => `poisson(${name}${dice.pick(["", " / 2", " / 10", " + 1"])})`],
    [1, () => `binomial(${dice.between(1, 6)}, ${dice.pick([`1 / (${name} + 1)`, `${name} / (${name} + 2)`])})`],
    [1, () => `geometric(1 / (${name} + 1))`],
    [1, () => `unif(0, ${name})`],
    [swarm.permits("product") && 1, () => `bernoulli(${chance(dice)}) * poisson(${name})`],
    [1, () => `binomial(${name}, ${chance(dice)}) + bernoulli(${chance(dice)})`],
    [swarm.permits("negbinomial") && 1, () => `negbinomial(${name}, ${dice.pick(["1/2", "3/4"])})`],
    [
      mayRepeat && 1,
      () =>
        `iid(${dice.pick(["poisson(1/2)", "geometric(2/3)", "bernoulli(1/3)", `bernoulli(1 / ${name})`])}, ${name})`,
    ],
    [mayRepeat && 1, () => `iid(${dice.pick(["unif(0, 2)", "geometric(3/4) + 1", "1 - bernoulli(1/3)"])}, ${name})`],
  );
}

function observation(swarm: Swarm, name: string, draw = measurement(swarm, name)): string {
  const { dice } = swarm;
  const count = dice.chance(0.06) ? dice.spread(5, 60) : dice.pick([0, 0, 1, 1, 2, 3]);
  const relation = dice.chance(0.8) ? "=" : dice.pick(COMPARISONS);
  return dice.chance(0.25) ? `k := ${draw}; observe(k ${relation} ${count})` : `observe(${draw} ${relation} ${count})`;
}

function model(swarm: Swarm): string[] {
  const { dice } = swarm;
  const seen = (name: string) => observation(swarm, name);
  const steps = (step: (index: number) => string) =>
    Array.from({ length: dice.pick([1, 1, 1, 2, 2, 3]) }, (_, index) => step(index));
  const [one, two] = [[`x := ${prior(swarm)}`], [`x := ${prior(swarm)}`, `y := ${prior(swarm)}`]];
  const arrivals = () => dice.pick(["poisson(1/2)", "poisson(2)", "bernoulli(1/2)", "geometric(3/4)", "1"]);
  const thinned = (name: string) => `${name} := binomial(${name}, ${chance(dice)}) + ${arrivals()}`;
  const rare = (name: string) =>
    `observe(${dice.pick([`poisson(${name} / 4)`, `binomial(${name}, 1/3)`])} = [i = ${dice.between(0, 13)}])`;
  const coin = () => `z := bernoulli(${chance(dice)})`;
  return dice.oneOf(
    [3, () => [...one, ...steps(() => seen("x"))]],
    [2, () => [...two, ...steps(() => `{ ${seen("x")} } [${chance(dice)}] { ${seen("y")} }`)]],
    [2, () => [...two, ...steps(() => `if (z = 0) { ${seen("x")}; ${coin()} } else { ${seen("y")}; ${coin()} }`)]],
    [2, () => [...two, "z := unif(0, 4)", ...steps((at) => `if (${at} < z) { ${seen("x")} } else { ${seen("y")} }`)]],
    [1, () => [...one, "z := unif(0, 4)", ...steps((at) => `if (z = ${at}) { x := ${prior(swarm)} }; ${seen("x")}`)]],
    // Enough places for an engine to treat the earlier ones together.
    [
      swarm.permits("for") && 0.5,
      () => [...two, "z := unif(0, 13)", `for i in 0..13 { if (i < z) { ${rare("x")} } else { ${rare("y")} } }`],
    ],
    [1, () => [...two, ...steps(() => `{ k := x } [${chance(dice)}] { k := y }; ${seen("k")}`)]],
    [3, () => [...one, ...steps(() => `${thinned("x")}; ${seen("x")}`)]],
    [1, () => [...two, ...steps(() => `y += binomial(x, 1/3); ${thinned("x")}; ${seen(dice.pick(["x", "y"]))}`)]],
    [swarm.permits("subtraction") && 1, () => [...two, `k := binomial(x, 1/2); x -= k; y += k`, seen("y")]],
    [1, () => [...one, `y := ${measurement(swarm, "x")}`, ...steps(() => seen("y"))]],
    [1, () => [...two, `observe(x ${dice.pick(COMPARISONS)} y + ${dice.between(0, 3)})`, seen("(x + y)")]],
    [
      swarm.permits("query-block") && 1,
      () => [coin(), `query { ${one}; if (z = 1) { ${seen("x")} } else { ${seen("x")} } }`, seen("x")],
    ],
    [
      swarm.permits("query-block") && 1,
      () => [...one, `query { y := ${measurement(swarm, "x")}; observe(y < 3) }`, seen("y")],
    ],
    [swarm.permits("while") && 1, () => [...one, `while (z < ${dice.between(1, 4)}) { ${seen("x")}; z += 1 }`]],
    // The evidence is far below the smallest double.
    [
      swarm.permits("loop") && swarm.permits("large-constant") && 1,
      () => ["x := unif(1, 3)", `loop(${dice.between(40, 60)}) { observe(bernoulli(x / 100000000) = 1) }`],
    ],
  );
}

export const models = family("models", 2, NEEDS, (swarm) => {
  const { dice } = swarm;
  const body = model(swarm).join("; ");
  const names = ["x", "y", "z", "k"].filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  const name = () => dice.pick(["x", ...names]);
  const queries = dice.times(dice.between(1, 2), () =>
    dice.oneOf(
      [4, () => `Ex[${name()}]`],
      [3, () => `Pr[${name()} ${dice.pick(COMPARISONS)} ${dice.pick(["0", "1", "2", "5", name()])}]`],
      [swarm.permits("Var") && 1, () => `Var[${name()}]`],
      [swarm.permits("distribution") && 1, () => `Pr[${name()}]`],
      [swarm.permits("product") && 1, () => `Ex[${name()} * ${name()}]`],
      [swarm.permits("subtraction") && 1, () => `Ex[${name()} - ${dice.pick(["2", name()])}]`],
    ),
  );
  const command = dice.chance(0.2) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [programText(new DraftScope(swarm, names), body)], { queries, command, path: "numeric" });
});

const SOURCES = [
  ...SINGLE_PROGRAMS.filter((own) => own !== parametricPrograms),
  ...[networks, boundedPrograms, boundedPrograms, growingPrograms],
];

/** The programs of other families, drawn for the numeric path alone. */
export const numericPrograms: Family = {
  name: "numeric-programs",
  weight: 3,
  arbitrary(features) {
    if (features && !hasFeature(features, "numeric")) return undefined;
    const sources = SOURCES.flatMap((source) => {
      const arbitrary = source.arbitrary(features);
      return arbitrary ? [{ arbitrary, weight: Math.ceil(source.weight) }] : [];
    });
    const any = fc.oneof(...sources);
    const attempt = (random: Random): Case => {
      const { value } = any.generate(random, undefined);
      return { ...value, inputs: { ...value.inputs, path: "numeric" } };
    };
    return arbitraryOf(attempt, features);
  },
};
