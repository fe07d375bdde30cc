/**
 * The exact solution of a cycle from its solver in doubles. Each round solves for the exact residual, and gains a few
 * dozen bits. Continued fractions then suggest a denominator, and the result is checked in integers.
 */

import { charge, requireWork } from "../../algebra/control/meter.js";
import { abs, bitLength, max, productCost } from "../../algebra/numbers/integers.js";
import type { CycleSolver } from "./cycle.js";
import { times, type WholeSystem, type WholeVector } from "./whole-system.js";

const BITS_PER_ROUND = 44;
const LEAST_GAIN = 8;
const TOLERANCE = 1e-13;

/** Nothing if the cycle leaks too slowly for doubles. */
export function byLifting(
  system: WholeSystem,
  inDoubles: () => CycleSolver,
  inflow: readonly bigint[],
): WholeVector | undefined {
  const size = inflow.length;
  const workPerRound = 3 * size + system.targets.reduce((sum, { length }) => sum + length, 0) / 2;
  // A solution seldom has fewer bits than half the states.
  requireWork((workPerRound * size) / BITS_PER_ROUND);
  const solver = inDoubles();
  // Throughout, `known M + residual = inflow * 2^shift`.
  let [known, residual, shift] = [inflow.map(() => 0n), inflow, 0];
  let [precision, nextTry] = [-Infinity, 64];
  for (;;) {
    const length = bitLength(residual.reduce((most, own) => max(most, abs(own)), 0n));
    if (length === 0) return { numerators: known, denominator: 1n << BigInt(shift) };
    charge(workPerRound * (1 + length / 1000) + (size * shift) / 2000);
    const dropped = Math.max(0, length - 60);
    const scaled = residual.map((own) => Number(own >> BigInt(dropped)) / Number(system.denominator));
    const step = solver.solve(scaled, TOLERANCE);
    const magnitude = Math.ceil(Math.log2(step.reduce((most, own) => Math.max(most, Math.abs(own)), 0)));
    if (!Number.isFinite(magnitude) || shift - dropped - magnitude < precision + LEAST_GAIN) return undefined;
    precision = shift - dropped - magnitude;
    if (precision >= nextTry) {
      const solution = reconstructed(known, shift, precision - 2);
      if (solution && solves(solution, system, inflow)) return solution;
      nextTry = 1.4 * precision;
    }
    const excess = dropped + magnitude - BITS_PER_ROUND;
    const [raised, widened] = [BigInt(Math.max(0, excess)), BigInt(Math.max(0, -excess))];
    const whole = step.map((own) => BigInt(Math.round(own * 2 ** (BITS_PER_ROUND - magnitude))) << raised);
    const taken = times(whole, system);
    residual = residual.map((own, state) => (own << widened) - taken[state]);
    known = known.map((own, state) => (own << widened) + whole[state]);
    shift += Number(widened);
  }
}

function solves({ numerators, denominator }: WholeVector, system: WholeSystem, inflow: readonly bigint[]): boolean {
  return times(numerators, system).every((entry, state) => entry === inflow[state] * denominator);
}

/** Fractions with a short common denominator that are within `2^-precision` of each `known / 2^shift`. */
function reconstructed(known: readonly bigint[], shift: number, precision: number): WholeVector | undefined {
  const [unit, longest] = [1n << BigInt(shift), 1n << BigInt(Math.floor(precision / 2) - 4)];
  const error = 1n << BigInt(Math.max(0, shift - precision));
  const words = shift / 64;
  let denominator = 1n;
  for (const entry of known) {
    charge(2 + productCost(words, words));
    // Euclid's algorithm, in which `rest` is `entry * denominator * factor` modulo the unit, up to its sign.
    let [previous, rest, lastFactor, factor] = [unit, (entry * denominator) & (unit - 1n), 0n, denominator];
    while (rest > error * factor) {
      charge(2 + words / 12);
      const quotient = previous / rest;
      [previous, rest, lastFactor, factor] = [rest, previous - quotient * rest, factor, lastFactor + quotient * factor];
      if (factor > longest) return undefined;
    }
    denominator = factor;
  }
  return { numerators: known.map((entry) => (entry * denominator + unit / 2n) >> BigInt(shift)), denominator };
}
