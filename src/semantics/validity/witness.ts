/** One run with single values. Each of its steps has a positive probability, so an error that it meets is real. */

import { charge } from "../../algebra/control/meter.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { coefficientAt } from "../../algebra/series/threshold.js";
import type { Block, Expression, ExpressionOf, Position, Statement, Variable } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import type { TrialShape } from "../distributions/definition.js";
import { DISTRIBUTIONS } from "../distributions/table.js";
import { countOfUniform } from "../distributions/unif.js";
import { applyBinary, applyUnary, truth } from "../operations/arithmetic.js";
import type { WeightDomain } from "../operations/domains.js";
import { requireIn } from "../operations/domains.js";
import { storeNumber, toNatural } from "../operations/store.js";
import { type Piece, UNIT_PIECE } from "../pieces/piece.js";
import type { State } from "../pieces/state.js";
import { givenSeriesOf } from "../rules/given-series.js";
import { combineForms } from "../rules/weight.js";
import type { RunContext } from "../run/context.js";

/** How a run picks among the outcomes that are possible. */
export interface Decisions {
  /** A value from `low` on, and up to `high` if there is one. */
  value(place: object, low: bigint, high?: bigint): bigint;
  side(place: object): boolean;
}

/** The run violates, diverges, or is not followed further. */
export class RunEnds {}

export interface Frame {
  readonly variables: readonly Variable[];
  readonly values: Map<string, bigint>;
}

/** Coefficients of a given series are computed to tell whether a value can be drawn, and far ones are expensive. */
const MAX_DEGREE = 300n;
const MAX_WORDS = 64;

export class Witness {
  constructor(
    private readonly steering: Decisions,
    private readonly context: RunContext,
    private stepsLeft: number,
    /** Is told of each store of a negative value. */
    private readonly onCutOff?: (at: Position | undefined) => void,
  ) {}

  run(block: Block, frame: Frame): void {
    this.step();
    for (const statement of block) this.execute(statement, frame);
  }

  /** A state that has a positive coefficient in the piece. */
  stateIn({ state, form }: Piece): State {
    const [slot] = form.variables;
    if (slot === undefined) {
      if (form.isZero || (form.isNumber && signOf(form) !== 1)) throw new RunEnds();
      return state;
    }
    const degree = Number(this.steering.value(form, 0n, MAX_DEGREE));
    return this.stateIn({ state: state.plus(slot, degree), form: coefficientAt(form, slot, degree) });
  }

  weight(node: Expression, frame: Frame): Form {
    if (!hasParameter(node)) return Form.rational(this.value(node, frame));
    if (node.kind === "parameter") return this.context.run.parameters.get(node.name) as Form;
    if (node.kind === "constant") return this.weight(node.value, frame);
    if (node.kind === "unary" && node.operator === "-") return this.weight(node.operand, frame).negate();
    if (node.kind !== "binary" || !"+-*/^".includes(node.operator)) return Form.rational(this.value(node, frame));
    return combineForms(node, this.weight(node.left, frame), this.weight(node.right, frame), this.context);
  }

  private step(): void {
    charge(2);
    if (--this.stepsLeft < 0) throw new RunEnds();
  }

  private execute(statement: Statement, frame: Frame): void {
    this.step();
    switch (statement.kind) {
      case "skip":
        return;
      case "abort":
        throw new RunEnds();
      case "assign":
        return this.store(this.value(statement.value, frame), statement.target, frame, statement.at);
      case "observe":
        if (this.value(statement.condition, frame).isZero) throw new RunEnds();
        return;
      case "choice":
        return this.run(this.toss(statement.probability, frame) ? statement.left : statement.right, frame);
      case "if":
        return this.run(this.value(statement.guard, frame).isZero ? statement.ifFalse : statement.ifTrue, frame);
      case "query":
        return this.run(statement.body, frame);
      case "loop":
        for (let left = this.count(statement.count, frame); left > 0n; left--) this.run(statement.body, frame);
        return;
      case "while":
        while (!this.value(statement.guard, frame).isZero) this.run(statement.body, frame);
    }
  }

  count(node: Expression, frame: Frame): bigint {
    return toNatural(this.value(node, frame), node);
  }

  private probability(node: Expression, frame: Frame): Form {
    return requireIn(this.weight(node, frame), "probability", "This probability", node, this.context);
  }

  toss(probability: Expression, frame: Frame): boolean {
    const chance = this.probability(probability, frame);
    return chance.isOne || (!chance.isZero && this.steering.side(probability));
  }

  value(node: Expression, frame: Frame): Rational {
    switch (node.kind) {
      case "number":
        return Rational.of(node.numerator, node.denominator);
      case "boolean":
        return truth(node.value);
      case "variable":
        return Rational.of(frame.values.get(node.name) ?? 0n);
      case "parameter":
        throw new RunEnds();
      case "constant":
        return this.value(node.value, frame);
      case "unary":
        return applyUnary(node, this.value(node.operand, frame)) as Rational;
      case "binary": {
        charge(1);
        const left = this.value(node.left, frame);
        if (node.operator === (left.isZero ? "&" : "||")) return truth(!left.isZero);
        const right = this.value(node.right, frame);
        const words = node.operator === "^" ? (left.words * Math.abs(right.toNumber())) / 64 : left.words + right.words;
        if (words > MAX_WORDS) throw new RunEnds();
        return applyBinary(node, left, right);
      }
      case "draw":
        return Rational.of(this.draw(node, frame));
      case "categorical": {
        const weights = node.outcomes.map(({ probability }) => this.probability(probability, frame));
        requireIn(reduce(Form.sum(weights)), "one", "The sum of these probabilities", node, this.context);
        const possible = node.outcomes.filter((_, i) => !weights[i].isZero);
        return this.value(
          (possible.find((own) => this.steering.side(own)) ?? possible[possible.length - 1]).value,
          frame,
        );
      }
      case "iid": {
        let total = Rational.ZERO;
        for (let left = this.count(node.count, frame); left > 0n; left--) {
          this.step();
          total = total.add(this.value(node.summand, frame));
        }
        return total;
      }
      case "pgf":
        return Rational.of(this.stateIn({ ...UNIT_PIECE, form: givenSeriesOf(node, this.context) }).sum);
      case "call": {
        const inner: Frame = { variables: node.callee.variables, values: new Map() };
        for (const { name, value } of node.bindings) this.store(this.value(value, frame), name, inner, value.at);
        this.run(node.callee.body, inner);
        return this.value(node.callee.result, inner);
      }
    }
  }

  private draw(node: ExpressionOf<"draw">, frame: Frame): bigint {
    const { steering, context } = this;
    const checked = (weight: Expression, domain: WeightDomain, noun: string): Form =>
      requireIn(this.weight(weight, frame), domain, `The ${noun} of ${node.distribution}`, node, context);
    const sumOf = (count: bigint, { kind, probability }: TrialShape): bigint => {
      if (kind === "failures")
        return checked(probability, "success", "probability").isOne || count === 0n ? 0n : steering.value(node, 0n);
      const chance = this.probability(probability, frame);
      return chance.isZero ? 0n : chance.isOne ? count : steering.value(node, 0n, count);
    };
    const shape = DISTRIBUTIONS[node.distribution].shape(node.operands);
    switch (shape.kind) {
      case "coin":
        return this.toss(shape.probability, frame) ? 1n : 0n;
      case "failures":
        return sumOf(1n, shape);
      case "sum":
        return sumOf(this.count(shape.count, frame), shape.trial);
      case "unbounded": {
        const { parameter, domain, least } = shape;
        return checked(parameter, domain, domain === "rate" ? "rate" : "parameter").isZero
          ? 0n
          : steering.value(node, least);
      }
      case "uniform": {
        const [low, high] = [this.value(shape.low, frame), this.value(shape.high, frame)];
        countOfUniform(low, high, node);
        return steering.value(node, low.numerator, high.numerator);
      }
    }
  }

  private store(value: Rational, name: string, { variables, values }: Frame, at: Position | undefined): void {
    if (value.sign < 0) this.onCutOff?.(at);
    const target = { slot: 0, variable: variables.find((own) => own.name === name), at };
    storeNumber(UNIT_PIECE, value, target, ({ state }) => values.set(name, state.get(target.slot)));
  }
}
