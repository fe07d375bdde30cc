/** By linearity, a long weight need only be multiplied once for a whole batch of statements. */
import { Rational } from "../../algebra/numbers/rational.js";
import type { Piece } from "../pieces/piece.js";
import { type RunContext, type StepRunner, withLedger } from "../run/context.js";
import type { Step } from "../run/plan.js";

const LONG_WEIGHT_WORDS = 8;
const BATCH_STEPS = 32;

/** Gives each step what the one before it left. */
export function inSequence(steps: readonly Step[], incoming: Piece[], context: RunContext, run: StepRunner): Piece[] {
  let pieces = incoming;
  for (let i = 0; i < steps.length && pieces.length > 0; ) {
    const isLong = pieces.length === 1 && pieces[0].form.scale.words > LONG_WEIGHT_WORDS;
    const batch = isLong ? steps.slice(i, i + BATCH_STEPS) : [];
    const isPlain = batch.length > 2 && batch.every(({ blocks }) => blocks.length === 0);
    pieces = isPlain ? withoutWeight(batch, pieces[0], context, run) : run(steps[i], pieces, context);
    i += isPlain ? batch.length : 1;
  }
  return pieces;
}

function withoutWeight(steps: readonly Step[], { state, form }: Piece, context: RunContext, run: StepRunner): Piece[] {
  const inner = withLedger(context);
  const weight = form.scale.sign < 0 ? form.scale.negate() : form.scale;
  const restore = (piece: Piece): Piece => ({ state: piece.state, form: piece.form.times(weight) });
  const outputs = steps.reduce(
    (pieces, step) => run(step, pieces, inner),
    [{ state, form: form.withScale(Rational.of(BigInt(form.scale.sign))) }],
  );
  for (const piece of inner.ledger.diverged) context.ledger.diverged.push(restore(piece));
  for (const piece of inner.ledger.cut) context.ledger.cut.push(restore(piece));
  return outputs.map(restore);
}
