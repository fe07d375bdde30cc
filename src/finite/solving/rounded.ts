/** Lets each moment flow through a chain in doubles, with a radius that bounds all rounding. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import type { Form } from "../../algebra/forms/form.js";
import type { Quantity } from "../../flow/evaluate.js";
import { minus, ZERO } from "../../moments/ends.js";
import { formOfDouble } from "../../numeric/arithmetic.js";
import type { ValueBounds } from "../../semantics/queries/values.js";
import { binaryOf } from "../../tables/numbers/mass.js";
import { above, below, powerOfTwo, SLACK_PER_ROUNDING, SUM_ROUNDINGS } from "../../tables/numbers/rounding.js";
import { MASS } from "../planning/moments.js";
import { LEAST_DOUBLE } from "../storage/fractions.js";
import { CarefulSums, cycleOf, EXIT_ROUNDINGS } from "./cycle.js";
import { enclose, INFLATION } from "./enclosure.js";
import { CYCLE, type Layout, SINK, type Solution, type Sum, WAIT } from "./layout.js";
import type { Solvers } from "./solvers.js";

/** Below this, the weights that are given as 0 would count. */
const LEAST_EXIT = powerOfTwo(-800);

export class RoundedFlow implements Solution {
  /** By moment and state: what arrives, and then, but for a sink, the visits. */
  private readonly centres: CarefulSums[];
  private readonly radii: Float64Array[];
  private readonly doubles: Float64Array;
  private readonly factors: number[][][];
  /** Relative, of the careful sum of all that arrives at a state. */
  private readonly sumError: number;

  constructor(
    private readonly layout: Layout,
    private readonly solvers: Solvers,
  ) {
    const { states, plan } = layout.chain;
    const moments = plan.moments.powers;
    this.centres = moments.map(() => new CarefulSums(states.size));
    this.radii = moments.map(() => new Float64Array(states.size));
    this.doubles = solvers.doubles;
    this.factors = layout.factors.map((rows) => rows.map((row) => row.map(Number)));
    this.sumError = SLACK_PER_ROUNDING + (layout.transitions * SLACK_PER_ROUNDING) ** 2;
    this.centres[MASS].set(0, 1);
    for (let component = 0; component < layout.kinds.length; component++) this.pass(component);
  }

  roughMassAt(state: number): number {
    return this.centres[MASS].at(state);
  }

  newSum(): Sum {
    const [centres, radii] = [new CarefulSums(2), [0, 0]];
    const boundsOf = (side: number): ValueBounds => {
      const [centre, radius] = [centres.at(side), radii[side] * INFLATION];
      if (radius === 0) return ZERO;
      if (!Number.isFinite(centre + radius)) throw new NoClosedForm("a sum is beyond the doubles");
      const low = Math.max(0, (centre * below(SUM_ROUNDINGS) - radius) * below(1));
      const high = (centre * above(SUM_ROUNDINGS) + radius) * above(1);
      return { low: formOfDouble(low) as Form, high: formOfDouble(high) };
    };
    return {
      add: (state, moment, coefficient) => {
        if (coefficient === 0) return;
        const size = sizeOf(coefficient);
        const side = Number((typeof coefficient === "number" ? coefficient : coefficient.sign) < 0);
        const [centre, radius] = [this.centres[moment].at(state), this.radii[moment][state]];
        centres.add(side, size * centre);
        radii[side] +=
          size * (radius + 2 * SLACK_PER_ROUNDING * (centre + radius)) + LEAST_DOUBLE * (1 + centre + radius);
      },
      bounds: () => minus(boundsOf(0), boundsOf(1)),
    };
  }

  private pass(component: number): void {
    const { layout, centres } = this;
    const { order, kinds } = layout;
    const [begin, end] = [layout.beginOf(component), layout.ends[component]];
    if (kinds[component] === CYCLE) this.circulate(component);
    else if (kinds[component] === WAIT) this.wait(component);
    for (let place = begin; place < end; place++) {
      for (let moment = 0; moment < centres.length; moment++) {
        if (kinds[component] !== CYCLE && kinds[component] !== WAIT) this.settle(order[place], moment);
        if (kinds[component] !== SINK) this.carry(order[place], moment, end, false);
      }
    }
  }

  /** When all has arrived. */
  private settle(state: number, moment: number): void {
    const centre = this.centres[moment].at(state);
    this.centres[moment].set(state, centre);
    this.radii[moment][state] = (this.radii[moment][state] + this.sumError * centre) * INFLATION;
  }

  private wait(component: number): void {
    const { layout, centres, radii } = this;
    const [place, end] = [layout.beginOf(component), layout.ends[component]];
    const state = layout.order[place];
    const [exit] = cycleOf(layout, component, this.doubles).exits;
    if (exit < LEAST_EXIT) throw new NoClosedForm("a loop is left too seldom for doubles");
    for (let moment = 0; moment < centres.length; moment++) {
      this.carry(state, moment, end, true);
      this.settle(state, moment);
      const visits = centres[moment].at(state) / exit;
      centres[moment].set(state, visits);
      radii[moment][state] = radii[moment][state] / exit + (EXIT_ROUNDINGS + 2) * SLACK_PER_ROUNDING * visits;
      radii[moment][state] *= INFLATION;
    }
  }

  private circulate(component: number): void {
    const { layout, centres, radii } = this;
    const end = layout.ends[component];
    const members = Array.from(layout.order.subarray(layout.beginOf(component), end));
    const { cycle, solver } = this.solvers.for(component);
    for (let moment = 0; moment < centres.length; moment++) {
      for (const state of members) this.carry(state, moment, end, true);
      for (const state of members) this.settle(state, moment);
      const visits = enclose(cycle, solver, {
        centres: members.map((state) => centres[moment].at(state)),
        radii: members.map((state) => radii[moment][state]),
      });
      for (const [index, state] of members.entries()) {
        centres[moment].set(state, visits.centres[index]);
        radii[moment][state] = visits.radii[index];
      }
    }
  }

  /**
   * Passes a moment on to the states from the place `end` on. With `isInside`, it passes on to those before, and only
   * what the lower moments add: the rest is the cycle's own system.
   */
  private carry(state: number, moment: number, end: number, isInside: boolean): void {
    if (isInside && moment === MASS) return;
    const { centres, radii, doubles, factors } = this;
    const { places, chain } = this.layout;
    const { firstEdges, targets, weights, rewards } = chain;
    const [arrivals, doubts] = [centres[moment], radii[moment]];
    const terms = isInside ? moment : moment + 1;
    // Of the weight and of the product with it; of a factor, of the product with that, and of their sum.
    const error = (moment === MASS ? 2 : 4 + terms) * SLACK_PER_ROUNDING;
    let centre = centres[MASS].sums[state];
    let radius = radii[MASS][state];
    const last = firstEdges[state + 1];
    charge(0.3 + ((last - firstEdges[state]) * terms) / 6);
    for (let edge = firstEdges[state], outcome = chain.firstOutcomes[state]; edge < last; edge++, outcome++) {
      const target = targets[edge];
      if (places[target] < end !== isInside) continue;
      if (moment !== MASS) {
        const row = factors[rewards[outcome]][moment];
        centre = 0;
        radius = 0;
        for (let lower = 0; lower < terms; lower++) {
          centre += row[lower] * centres[lower].sums[state];
          radius += row[lower] * radii[lower][state];
        }
      }
      const weight = doubles[weights[outcome]];
      arrivals.add(target, weight * centre);
      doubts[target] += weight * (radius + error * centre) + LEAST_DOUBLE * (1 + centre + radius);
    }
  }
}

/** Rounded once. */
function sizeOf(coefficient: Quantity): number {
  if (typeof coefficient === "number") return Math.abs(coefficient);
  const [mantissa, exponent] = binaryOf(coefficient.sign < 0 ? coefficient.negate() : coefficient);
  return mantissa * powerOfTwo(exponent);
}
