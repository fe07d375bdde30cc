/**
 * Sums of independent draws: the substitution `Y/Y * D(X)` in the paper's table "Syntax and the non-normalized
 * semantics of cReDiP programs".
 */

import { requireWork } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import { lcm, min } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { compound } from "../operations/drawing.js";
import { enumerate, pin } from "../operations/enumerate.js";
import { readBelow } from "../operations/restrict.js";
import { store } from "../operations/store.js";
import { AffineValue, type ValueSink } from "../pieces/affine.js";
import { gather, isOpen, marginalize, type Piece, type Sink, seriesOf } from "../pieces/piece.js";
import { merged } from "../planning/merging.js";
import { type RunContext, withLedger } from "../run/context.js";
import { evaluate } from "./expression.js";

type Iid = ExpressionOf<"iid">;

/** Stores a count in a temporary. */
export function countInto(slot: number, count: Expression, piece: Piece, context: RunContext, emit: Sink): void {
  evaluate(count, piece, context, (part, value) => store(part, value, { slot, at: count.at }, context, emit));
}

export function iid(node: Iid, piece: Piece, context: RunContext, emit: ValueSink): void {
  const slot = context.scope.temporaryOf(node);
  const read = context.scope.slotsOf(context.scope.reads(node.summand));
  const isEmpty = (part: Piece): boolean => !isOpen(part, slot) && part.state.get(slot) === 0n;
  const proceed: Sink = (part) => {
    const open = read.filter((other) => isOpen(part, other));
    if (isEmpty(part)) emit(part, AffineValue.ZERO);
    else if (open.length > 0) enumerate(part, open, "a summand of iid", context, proceed);
    else sumDraws(node, part, slot, context, emit);
  };
  // A summand that reads variables may be invalid just where the count is 0.
  countInto(slot, node.count, piece, context, (part) =>
    read.length > 0 ? readBelow(part, slot, 1n, proceed, proceed) : proceed(part),
  );
}

/** The summand has one distribution throughout the piece. */
function sumDraws(node: Iid, piece: Piece, slot: number, context: RunContext, emit: ValueSink): void {
  const single = withLedger(context);
  const read = context.scope.slotsOf(context.scope.reads(node.summand));
  const start = { state: piece.state.without((other) => !read.includes(other)), form: Form.ONE };
  const outcomes = merged((sink) => evaluate(node.summand, start, single, (part, value) => sink(part, value.on(part))));
  const losesMass = single.ledger.cut.length + single.ledger.diverged.length > 0;
  if (losesMass || outcomes.some(([, value]) => value.terms.some(([, slope]) => slope.sign < 0))) {
    drawInTurn(node, piece, slot, context, emit);
    return;
  }
  // A summand with negative or fractional values is `(natural - shift) / scale`.
  const scale = Rational.of(outcomes.reduce((common, [, value]) => lcm(common, value.denominator), 1n));
  const least = outcomes.map(([part, value]) => value.atOffsets(part).multiply(scale).numerator);
  const shift = Rational.of(-least.reduce(min, 0n));
  const naturals = gather((sink) => {
    for (const [part, value] of outcomes) {
      const natural = value.times(scale).add(AffineValue.of(shift));
      store(part, natural, { slot }, single, (stored) => marginalize(stored, (other) => other !== slot, sink));
    }
  });
  const series = seriesOf(naturals);
  const copy = context.scope.temporaryOf(node, "count");
  const total = AffineValue.slot(slot).subtract(AffineValue.slot(copy).times(shift)).times(scale.inverse());
  const finish: Sink = (part) => emit(part, total);
  if (series.isZero) readBelow(piece, slot, 1n, (part) => emit(part, AffineValue.ZERO), undefined);
  else compound(shift.isZero ? piece : withCopy(piece, slot, copy), slot, series, finish);
}

function withCopy(piece: Piece, slot: number, copy: number): Piece {
  const form = substituteOne(piece.form, slot, Form.symbol(slot).multiply(Form.symbol(copy)));
  return { state: piece.state.with(copy, piece.state.get(slot)), form };
}

/** For summands that have no generating function: those that may diverge, or are unbounded below. */
function drawInTurn(node: Iid, piece: Piece, slot: number, context: RunContext, emit: ValueSink): void {
  pin(piece, AffineValue.slot(slot), "the count of this iid", context, (part, count) => {
    requireWork(Number(count.numerator));
    let sums: [Piece, AffineValue][] = [[part, AffineValue.ZERO]];
    for (let done = 0n; done < count.numerator; done++) {
      const earlier = sums;
      sums = merged((sink) => {
        for (const [before, sum] of earlier) {
          const isSpent = (other: number): boolean =>
            context.scope.temporaries.has(other) && before.state.get(other) === 0n && !isOpen(before, other);
          evaluate(node.summand, before, context, (drawn, value) =>
            pin(drawn, value, "a summand of iid", context, (pinned, number) =>
              marginalize(pinned, isSpent, (after) => sink(after, sum.add(AffineValue.of(number)))),
            ),
          );
        }
      });
    }
    for (const [last, sum] of sums) emit(last, sum);
  });
}
