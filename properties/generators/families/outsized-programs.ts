/** Programs in which one count is far above the usual: of variables, levels, arguments, terms, rounds or queries. */
import type { Feature } from "../../cases/features.js";
import type { Subject } from "../../cases/subject.js";
import type { Option } from "../grammar/dice.js";
import { commonProbability } from "../grammar/numbers.js";
import { DraftScope, type Swarm } from "../grammar/scope.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

interface Outsized {
  readonly body: string;
  readonly names?: readonly string[];
  readonly prior?: string;
  readonly queries?: readonly string[];
}

/** Four states, in which `x` and `y` differ. */
const START = "{ x := 1 } [1/3] { x := 2 }; { y := 3 } [1/4] { skip }";

const numbered = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Each reads the one before, so that every variable bears on the last. */
function manyVariables({ dice }: Swarm): Outsized {
  const names = ["x", "y", ...numbered(dice.spread(3, 40), (index) => `v${index}`)];
  const steps = names.slice(2).map((name, index) => `${name} := ${names[index + 1]} + ${dice.pick(["1", "2", "x"])}`);
  return { names, body: [START, ...steps, `y := ${names.at(-1)}`].join("; ") };
}

/** Independent variables whose joint table is large, and then one statement or query that reads them all. */
function manyFactors(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const names = ["x", "y", "z"];
  const sum = () => {
    const terms = [...names, dice.pick(["1", "x", "[y > 2]"])].map((name) =>
      dice.pick([name, name, `(${name} - 2)`, `2 * ${name}`]),
    );
    return terms.reduce((left, right) => `${left} ${dice.pick(["+", "+", "+", "-"])} ${right}`);
  };
  const test = () =>
    dice.pick([`${sum()} > ${dice.between(4, 14)}`, "x < 5 & y - 3 + z < 4 & z > 0", "x = 1 || y = z || z > 5"]);
  const start = names.map((name) => `${name} := unif(0, 7)`).join("; ");
  const use = dice.pick([
    `y := ${sum()}; x := 0; z := 0`,
    `observe(${test()})`,
    `if (${test()}) { y := 8 }`,
    "skip",
    "observe(x != 1)",
    "{ abort } [1/3] { skip }",
  ]);
  const asked = dice.pick([
    `Ex[${sum()}]`,
    `Ex[x + y + z + ${dice.pick(["1/2", "x * y"])}]`,
    `Var[${sum()}]`,
    `Pr[${test()}]`,
  ]);
  return { names, body: `${start}; ${use}`, queries: [asked] };
}

/** Some runs leave at each level, with a value of their own. */
function manyLevels(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const depth = dice.spread(4, 16);
  const kinds = (["if", "choice"] as const).filter((kind) => swarm.permits(kind));
  const used = dice.chance(0.7) ? [dice.pick(kinds)] : kinds;
  const level = (index: number): string => {
    if (index === depth) return `y := ${depth + 1}`;
    const [inner, exit] = [`{ ${level(index + 1)} }`, `{ y := ${index + 1} }`];
    if (dice.pick(used) === "choice") return dice.chance(0.5) ? `${inner} [4/5] ${exit}` : `${exit} [1/5] ${inner}`;
    return dice.chance(0.5) ? `if (x > ${index}) ${inner} else ${exit}` : `if (x <= ${index}) ${exit} else ${inner}`;
  };
  return { body: `x := unif(0, ${depth}); ${level(0)}` };
}

function manyArguments(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const formals = numbered(dice.spread(3, 10), (index) => `a${index}`);
  const result = formals.map((name, index) => `${index + 1} * ${name}`).join(" + ");
  swarm.definitions.push(`fun f := { ${formals.map((name) => `nat ${name}`).join("; ")}; return ${result} }`);
  return { body: `${START}; y := f(${formals.map(() => dice.pick(["x", "y", "1", "x + 2"])).join(", ")})` };
}

function manyFunctions(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const count = dice.spread(3, 16);
  for (let index = 0; index < count; index++) {
    const inner = index === 0 ? "i" : `f${index - 1}(i)`;
    const step = dice.chance(2 / count) ? `{ j += 1 } [${commonProbability(dice)}] { skip }` : "j += 1";
    swarm.definitions.push(`fun f${index} := { nat i; nat j; j := ${inner}; ${step}; return j }`);
  }
  return { body: `${START}; y := f${count - 1}(x)` };
}

function manyTerms(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const count = dice.spread(6, 40);
  const sum = () => dice.times(count, () => dice.pick(["x", "y", "1", "2 * x"])).join(" + ");
  const nest = () =>
    dice.times(count, () => dice.pick(["x", "y", "2"])).reduce((inner, term) => `${term} + (${inner})`);
  const cases = () => numbered(count, (index) => `x = ${2 * index + dice.between(0, 1)}`).join(" || ");
  const body = dice.oneOf(
    [2, () => `${START}; y := ${sum()}`],
    [1, () => `${START}; y := ${nest()}`],
    [swarm.permits("connective") && 1, () => `x := unif(0, ${2 * count}); if (${cases()}) { y := 1 }`],
  );
  return { body };
}

/** Unequal weights of sum 1, as texts. */
function weights({ dice }: Swarm, count: number): string[] {
  const shares = dice.times(count, () => dice.between(1, 4));
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => `${share}/${total}`);
}

function manyOutcomes(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const masses = weights(swarm, dice.spread(5, 40));
  const stride = dice.pick([1, 1, 3, 17]);
  const polynomial = (name: string) => masses.map((mass, index) => `${mass}*${name}^${stride * index}`).join(" + ");
  return dice.oneOf<Outsized>(
    [2, () => ({ body: `x := ${masses.map((mass, index) => `${stride * index} : ${mass}`).join(" + ")}` })],
    [swarm.permits("pgf") && 1, () => ({ body: `x := sample_pgf(${polynomial("s")}, s)` })],
    [swarm.permits("prior") && 1, () => ({ prior: polynomial("x"), body: "y := x + 1" })],
  );
}

function manyRounds(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const [rounds, p] = [dice.spread(16, 150), commonProbability(dice)];
  const loops = swarm.permits("while");
  const body = dice.oneOf(
    [1, () => `x := iid(bernoulli(${p}), ${rounds})`],
    [1, () => `x := binomial(${rounds}, ${p})`],
    [swarm.permits("negbinomial") && 0.3, () => `x := negbinomial(${rounds >> 3}, 4/5)`],
    [1, () => `loop(${rounds}) { { x := 1 - x } [${p}] { skip } }`],
    // The weight of the one surviving run grows long.
    [
      swarm.permits("observe") && 0.5,
      () =>
        `{ loop(${rounds >> 1}) { observe(bernoulli(1 - 1/10^9) = 1) }; x += 1; y := x + 1; x += y } [${p}] { skip }`,
    ],
    [loops && 1.5, () => `{ y := 1 } [${p}] { skip }; while (x < ${2 * rounds}) { x += 1; y += 2 }`],
    [loops && 1, () => `x := ${rounds} + bernoulli(${p}); while (x > 0) { x -= 1; y += 1 }`],
  );
  return { body };
}

/** Long rows of like statements, which an engine may join. */
function manyCoins(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const coin = () => `bernoulli(${dice.pick(["1/2", "2/3", "0.9", "3/10"])})`;
  const observed = (isStored: boolean) =>
    numbered(dice.between(8, 14), () => {
      const side = dice.between(0, 1);
      return isStored ? `y := ${coin()}; observe(y = ${side})` : `observe(${coin()} = ${side})`;
    }).join("; ");
  const [count, added] = [dice.between(16, 20), `x += ${dice.pick([coin(), "unif(0, 1)"])}`];
  const body = dice.oneOf(
    [swarm.permits("observe") && 2, () => `{ ${observed(dice.chance(0.5))}; x := 1 } [999/1000] { x := 2 }`],
    [1, () => `${START}; ${numbered(count, () => added).join("; ")}`],
    [swarm.permits("loop") && 1, () => `${START}; loop(${count}) { ${added} }; ${added}`],
  );
  return { body };
}

/** Many questions at once, or moments of a high order. */
function manyQuestions(swarm: Swarm): Outsized {
  const { dice } = swarm;
  const body = dice.oneOf(
    [2, () => START],
    [swarm.permits("geometric") && 2, () => "x := geometric(2/3); y := x + 1"],
    [swarm.permits("poisson") && 1, () => "x := poisson(3/2); y := 2 * x"],
    [swarm.permits("while") && 2, () => "y := 1; while (y = 1) { { y := 2 } [2/3] { x += 1 } }"],
  );
  const moment = () =>
    `${dice.pick(["Ex", "Ex", "Var"])}[${dice.pick([`x^${dice.between(2, 6)}`, `x^${dice.between(1, 3)} * y^${dice.between(1, 2)}`])}]`;
  const many = () => numbered(dice.spread(5, 24), (index) => `Pr[x + y = ${index}]`);
  return { body, queries: dice.chance(0.3) ? many() : dice.times(2, moment) };
}

export const outsizedPrograms = family("outsized-programs", 18, ["choice"], (swarm): Subject => {
  const offer = (weight: number, make: (swarm: Swarm) => Outsized, ...needs: Feature[]): Option<Outsized> => [
    needs.every((feature) => swarm.permits(feature)) && weight,
    () => make(swarm),
  ];
  const {
    names = ["x", "y"],
    prior = "1",
    body,
    queries,
  } = swarm.dice.oneOf(
    offer(1, manyVariables),
    offer(0.4, manyFactors, "unif", "Ex"),
    offer(1.5, manyLevels, "unif"),
    offer(1, manyArguments, "function"),
    offer(1, manyFunctions, "function"),
    offer(1, manyTerms),
    offer(1, manyOutcomes, "categorical"),
    offer(1.5, manyRounds),
    offer(0.7, manyCoins, "bernoulli"),
    offer(1.5, manyQuestions, "Ex"),
  );
  const scope = new DraftScope(swarm, names);
  for (const name of ["x", "y"]) scope.set(name, { low: 0, high: 12, finite: false });
  return questioned({ scope, prior, body }, queries);
});
