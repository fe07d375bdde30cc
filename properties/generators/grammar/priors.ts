import type { DraftScope } from "./scope.js";
import { finiteSeries, infiniteSeries } from "./series.js";

/** A prior within the variables' ranges. The scope learns where it puts them. */
export function prior(scope: DraftScope): string {
  const { dice } = scope;
  return dice.oneOf(
    [8, () => independent(scope)],
    [2, () => mixture(scope)],
    [1, () => correlated(scope)],
    [2, () => `${dice.pick(["1/2", "2/3", "9/10"])} * ${independent(scope)}`],
  );
}

function marginal(scope: DraftScope, name: string): string {
  const { swarm, dice } = scope;
  const upper = scope.ranges.get(name)?.upper;
  const infinite = upper === undefined && swarm.infiniteDraws > 0 && scope.has("infinite-prior") && dice.chance(0.6);
  const series = infinite ? infiniteSeries(swarm, name) : finiteSeries(swarm, name, upper ?? 300);
  scope.set(name, series);
  return series.text;
}

function independent(scope: DraftScope): string {
  const names = scope.names.filter((_, index) => index === 0 || (index < 3 && scope.dice.chance(0.5)));
  return names.map((name) => marginal(scope, name)).join(" * ");
}

function mixture(scope: DraftScope): string {
  const [first, second] = scope.branches(
    () => independent(scope),
    () => marginal(scope, scope.dice.pick(scope.names)),
  );
  return `1/4 * ${first} + 3/4 * ${second}`;
}

function correlated(scope: DraftScope): string {
  const names = scope.names.filter((name) => !scope.ranges.has(name)).slice(0, 2);
  if (names.length < 2) return independent(scope);
  const monomial = `(${names.join("*")})`;
  const { swarm } = scope;
  const series =
    swarm.infiniteDraws > 0 && scope.has("infinite-prior")
      ? infiniteSeries(swarm, monomial)
      : finiteSeries(swarm, monomial, 5);
  for (const name of names) scope.set(name, series);
  return series.text;
}
