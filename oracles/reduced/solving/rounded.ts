/** The flow of mass and reward through a chain in floating point, once rounded down and once up. */
import type Fraction from "fraction.js";
import { dyadic } from "../../numbers/fractions.js";
import type { ReducedChain } from "../building/chain.js";
import { DoubleSums, TINY, UNIT } from "../building/weights.js";
import { componentsOf, forEachComponent } from "./components.js";
import type { Arrival } from "./endings.js";
import { systemOf } from "./system.js";
import { type Allowance, type Bounds, visitsIn } from "./visits.js";

const BITS = new DataView(new ArrayBuffer(8));

/** The double is 0, or positive and normal. */
function fractionOf(double: number): Fraction {
  if (double === 0) return dyadic(0n, 0);
  BITS.setFloat64(0, double);
  const bits = BITS.getBigUint64(0);
  return dyadic(BigInt.asUintN(52, bits) | (1n << 52n), Number(bits >> 52n) - 1075);
}

/** Side 0 is a lower bound of a number that was computed with this relative error, and side 1 an upper one. */
function outward(side: number, value: number, error: number): number {
  if (side === 1) return Math.max(value * (1 + error), TINY);
  return value < TINY ? 0 : Math.min(value * (1 - error), 1 / TINY);
}

/** `(c + reward)^power - c^power`, summed over runs whose powers `c^0` and `c^1` sum to `mass` and `first`. */
function gain(power: number, reward: number, mass: number, first: number): number {
  if (power === 0 || reward === 0) return 0;
  return power === 1 ? reward * mass : reward * (2 * first + reward * mass);
}

export function flowRounded(chain: ReducedChain<number>, allowance: Allowance): Arrival[] {
  const { firstEdge, firstOutcome, targets, weights, rewards, states } = chain;
  const powers = chain.plan.goal.degree + 1;
  const components = componentsOf(chain);
  const { members, positions } = components;
  // At `2 * (position * powers + power) + side`: the sum over all arrivals of mass times reward to that power.
  const inflow = new DoubleSums(2 * states.size * powers);
  const sumError = (3 + firstEdge[states.size] ** 2 * UNIT) * UNIT;
  const edgeError = (1.001 * chain.error + 4) * UNIT;
  const indexOf = (position: number, power: number, side: number): number => 2 * (position * powers + power) + side;
  const arrived = (position: number, power: number, side: number): number => {
    const sum = inflow.at(indexOf(position, power, side));
    return sum === 0 ? 0 : outward(side, sum, sumError);
  };
  /** The visits to the state in hand, at `2 * power + side`. */
  const own = new Float64Array(6);

  /** To the targets from `to` on, or with `isInner` just the gain, to those before. */
  function send(position: number, power: number, to: number, isInner: boolean): void {
    const state = members[position];
    for (let edge = firstEdge[state], outcome = firstOutcome[state]; edge < firstEdge[state + 1]; edge++, outcome++) {
      const target = positions[targets[edge]];
      const reward = power > 0 ? rewards[outcome] : 0;
      if (target < to !== isInner || (isInner && reward === 0)) continue;
      for (let side = 0; side < 2; side++) {
        const carried = (isInner ? 0 : own[2 * power + side]) + gain(power, reward, own[side], own[2 + side]);
        if (carried === 0) continue;
        // An overflow is no lower bound.
        const bounded = side === 0 ? Math.min(carried, 1 / TINY) : carried;
        inflow.add(indexOf(target, power, side), outward(side, bounded * weights.at(outcome), edgeError));
      }
    }
  }

  function throughCycle(from: number, to: number): void {
    const solve = visitsIn(systemOf(chain, components, from, to), allowance);
    const visits: Bounds[] = [];
    const sendAll = (power: number, isInner: boolean): void => {
      for (let position = from; position < to; position++) {
        for (let index = 0; index < 2 * visits.length; index++)
          own[index] = visits[index >> 1][index & 1][position - from];
        send(position, power, to, isInner);
      }
    };
    for (let power = 0; power < powers; power++) {
      if (power > 0) sendAll(power, true);
      const sideOf = (side: number) =>
        new Float64Array(to - from).map((_, index) => arrived(from + index, power, side));
      visits.push(solve([sideOf(0), sideOf(1)]));
      sendAll(power, false);
    }
  }

  const arrivals: Arrival[] = [];
  for (const side of [0, 1]) inflow.add(indexOf(0, 0, side), 1);
  forEachComponent(chain, components, (shape, from, to) => {
    if (shape === "cycle") throughCycle(from, to);
    else if (shape === "passage") {
      for (let index = 0; index < 2 * powers; index++) own[index] = arrived(from, index >> 1, index & 1);
      for (let power = 0; power < powers; power++) send(from, power, to, false);
    } else {
      for (let position = from + 1; position < to; position++)
        for (const side of [0, 1]) inflow.add(indexOf(from, 0, side), arrived(position, 0, side));
      const moments = () =>
        Array.from({ length: powers }, (_, power) => {
          const upper = arrived(from, power, 1);
          return {
            lower: fractionOf(arrived(from, power, 0)),
            upper: upper < Infinity ? fractionOf(upper) : undefined,
          };
        });
      arrivals.push({ state: members[from], moments });
    }
  });
  return arrivals;
}
