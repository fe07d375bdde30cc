import type { Distribution } from "../../../src/language/index.js";
import type { Feature } from "../../cases/features.js";
import type { Option } from "./dice.js";
import { constant, finiteVariable, moderateProbability, natural, probability, rate } from "./numbers.js";
import type { DraftScope } from "./scope.js";
import { finiteSeries, infiniteSeries } from "./series.js";
import { difference, isSmall, literal, type Operand, product, sum, term } from "./term.js";

const WEIGHTS = [
  ["1/2", "1/2"],
  ["1/3", "2/3"],
  ["0.9", "0.1"],
  ["1", "0"],
  ["1/2", "1/3", "1/6"],
  ["1/4", "0", "3/4"],
  ["0.2", "0.5", "0.3"],
  ["1/7", "2/7", "3/7", "1/7"],
  ["1/16", "1/2", "1/8", "1/4", "1/16"],
];

interface Maker {
  readonly weight: (scope: DraftScope) => number | false;
  readonly make: (scope: DraftScope) => Operand;
  /** Whether it adds up a number of trials, which makes it too wide for a summand of `iid`. */
  readonly isSum?: true;
}

/** Some draw is needed even where none is switched on. */
const fallback = (feature: Feature) => (scope: DraftScope) =>
  scope.swarm.permits(feature) && (scope.has(feature) ? 3 : 0.1);
const finite = (feature: Feature, weight: number) => (scope: DraftScope) => scope.has(feature) && weight;
const infinite = (feature: Feature, weight: number) => (scope: DraftScope) =>
  scope.swarm.infiniteDraws > 0 && scope.has(feature) && weight;

const MAKERS: Readonly<Record<Distribution | "categorical" | "pgf" | "iid", Maker>> = {
  bernoulli: { weight: fallback("bernoulli"), make: bernoulli },
  unif: { weight: fallback("unif"), make: uniform },
  categorical: { weight: finite("categorical", 2), make: categorical },
  geometric: { weight: infinite("geometric", 4), make: geometric },
  poisson: { weight: infinite("poisson", 4), make: poisson },
  logdist: {
    weight: infinite("logdist", 3),
    make: (scope) => unbounded(scope, `logdist(${moderateProbability(scope.swarm)})`, 1),
  },
  pgf: { weight: finite("pgf", 3), make: (scope) => given(scope, (series) => `sample_pgf(${series}, s)`) },
  binomial: { weight: finite("binomial", 3), make: binomial, isSum: true },
  negbinomial: {
    weight: infinite("negbinomial", 3),
    make: (scope) => unbounded(scope, `negbinomial(${count(scope, 4).text}, ${moderateProbability(scope.swarm)})`),
  },
  iid: { weight: finite("iid", 4), make: iid, isSum: true },
};

/** A draw from one of the enabled distributions, or a constant if there is none. */
export function draw(scope: DraftScope, makers: readonly Maker[] = Object.values(MAKERS)): Operand {
  return scope.dice.oneOf(
    [0.001, () => literal(scope.dice.between(1, 3))],
    ...makers.map(({ weight, make }): Option<Operand> => [weight(scope), () => make(scope)]),
  );
}

function unbounded(scope: DraftScope, text: string, low = 0): Operand {
  scope.swarm.infiniteDraws--;
  return term(text, low, 5, false);
}

function bernoulli(scope: DraftScope): Operand {
  return term(`bernoulli(${probability(scope)})`, 0, 1);
}

function uniform(scope: DraftScope): Operand {
  const { swarm, dice } = scope;
  const source = scope.has("variable-argument") && dice.chance(0.3) && finiteVariable(scope);
  const wide = scope.has("large-constant") && !scope.repeated && dice.chance(0.15);
  const width = wide ? dice.spread(7, 30) : dice.pick([0, 1, 1, 2, 2, 3, 3, 4, 5, 6]);
  if (source) {
    const low = dice.pick([literal(0), source]);
    return term(`unif(${low.text}, ${source.text} + ${width})`, low.low, source.high + width, source.finite);
  }
  const low = dice.chance(0.5) ? 0 : natural(swarm);
  return term(`unif(${low}, ${constant(swarm, low + width).text})`, low, low + width);
}

function categorical(scope: DraftScope): Operand {
  const { swarm, dice } = scope;
  const p = dice.chance(0.3) && probability(scope);
  const weights = p ? [p, `(1 - ${p})`] : dice.pick(WEIGHTS);
  const value = () =>
    (scope.has("variable-argument") && dice.chance(0.2) && scope.variable()) || literal(natural(swarm));
  const values = weights.map(value);
  return term(
    `(${values.map(({ text }, index) => `${text} : ${weights[index]}`).join(" + ")})`,
    Math.min(...values.map(({ low }) => low)),
    Math.max(...values.map(({ high }) => high)),
    values.every(({ finite }) => finite),
  );
}

function geometric(scope: DraftScope): Operand {
  const { swarm, dice } = scope;
  const source = scope.has("variable-argument") && dice.chance(0.15) && finiteVariable(scope);
  const p = dice.oneOf(
    [12, () => moderateProbability(swarm)],
    [1, () => dice.pick(["1", "9/10", "1/10", "1/6", "99/100"])],
  );
  return unbounded(scope, `geometric(${source ? `(${source.text} + 1)/(${source.text} + 2)` : p})`);
}

function poisson(scope: DraftScope): Operand {
  const source = scope.has("variable-argument") && scope.dice.chance(0.3) && scope.variable(isSmall);
  return unbounded(scope, `poisson(${source ? `${source.text} * ` : ""}${rate(scope.swarm)})`);
}

function given(scope: DraftScope, spell: (series: string) => string): Operand {
  const { swarm, dice } = scope;
  const isInfinite = swarm.infiniteDraws > 0 && dice.chance(0.6);
  const series = isInfinite ? infiniteSeries(swarm, "s") : finiteSeries(swarm, "s", 12);
  return { ...series, text: spell(series.text) };
}

/** A number of trials, of about `most` at most. A difference may be negative, and then counts as 0. */
function count(scope: DraftScope, most: number): Operand {
  const { swarm, dice } = scope;
  const fits = (x: Operand) => x.high > 0 && x.high <= Math.min(most, 12);
  const source = dice.chance(0.7) && scope.has("variable-argument") && scope.variable(fits);
  if (!source) return constant(swarm, natural(swarm, scope.repeated ? 2 : most) + (dice.chance(0.9) ? 1 : 0));
  return dice.oneOf(
    [8, () => source],
    [1, () => sum(source, literal(dice.between(1, 2)))],
    [1, () => product(literal(2), source)],
    [scope.has("subtraction") && 1, () => difference(source, literal(dice.between(1, 2)))],
    [1, () => sum(source, scope.variable(fits) ?? source)],
  );
}

function binomial(scope: DraftScope): Operand {
  const trials = count(scope, 40);
  return term(`binomial(${trials.text}, ${probability(scope)})`, 0, Math.max(0, trials.high), trials.finite);
}

function twice(summand: Operand): Operand {
  return { ...sum(summand, summand), text: `iid(${summand.text}, 2)` };
}

function iid(scope: DraftScope): Operand {
  const { swarm, dice } = scope;

  const simple = () => {
    const drawn = draw(
      scope,
      Object.values(MAKERS).filter(({ isSum }) => !isSum),
    );
    // Without a draw, a summand would be read as a generating function.
    return drawn.text.includes("(") && drawn.high <= 12 ? drawn : bernoulli(scope);
  };
  const summand = dice.oneOf(
    [6, simple],
    [3, () => sum(simple(), literal(dice.between(1, 3)))],
    [1, () => product(literal(dice.between(2, 3)), simple())],
    [scope.has("subtraction") && 1, () => difference(simple(), literal(1))],
    [scope.has("binomial") && 1, () => term(`binomial(2, ${moderateProbability(swarm)})`, 0, 2)],
    [0.5, () => twice(simple())],
    [scope.has("pgf") && 3, () => given(scope, (series) => series)],
  );
  const times = count(scope, Math.ceil(24 / Math.max(1, summand.high)));
  const total = product(summand, { ...times, low: Math.max(0, times.low), high: Math.max(0, times.high) });
  return { ...total, text: `iid(${summand.text}, ${times.text})` };
}
