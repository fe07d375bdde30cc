/** Park's induction with `factor * base^height`, which falls as a run gets far from every exit. */

import { unless } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { degreeOf, termsOf } from "../system/polynomials.js";
import type { Moment } from "../system/system.js";
import { coefficientIn, fedBy } from "./averages.js";
import { Inequalities } from "./inequalities.js";
import { NoCeiling, positiveTerms, rationalsAround } from "./magnitudes.js";
import { ByMoment, type Problem } from "./park.js";
import type { Place } from "./places.js";
import type { Draw, Tree } from "./trees.js";

export interface Slope {
  /** Below 1. */
  readonly base: Rational;
  /** A sum of control variables, some perhaps subtracted. */
  readonly height: Form;
}

/** The factor, times each rate to the power of its unknown. */
interface Exponential {
  readonly factor: Form;
  readonly rates: ReadonlyMap<number, Rational>;
}

const NOTHING: Exponential = { factor: Form.ZERO, rates: new Map() };

/** Larger powers are too long to compute with. */
const MAX_POWER = 4096n;

/** The factors, in the order of `sought`, if this slope has any. */
export function decayingBounds(problem: Problem, slope: Slope): Form[] | undefined {
  return unless(NoCeiling, () => new Induction(problem, slope).solve());
}

const doesNotDecay = (): NoCeiling => new NoCeiling("it does not decay");

const rateOf = ({ rates }: Exponential, symbol: number): Rational => rates.get(symbol) ?? Rational.ONE;

const larger = (left: Rational, right: Rational): Rational => (left.compare(right) < 0 ? right : left);

/** At least `base^exponent`. */
function powerOf(base: Rational, exponent: Form): Exponential {
  const isFalling = base.compare(Rational.ONE) <= 0;
  const rates = new Map<number, Rational>();
  let factor = Form.ONE;
  for (const [monomial, { scale }] of base.isOne ? [] : termsOf(exponent)) {
    const whole = isFalling ? scale.floor() : scale.ceiling();
    const isLinear = degreeOf(monomial) <= 1;
    if (isLinear ? whole > MAX_POWER || whole < -MAX_POWER : isFalling !== scale.sign > 0) throw doesNotDecay();
    if (monomial.length === 0) factor = Form.rational(base.power(whole));
    else if (isLinear) rates.set(monomial[0], base.power(whole));
  }
  return { factor, rates };
}

function product(left: Exponential, right: Exponential): Exponential {
  const symbols = new Set([...left.rates.keys(), ...right.rates.keys()]);
  const rates = new Map([...symbols].map((symbol) => [symbol, rateOf(left, symbol).multiply(rateOf(right, symbol))]));
  return { factor: left.factor.multiply(right.factor), rates };
}

const times = ({ factor, rates }: Exponential, number: Form): Exponential => ({
  factor: factor.multiply(number),
  rates,
});

const without = ({ factor, rates }: Exponential, symbol: number): Exponential => ({
  factor,
  rates: new Map([...rates].filter(([own]) => own !== symbol)),
});

function joined(all: readonly Exponential[], combine: (factors: Form[]) => Form): Exponential {
  const parts = all.filter(({ factor }) => !factor.isZero);
  if (parts.length <= 1) return parts[0] ?? NOTHING;
  const symbols = new Set(parts.flatMap(({ rates }) => [...rates.keys()]));
  const rates = new Map(
    [...symbols].map((symbol) => [symbol, parts.map((part) => rateOf(part, symbol)).reduce(larger)]),
  );
  return { factor: combine(parts.map(({ factor }) => factor)), rates };
}

class Induction {
  private readonly program = new Inequalities();
  private readonly factors = new ByMoment<Place, Form>();
  private readonly means = new ByMoment<Tree<Place>, Exponential>();

  constructor(
    private readonly problem: Problem,
    private readonly slope: Slope,
  ) {}

  solve(): Form[] | undefined {
    const { program, problem, slope } = this;
    const factors = problem.sought.map(([place, moment]) => this.factors.set(place, moment, program.unknown()));
    problem.sought.forEach(([place, moment], index) => {
      for (const { state, tree } of place.regions) {
        const mean = this.meanOf(tree, moment);
        if (mean.factor.isZero) continue;
        const ratio = product(mean, powerOf(slope.base, heightIn(place, slope, state).negate()));
        program.require(factors[index].subtract(this.mostOf(ratio)));
      }
    });
    const values = program.solve();
    return values && factors.map((factor) => substitute(factor, values));
  }

  private mostOf({ factor, rates }: Exponential): Form {
    return [...rates].reduce((most, [symbol, rate]) => {
      if (rate.compare(Rational.ONE) <= 0) return most;
      return most.multiply(powerOf(rate, this.largestValueOf(symbol)).factor);
    }, factor);
  }

  private largestValueOf(symbol: number): Form {
    const { most } = this.problem.places.unknowns.get(symbol);
    if (most === undefined) throw doesNotDecay();
    return Form.integer(most);
  }

  private constantAbove(polynomial: Form): Form {
    const rising = positiveTerms(polynomial);
    return substitute(rising, new Map(rising.variables.map((symbol) => [symbol, this.largestValueOf(symbol)])));
  }

  private meanOf(tree: Tree<Place>, moment: Moment): Exponential {
    return this.means.remember(tree, moment, () => this.afresh(tree, moment));
  }

  private afresh(tree: Tree<Place>, moment: Moment): Exponential {
    charge(10);
    const { problem, program, slope } = this;
    switch (tree.kind) {
      case "lost":
        return NOTHING;
      case "rest":
        return {
          ...NOTHING,
          factor: this.constantAbove(substitute(problem.atInstruction(tree.instruction, moment), tree.state)),
        };
      case "place": {
        const { place, state } = tree;
        if (!problem.system.momentsAt(place.head).has(moment)) return NOTHING;
        const factor = this.factors.get(place, moment);
        if (factor) return times(powerOf(slope.base, heightIn(place, slope, state)), factor);
        return { ...NOTHING, factor: this.constantAbove(substitute(problem.atPlace(place, moment), state)) };
      }
      case "transfer": {
        const parts = fedBy(moment, tree.transfer).map(([later, coefficient]) => {
          const rest = this.meanOf(tree.next, later);
          if (rest.factor.isZero) return rest;
          return times(
            rest,
            this.constantAbove(coefficientIn(tree.state, coefficient, problem.system, problem.weights)),
          );
        });
        return joined(parts, Form.sum);
      }
      case "chance":
        return joined(
          tree.parts.map(([probability, part]) => times(this.meanOf(part, moment), Form.rational(probability))),
          Form.sum,
        );
      case "either":
        return joined(
          tree.parts.map((part) => this.meanOf(part, moment)),
          (factors) => program.largest(factors),
        );
      case "some": {
        const rest = this.meanOf(tree.next, moment);
        if (rateOf(rest, tree.symbol).compare(Rational.ONE) > 0) throw doesNotDecay();
        return without(rest, tree.symbol);
      }
      case "draw":
        return this.meanOfDraw(tree, moment);
    }
  }

  private meanOfDraw({ singles, next, symbol, law, trial, count }: Draw<Place>, moment: Moment): Exponential {
    const rest = this.meanOf(next, moment);
    const rate = rateOf(rest, symbol);
    const power = (exponent: number): Form => Form.rational(rate.power(BigInt(exponent)));
    const general = times(without(rest, symbol), power(-singles.length));
    const series = (law ?? trial)?.at(rate);
    if (!series && rate.compare(Rational.ONE) > 0) throw doesNotDecay();
    const least = singles.map((single) => this.meanOf(single, moment));
    if (law && series) {
      const masses = singles.map((_, value) => law.massAt(BigInt(value)));
      const tail = series.subtract(Form.sum(masses.map((mass, value) => mass.multiply(power(value)))));
      const parts = least.map((single, value) => times(single, rationalsAround(masses[value])[1]));
      return joined([...parts, times(general, rationalsAround(tail)[1])], Form.sum);
    }
    const scaled = least.map((single, value) => times(single, power(-value)));
    const covering = joined([general, ...scaled], (factors) => this.program.largest(factors));
    return series ? product(covering, powerOf(rationalsAround(series)[1].scale, count)) : covering;
  }
}

/** A variable that is not control in the place counts 0. */
export function heightIn({ sides }: Place, { height }: Slope, state: ReadonlyMap<number, Form>): Form {
  const imageOf = (slot: number): Form => (sides.some((side) => side.slot === slot) && state.get(slot)) || Form.ZERO;
  return substitute(height, new Map(height.variables.map((slot) => [slot, imageOf(slot)])));
}
