import type { Dice } from "./dice.js";
import type { DraftScope, Swarm } from "./scope.js";
import { type Extent, isSmall, literal, type Operand } from "./term.js";

/** Where tables, bytes, words and doubles end. */
const EDGES = [16, 32, 64, 100, 128, 256, 1000, 1024, 65536, 10 ** 6, 2 ** 24, 2 ** 31, 2 ** 32, 10 ** 12, 2 ** 50];
const COMMON = ["1/2", "1/2", "1/3", "2/3", "1/4", "3/4", "1/5", "2/5", "3/5", "4/5"];

export function large(dice: Dice): number {
  return dice.oneOf(
    [2, () => dice.spread(13, 130)],
    [1, () => dice.spread(100, 5000)],
    [0.7, () => dice.spread(5000, 2 ** 50)],
    [2, () => dice.pick(EDGES) + dice.between(-1, 1)],
  );
}

/** Mostly small. Never above `limit`. */
export function natural(swarm: Swarm, most = swarm.largest): number {
  const { dice } = swarm;
  const limit = Math.min(most, swarm.largest);
  const value = dice.oneOf(
    [10, () => dice.between(0, 3)],
    [3, () => dice.between(4, 12)],
    [swarm.has("large-constant") && 5, () => large(dice)],
  );
  return value <= limit ? value : dice.spread(1, limit);
}

/** A number that is written out or, now and then, declared as a constant. */
export function constant(swarm: Swarm, value: number): Operand {
  return { ...literal(value), text: named(swarm, String(value)) };
}

function named(swarm: Swarm, text: string): string {
  if (!swarm.has("const") || !swarm.dice.chance(0.3)) return text;
  const name = `K${swarm.definitions.length}`;
  swarm.definitions.push(`const ${name} := ${text}`);
  return name;
}

/** A value that splits the extent, or lies just beside it. */
export function near(swarm: Swarm, { low, high }: Extent): number {
  const { dice } = swarm;
  if (high > 2 ** 52) return natural(swarm);
  const from = Math.max(0, Math.floor(low));
  const to = Math.max(from, Math.floor(high));
  return dice.oneOf(
    [8, () => from + dice.between(0, Math.min(to - from, 3))],
    [4, () => dice.between(from, to)],
    [2, () => to + dice.between(0, 1)],
    [1, () => natural(swarm, 300)],
  );
}

export function modulus(swarm: Swarm): number {
  const { dice } = swarm;
  return dice.oneOf([8, () => 2], [5, () => 3], [4, () => dice.between(4, 7)], [1, () => dice.spread(1, 17)]);
}

/** A plain fraction from 1/5 to 4/5. */
export function commonProbability(dice: Dice): string {
  return dice.pick(COMMON);
}

function fraction(dice: Dice, largest: number): string {
  const denominator = dice.spread(3, largest);
  return `${dice.between(1, denominator - 1)}/${denominator}`;
}

/** Strictly between 0 and 1, and far enough from both that a geometric tail is short. */
export function moderateProbability(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [10, () => named(swarm, `(${commonProbability(dice)})`)],
    [2, () => `(${dice.between(2, 6)}/7)`],
    [1, () => `0.${dice.between(3, 9)}`],
    [swarm.symbolic && swarm.permits("rparam") && 14, () => symbolicProbability(swarm)],
    [swarm.symbolic && swarm.permits("nparam") && 1, () => `(1/(${parameter(swarm, "n")} + 1))`],
  );
}

/** One that a double cannot hold, or can hardly tell from 0 or 1. */
export function extremeProbability(dice: Dice): string {
  const tiny = () => `1/${10n ** BigInt(dice.between(2, 30))}`;
  return dice.oneOf(
    [4, () => `(${fraction(dice, dice.pick([100, 1100, 10 ** 7]))})`],
    [2, () => `(${tiny()})`],
    [1, () => `(1 - ${tiny()})`],
  );
}

/** Any constant probability, the ends and nearly impossible events included. */
export function constantProbability(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [14, () => moderateProbability(swarm)],
    [3, () => `(${fraction(dice, 13)})`],
    [1, () => dice.pick(["0", "1"])],
    [1, () => dice.pick(["0.1", "0.05", "0.125", "0.99", "0.001", "0.333", "0.9999"])],
    [swarm.has("large-constant") && 4, () => extremeProbability(dice)],
  );
}

/** In [0, 1] in every state. */
export function probability(scope: DraftScope): string {
  const { dice, swarm } = scope;
  const source = scope.has("variable-argument") && dice.chance(0.2) && finiteVariable(scope);
  if (!source) return constantProbability(swarm);
  const x = source.text;
  return dice.pick([`(1/(${x} + 1))`, `(${x}/(${x} + 2))`, `((${x} % 3)/2)`, `(1/2^${x})`]);
}

export function finiteVariable(scope: DraftScope): Operand | undefined {
  return scope.variable((candidate) => isSmall(candidate) && (candidate.finite || scope.swarm.wild));
}

export function rate(swarm: Swarm): string {
  const { dice } = swarm;
  return dice.oneOf(
    [8, () => dice.pick(["1", "2", "3", "1/2", "3/2", "1/3", "0.1"])],
    [1, () => dice.pick(["0", "6", "10", "7/3"])],
    [swarm.symbolic && swarm.permits("rparam") && 5, () => parameter(swarm, "p")],
    [swarm.symbolic && swarm.permits("nparam") && 5, () => parameter(swarm, "n")],
  );
}

function symbolicProbability(swarm: Swarm): string {
  const p = () => parameter(swarm, "p");
  return swarm.dice.oneOf(
    [8, p],
    [5, () => parameter(swarm, "q")],
    [2, () => `(1 - ${p()})`],
    [1, () => `((1 + ${p()})/2)`],
    [1, () => `(1 - ${p()} * ${parameter(swarm, "q")})`],
  );
}

function parameter(swarm: Swarm, name: "p" | "q" | "n"): string {
  const { dice, parameters } = swarm;
  const values = name === "n" ? ["1", "2", "3"] : ["1/3", "2/3", "2/5", "3/5", "3/7", "5/7", "3/4", "7/11"];
  if (!parameters.has(name)) parameters.set(name, dice.pick(values));
  return name;
}
