/** All that the engine knows of a named distribution. Each has one file here, and a line in the table. */
import type { Form } from "../../algebra/forms/form.js";
import type { Range } from "../../algebra/numbers/range.js";
import type { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import type { ValueSink } from "../pieces/affine.js";
import type { Piece, Sink } from "../pieces/piece.js";
import type { RunContext } from "../run/context.js";

export interface DistributionDefinition {
  /** Checks the operands, multiplies the piece by the generating function, and emits the parts with the value drawn. */
  draw(
    node: ExpressionOf<"draw">,
    piece: Piece,
    context: RunContext,
    evaluate: OperandEvaluator,
    emit: ValueSink,
  ): void;
  /** Holds every value that can be drawn. */
  range(operands: readonly Expression[], rangeOf: (operand: Expression) => Range): Range;
  /** What a proof of termination or of validity may rely on. */
  shape(operands: readonly Expression[]): DrawShape;
}

export type WeightSink = (piece: Piece, weight: Form) => void;

/** The rules for expressions. Each splits the piece until the operand is of the wanted kind in every part. */
export interface OperandEvaluator {
  /** An affine value, which may have unbounded variables. */
  value(operand: Expression, piece: Piece, context: RunContext, emit: ValueSink): void;
  /** A single number. `what` names the operand where there is no closed form. */
  number(
    operand: Expression,
    piece: Piece,
    what: string,
    context: RunContext,
    emit: (piece: Piece, value: Rational) => void,
  ): void;
  /** A closed form in the parameters. */
  weight(operand: Expression, piece: Piece, context: RunContext, emit: WeightSink): void;
  /** A weight in [0, 1]. */
  probability(operand: Expression, piece: Piece, context: RunContext, emit: WeightSink): void;
  /** A natural number, which may be unbounded, stored in `slot` for `compound`. */
  countInto(slot: number, operand: Expression, piece: Piece, context: RunContext, emit: Sink): void;
}

export type TrialShape =
  /** 1 with the probability, else 0. */
  | { readonly kind: "coin"; readonly probability: Expression }
  /** The failures before the first success. */
  | { readonly kind: "failures"; readonly probability: Expression };

export type DrawShape =
  | TrialShape
  /** Both ends are included. */
  | { readonly kind: "uniform"; readonly low: Expression; readonly high: Expression }
  /** Of independent trials. The count is evaluated first, and then the probability, once for all of them. */
  | { readonly kind: "sum"; readonly count: Expression; readonly trial: TrialShape }
  /** Each value from `least` on has a positive probability. Where the parameter is 0, the draw is 0 or an error. */
  | {
      readonly kind: "unbounded";
      readonly parameter: Expression;
      readonly domain: "rate" | "proper";
      readonly least: bigint;
      readonly mean: "parameter" | "unknown";
    };
