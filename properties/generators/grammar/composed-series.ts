/** Generating functions that are built from each other, so that their signs do not show at a glance. */
import type { Swarm } from "./scope.js";

/** It has mass 1. `share` gives a number strictly between 0 and 1. */
export function composedSeries(swarm: Swarm, s: string, depth: number, share: () => string): string {
  const { dice } = swarm;
  if (depth === 0) return dice.pick([s, s, s, `${s}^2`, `((1 + ${s})/2)`]);
  const inner = (below = dice.between(0, depth - 1)) => composedSeries(swarm, s, below, share);
  const [g, a] = [inner(depth - 1), share()];
  const isIrrational = swarm.permits("irrational-series") && !/exp|log|sqrt|\^\(/.test(g);
  const text = dice.oneOf(
    [2, () => `${a}*${g} + (1 - ${a})*${inner()}`],
    [1, () => `1 - ${a}*(1 - ${g})`],
    [2, () => `${g}*${inner()}`],
    [1, () => `${g}^${dice.between(2, 3)}`],
    [2, () => `(1 - ${a})/(1 - ${a}*${g})`],
    [1, () => dice.pick([`(2 - ${g})^(-1)`, `-2/(${g} - 3)`, `2/((2 - ${g})*(3 - ${g}))`, `4/(3 - ${g})^2`])],
    [isIrrational && 2, () => dice.pick([`exp(${a}*(${g} - 1))`, `exp(-${a})*exp(${a}*${g})`, `2^(${g} - 1)`])],
    [isIrrational && 1, () => dice.pick([`(2 - ${g})^(-1/2)`, `1/sqrt(2 - ${g})`, `2 - (8 - 7*${g})^(1/3)`])],
    [isIrrational && 1, () => dice.pick([`2 - sqrt(4 - 3*${g})`, `-log(1 - ${g}/2)/log(2)`])],
  );
  return `(${text})`;
}
