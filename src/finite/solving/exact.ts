/**
 * Lets each moment flow through a chain in integers. The level of a component is the length of the longest way to it.
 * All states of a level share one denominator, a multiple of that of the level before, so no sum needs a gcd.
 */

import { charge, requireBits, requireWork } from "../../algebra/control/meter.js";
import { Pace } from "../../algebra/control/pace.js";
import { Form } from "../../algebra/forms/form.js";
import { bitLength, lcm, productCost, words } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { toRational } from "../../flow/evaluate.js";
import { exactEnclosure } from "../../semantics/queries/values.js";
import { binaryOf } from "../../tables/numbers/mass.js";
import { powerOfTwo } from "../../tables/numbers/rounding.js";
import { MASS } from "../planning/moments.js";
import { requireBytes } from "../storage/room.js";
import { circulateExactly, type Weights } from "./exact-cycle.js";
import { type Layout, PASSAGE, SINK, type Solution, type Sum } from "./layout.js";
import type { Solvers } from "./solvers.js";

const WORK_PER_TRANSITION = 1.2;
const BITS_PER_WORK = 2500;

export class ExactFlow implements Solution {
  /** By moment and state, over the denominator of the state's entry in `scales`. */
  private readonly amounts: bigint[][];
  private readonly scales: Int32Array;
  /** By level, the quotient of the next denominator and its own. */
  private readonly steps: bigint[] = [];
  /** By level, the quotient of the latest denominator and its own. */
  private readonly lifts = new Map<number, bigint>();
  private readonly weights: Weights;
  private bits = 0;
  private waiting = 0;

  constructor(
    private readonly layout: Layout,
    solvers: Solvers,
  ) {
    const { states, plan, fractions } = layout.chain;
    const operations = layout.transitions * plan.moments.count;
    requireWork(WORK_PER_TRANSITION * operations + states.size);
    const known: Rational[] = [];
    this.weights = { solvers, exactly: (weight) => (known[weight] ??= fractions.exactly(weight)) };
    this.amounts = plan.moments.powers.map(() => Array.from({ length: states.size }, () => 0n));
    this.scales = new Int32Array(states.size).fill(-1);
    this.amounts[MASS][0] = 1n;
    this.scales[0] = 0;
    const levels = levelsOf(layout);
    const pace = new Pace(layout.transitions);
    for (const components of levels) this.pass(components, pace);
  }

  roughMassAt(state: number): number {
    this.lift(state);
    charge(4 + this.bits / 200);
    const [mantissa, exponent] = binaryOf({ numerator: this.amounts[MASS][state], denominator: this.liftFrom(0) });
    return mantissa * powerOfTwo(exponent);
  }

  newSum(): Sum {
    const byDenominator = new Map<bigint, bigint>();
    return {
      add: (state, moment, coefficient) => {
        if (coefficient === 0) return;
        const { numerator, denominator } = toRational(coefficient);
        this.lift(state);
        charge(2 + this.bits / BITS_PER_WORK);
        byDenominator.set(
          denominator,
          (byDenominator.get(denominator) ?? 0n) + numerator * this.amounts[moment][state],
        );
      },
      bounds: () => {
        const sum = Rational.sum([...byDenominator].map(([denominator, own]) => Rational.of(own, denominator)));
        return exactEnclosure(Form.rational(Rational.of(sum.numerator, sum.denominator * this.liftFrom(0))));
      },
    };
  }

  private pass(components: readonly number[], pace: Pace): void {
    const { layout, weights } = this;
    const { order, kinds } = layout;
    const divisors = new Map<number, bigint>();
    const used = new Set<number>();
    let step = 1n;
    for (const component of components) {
      for (let place = layout.beginOf(component); place < layout.ends[component]; place++) this.lift(order[place]);
      if (kinds[component] !== PASSAGE) divisors.set(component, this.circulate(component));
      this.forEachExit(component, (_, __, outcome) => used.add(layout.chain.weights[outcome]));
    }
    for (const weight of used) step = lcm(step, weights.exactly(weight).denominator);
    const multiples = new Map<number, bigint>();
    for (const weight of used) {
      const { numerator, denominator } = weights.exactly(weight);
      multiples.set(weight, numerator * (step / denominator));
    }
    const common = [...divisors.values()].reduce(lcm, 1n);
    this.advance(step * common);
    charge(4 + used.size * productCost(words(step), 2));
    const work = WORK_PER_TRANSITION + (this.bits * Math.sqrt(words(step))) / BITS_PER_WORK;
    for (const component of components) {
      const rest = common === 1n ? 1n : common / (divisors.get(component) ?? 1n);
      pace.note(this.passOn(component, rest, multiples, work));
    }
  }

  private advance(step: bigint): void {
    this.steps.push(step);
    this.lifts.clear();
    this.bits += step === 1n ? 0 : bitLength(step);
    requireBits(this.bits);
    requireBytes(this.waiting * this.amounts.length * (this.bits / 8));
  }

  private circulate(component: number): bigint {
    const { layout, amounts } = this;
    const members = Array.from(layout.order.subarray(layout.beginOf(component), layout.ends[component]));
    const own = amounts.map((all) => members.map((state) => all[state]));
    const divisor = circulateExactly(layout, component, this.weights, own);
    for (const [moment, visits] of own.entries())
      for (const [index, state] of members.entries()) amounts[moment][state] = visits[index];
    return divisor;
  }

  /** Gives the number of the component's transitions. */
  private passOn(component: number, rest: bigint, multiples: ReadonlyMap<number, bigint>, work: number): number {
    const { layout, amounts } = this;
    const { order, factors, chain } = layout;
    const [begin, end] = [layout.beginOf(component), layout.ends[component]];
    let transitions = 0;
    for (let place = begin; place < end; place++) {
      transitions += chain.firstEdges[order[place] + 1] - chain.firstEdges[order[place]];
      if (rest === 1n) continue;
      charge(amounts.length * productCost(this.bits / 64, words(rest)));
      for (const all of amounts) all[order[place]] *= rest;
    }
    charge(1 + transitions * amounts.length * work);
    this.forEachExit(component, (state, target, outcome) => {
      const multiple = multiples.get(chain.weights[outcome]) as bigint;
      this.lift(target);
      amounts[MASS][target] += multiple * amounts[MASS][state];
      for (let moment = 1; moment < amounts.length; moment++) {
        const row = factors[chain.rewards[outcome]][moment];
        amounts[moment][target] += multiple * row.reduce((sum, own, lower) => sum + own * amounts[lower][state], 0n);
      }
    });
    for (let place = begin; place < end; place++) for (const all of amounts) all[order[place]] = 0n;
    this.waiting -= end - begin;
    return transitions;
  }

  private forEachExit(component: number, visit: (state: number, target: number, outcome: number) => unknown): void {
    const { order, places, ends, chain } = this.layout;
    const { firstEdges, firstOutcomes, targets } = chain;
    for (let place = this.layout.beginOf(component); place < ends[component]; place++) {
      const state = order[place];
      for (
        let edge = firstEdges[state], outcome = firstOutcomes[state];
        edge < firstEdges[state + 1];
        edge++, outcome++
      )
        if (places[targets[edge]] >= ends[component]) visit(state, targets[edge], outcome);
    }
  }

  /** To the latest denominator. */
  private lift(state: number): void {
    const { scales, steps, amounts } = this;
    const scale = scales[state];
    scales[state] = steps.length;
    if (scale < 0) this.waiting++;
    if (scale < 0 || scale === steps.length) return;
    const factor = this.liftFrom(scale);
    if (factor === 1n) return;
    charge(amounts.length * productCost(this.bits / 64, words(factor)));
    for (const all of amounts) all[state] *= factor;
  }

  private liftFrom(level: number): bigint {
    const product = (from: number, to: number): bigint => {
      if (to - from <= 1) return to > from ? this.steps[from] : 1n;
      const [left, right] = [product(from, (from + to) >> 1), product((from + to) >> 1, to)];
      charge(productCost(words(left), words(right)));
      return left * right;
    };
    const factor = this.lifts.get(level) ?? product(level, this.steps.length);
    this.lifts.set(level, factor);
    return factor;
  }
}

/** Without the sinks. */
function levelsOf(layout: Layout): number[][] {
  const { order, ends, kinds, chain } = layout;
  const byState = new Int32Array(order.length);
  const levels: number[][] = [];
  charge(order.length / 2 + layout.transitions / 10);
  for (let component = 0; component < ends.length; component++) {
    if (kinds[component] === SINK) continue;
    const begin = layout.beginOf(component);
    let level = 0;
    for (let place = begin; place < ends[component]; place++) level = Math.max(level, byState[order[place]]);
    levels[level] ??= [];
    levels[level].push(component);
    for (let place = begin; place < ends[component]; place++) {
      for (let edge = chain.firstEdges[order[place]]; edge < chain.firstEdges[order[place] + 1]; edge++)
        byState[chain.targets[edge]] = Math.max(byState[chain.targets[edge]], level + 1);
    }
  }
  return levels;
}
