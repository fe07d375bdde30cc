/** The normalized generating function, and what queries ask of it. */

import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { isNonnegative, type Range, squareOf } from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { type Ceilings, rangeOf } from "../analysis/ranges.js";
import { gather, marginalize, massOf, type Piece } from "../pieces/piece.js";
import type { VariableSet } from "../pieces/scope.js";
import { Execution } from "../planning/execution.js";
import { inStages } from "../planning/hoist.js";
import { planOf } from "../planning/liveness.js";
import { multiplyOut } from "../planning/product.js";
import { branch } from "../rules/expression.js";
import type { Epgf } from "../rules/program.js";
import { STATEMENT_RULES } from "../rules/statements.js";
import { type RunContext, withLedger } from "../run/context.js";
import { addExtended, type Extended, moment } from "./moments.js";
import { distributionOf, gridOf, type Table } from "./tables.js";
import { type EnclosureEnd, exactEnclosure, type ValueBounds } from "./values.js";

const PROBABILITY: Range = { low: Rational.ZERO, high: Rational.ONE };
const UNKNOWN: ValueBounds = { low: "-oo", high: "oo" };

export interface EnclosedTable<Key> {
  readonly masses: [Key, ValueBounds][];
  readonly rest: ValueBounds;
}

/** A sum over a marginal, the factor that normalizes it, and the normalized mass whose fate is undecided. */
interface Weighing<Result> {
  readonly result: Result;
  readonly factor: Form;
  readonly undecided: Form;
}

export class Posterior {
  /** One over `1 - violation`, or 1. */
  readonly normalizer: Form;
  /** The widths of the intervals of probabilities that have been given so far. */
  readonly undecided: Form[] = [];

  constructor(
    private readonly epgf: Epgf,
    normalize: boolean,
    private readonly context: RunContext,
    private readonly ceilings: () => Ceilings,
  ) {
    this.normalizer = normalize ? reduce(Form.ONE.subtract(epgf.violation)).inverse() : Form.ONE;
  }

  probability(condition: Expression): ValueBounds {
    const weighing = this.overValue(condition, (rest, pieces, context) => {
      const masses = gather((emit) => {
        for (const piece of pieces)
          branch(rest, piece, context, (part) => marginalize(part, () => true, emit), undefined);
      });
      return massOf(masses);
    });
    return enclose(weighing, weighing.result, () => PROBABILITY);
  }

  expectation(expression: Expression, power: 1 | 2 = 1): ValueBounds {
    const split = power === 1 ? this.bySummands(expression) : undefined;
    if (split) return split;
    const nonnegative = isNonnegative(rangeOf(expression, new Map()));
    const weighing = this.overValue(expression, (rest, pieces, context) =>
      moment(rest, power, nonnegative, pieces, context),
    );
    return enclose(weighing, weighing.result, () => {
      const range = rangeOf(expression, this.ceilings());
      return power === 1 ? range : squareOf(range);
    });
  }

  variance(expression: Expression): ValueBounds {
    const second = this.expectation(expression, 2);
    if (second.low === "oo") return second;
    const first = this.expectation(expression);
    const less = (square: EnclosureEnd, mean: EnclosureEnd): Form | undefined =>
      typeof square === "string" || typeof mean === "string" ? undefined : cancel(square.subtract(mean.power(2)));
    if (first.low === first.high && second.low === second.high)
      return exactEnclosure(less(second.low, first.low) ?? "oo");
    const isNumber = (end: EnclosureEnd): boolean => typeof end === "string" || end.isNumber;
    const sign = (end: EnclosureEnd): number =>
      typeof end === "string" ? (end === "oo" ? 1 : -1) : (signOf(end) ?? 0);
    if (!isNumber(first.low) || !isNumber(first.high)) return { low: Form.ZERO, high: second.high };
    const nearest = sign(first.low) > 0 ? first.low : sign(first.high) < 0 ? first.high : Form.ZERO;
    const lows = [less(second.low, first.low), less(second.low, first.high)];
    const low =
      lows[0]?.isNumber && lows[1]?.isNumber ? (sign(lows[0].subtract(lows[1])) < 0 ? lows[0] : lows[1]) : Form.ZERO;
    return { low: sign(low) > 0 ? low : Form.ZERO, high: less(second.high, nearest) ?? "oo" };
  }

  distribution(expression: Expression): EnclosedTable<Rational> {
    return encloseTable(this.overValue(expression, distributionOf));
  }

  grid(names: readonly string[], extent: number | undefined): EnclosedTable<bigint[]> {
    const slots = names.map((name) => this.context.scope.lookUp(name));
    const variables = slots.reduce((set, { bit }) => set | bit, 0n);
    return encloseTable(
      this.over(variables, (pieces) =>
        gridOf(
          pieces,
          slots.map(({ slot }) => slot),
          extent,
        ),
      ),
    );
  }

  /** Computes on the marginal that the expression needs, or on a smaller one after evaluating parts of it. */
  private overValue<Result>(
    expression: Expression,
    compute: (rest: Expression, pieces: Piece[], context: RunContext) => Result,
  ): Weighing<Result> {
    const { scope } = this.context;
    const { final } = this.epgf;
    const { stages, rest } = final.isLargeOn(scope.reads(expression))
      ? inStages(expression)
      : { stages: [], rest: expression };
    const execution = new Execution(stages.length > 0 ? final.copy() : final, STATEMENT_RULES, this.context);
    execution.run(planOf(stages, scope.reads(rest), this.context));
    return this.over(scope.reads(rest), (pieces, context) => compute(rest, pieces, context), execution);
  }

  private over<Result>(
    variables: VariableSet,
    compute: (pieces: Piece[], context: RunContext) => Result,
    { final, cut }: Pick<Execution, "final" | "cut"> = { final: this.epgf.final, cut: [] },
  ): Weighing<Result> {
    const context = withLedger(this.context);
    const result = compute(final.isZero ? [] : multiplyOut(final.marginalFactors(variables)), context);
    const factor = cancel(final.massApartFrom(variables).multiply(this.normalizer));
    const earlier = Form.sum([this.epgf.cut, ...cut]).multiply(this.normalizer);
    const undecided = cancel(earlier.add(massOf(context.ledger.cut).multiply(factor)));
    if (!undecided.isZero) this.undecided.push(undecided);
    return { result, factor, undecided };
  }

  /** By linearity, so that a sum of independent variables needs no joint distribution. */
  private bySummands(expression: Expression): ValueBounds | undefined {
    if (expression.kind !== "binary" || expression.operator !== "+") return undefined;
    const [{ final }, variables] = [this.epgf, this.context.scope.reads(expression)];
    if (!final.isLargeOn(variables) && !final.isWideOn(variables)) return undefined;
    const parts = summandsOf(expression).map((summand) => this.expectation(summand));
    const sum = addExtended(parts.map(({ low }) => low));
    return sum instanceof Form && parts.every(({ low, high }) => low === high) ? exactEnclosure(sum) : undefined;
  }
}

function summandsOf(expression: Expression, found: Expression[] = []): Expression[] {
  if (expression.kind === "binary" && expression.operator === "+")
    return summandsOf(expression.right, summandsOf(expression.left, found));
  found.push(expression);
  return found;
}

/**
 * The undecided mass may end anywhere in `range`, or diverge and count 0. If it violates instead, the quotient moves
 * towards a value in that range too, so the same bounds hold.
 */
function enclose({ factor, undecided }: Weighing<unknown>, sum: Extended, range: () => Range): ValueBounds {
  if (sum === "undefined") return UNKNOWN;
  const known = typeof sum === "string" ? sum : cancel(sum.multiply(factor));
  if (undecided.isZero) return exactEnclosure(known);
  const { low, high } = range();
  if (typeof known === "string") return (known === "oo" ? low : high) ? exactEnclosure(known) : UNKNOWN;
  const moved = (end: Rational, outwards: number): Form =>
    end.sign === outwards ? cancel(known.add(undecided.times(end))) : known;
  return { low: low ? moved(low, -1) : "-oo", high: high ? moved(high, 1) : "oo" };
}

function encloseTable<Key>(weighing: Weighing<Table<Key>>): EnclosedTable<Key> {
  const { masses, rest } = weighing.result;
  const { factor } = weighing;
  const isRational = factor.isRational && masses.every(([, mass]) => mass.isRational);
  const scaled = isRational ? factor.scale.timesEach(masses.map(([, mass]) => mass.scale)) : undefined;
  const enclosed = (mass: Form, index: number): ValueBounds =>
    scaled
      ? enclose({ ...weighing, factor: Form.ONE }, Form.rational(scaled[index]), () => PROBABILITY)
      : enclose(weighing, mass, () => PROBABILITY);
  return {
    masses: masses.map(([key, mass], index) => [key, enclosed(mass, index)]),
    rest: enclose(weighing, rest, () => PROBABILITY),
  };
}
