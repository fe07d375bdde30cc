/** What queries ask of a solved chain. */

import { charge, requireStates } from "../algebra/control/meter.js";
import { compile, type Evaluator, toRational } from "../flow/evaluate.js";
import type { Expression } from "../language/tree.js";
import { intersection, isExact, minus, ONE, quotient, UNIT, widthOf, ZERO } from "../moments/ends.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import { Mass } from "../tables/numbers/mass.js";
import { byValues, type Entry, type Listing } from "../tables/queries/listing.js";
import { type Masses, varianceAbout } from "../tables/queries/posterior.js";
import { MASS } from "./planning/moments.js";
import { termsOf } from "./planning/polynomials.js";
import type { Layout, Solution } from "./solving/layout.js";

export class ChainPosterior {
  readonly violation: ValueBounds;
  readonly divergence: ValueBounds;
  /** The sinks beside the final states that a probability is a share of. */
  private readonly counted: readonly number[];
  private readonly divisor: ValueBounds;

  constructor(
    private readonly layout: Layout,
    private readonly solution: Solution,
    normalize: boolean,
  ) {
    const { end, violation, divergence } = layout.sinks;
    const surviving = [...end, ...divergence];
    this.violation = this.share(violation, surviving, ONE);
    this.divergence = this.share(divergence, [...end, ...violation], ONE);
    this.counted = normalize ? divergence : [...divergence, ...violation];
    this.divisor = normalize ? this.share(surviving, violation, ONE) : ONE;
  }

  get isUndefined(): boolean {
    const { end, divergence } = this.layout.sinks;
    return end.length + divergence.length === 0;
  }

  probability(condition: Expression): ValueBounds {
    const holds = this.evaluatorOf(condition);
    const [some, others] = [[] as number[], [...this.counted]];
    this.forEachFinal(1, (state, values) => (holds(values) === 0 ? others : some).push(state));
    return this.share(some, others, this.divisor);
  }

  expectation(quantity: Expression): ValueBounds {
    const { counters, moments } = this.layout.chain.plan;
    const terms = termsOf(quantity, counters).map(({ powers, coefficient }) => ({
      moment: moments.numberOf(powers),
      evaluate: this.evaluatorOf(coefficient),
    }));
    const sum = this.solution.newSum();
    this.forEachFinal(terms.length, (state, values) => {
      for (const { moment, evaluate } of terms) sum.add(state, moment, evaluate(values));
    });
    return this.divided(sum.bounds(), this.divisor);
  }

  variance(quantity: Expression): ValueBounds {
    return varianceAbout(quantity, (own) => this.expectation(own), this.counted.length === 0);
  }

  masses(quantities: readonly Expression[], choose: (listing: Listing) => ReadonlySet<Entry>): Masses {
    const evaluators = quantities.map((quantity) => this.evaluatorOf(quantity));
    const found = new Map<string, Pick<Entry, "at"> & { states: number[] }>();
    this.forEachFinal(8 + 4 * quantities.length, (state, values) => {
      const at = evaluators.map((evaluate) => toRational(evaluate(values)));
      const group = found.get(at.join()) ?? { at, states: [] };
      group.states.push(state);
      requireStates(4 * found.set(at.join(), group).size);
    });
    const entries = [...found.values()].map((group) => {
      const rough = group.states.reduce((sum, state) => sum + this.solution.roughMassAt(state), 0);
      return { ...group, mass: Mass.near(Math.max(rough, 1e-300), 0) };
    });
    const chosen = choose({ entries: entries.sort(byValues), unplaced: Mass.ZERO });
    const shareOf = (states: readonly number[]): ValueBounds =>
      intersection(this.divided(this.massOf(states), this.divisor), UNIT);
    const masses = entries.filter((own) => chosen.has(own)).map(({ at, states }) => [at, shareOf(states)] as const);
    const rest = shareOf(entries.flatMap((own) => (chosen.has(own) ? [] : own.states)));
    return { masses, rest, width: masses.reduce((most, [, own]) => Math.max(most, widthOf(own)), widthOf(rest)) };
  }

  /** `some` and `others` make up `whole`. Bounding the one through the other keeps a share near 1 narrow. */
  private share(some: readonly number[], others: readonly number[], whole: ValueBounds): ValueBounds {
    if (some.length === 0 || others.length === 0) return some.length === 0 ? ZERO : ONE;
    const direct = this.divided(this.massOf(some), whole);
    if (isExact(direct)) return direct;
    return intersection(intersection(direct, UNIT), minus(ONE, this.divided(this.massOf(others), whole)));
  }

  private divided(sum: ValueBounds, divisor: ValueBounds): ValueBounds {
    return divisor === ONE ? sum : quotient(sum, divisor);
  }

  private massOf(states: readonly number[]): ValueBounds {
    const sum = this.solution.newSum();
    charge(8 + states.length / 2);
    for (const state of states) sum.add(state, MASS, 1);
    return sum.bounds();
  }

  private evaluatorOf(expression: Expression): Evaluator {
    return compile(expression, this.layout.chain.plan.compiler.registerOf);
  }

  private forEachFinal(work: number, visit: (state: number, values: readonly number[]) => unknown): void {
    const { states, plan } = this.layout.chain;
    const values = plan.caps.map(() => 0);
    for (const state of this.layout.sinks.end) {
      charge(2 * work);
      for (const [index, register] of plan.stops[states.at(state, 0)].held.entries())
        values[register] = states.at(state, index + 1);
      visit(state, values);
    }
  }
}
