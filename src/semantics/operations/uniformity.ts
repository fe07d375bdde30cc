/**
 * Whether a computation treats all the values `base + period * k` of a variable alike. It is run once on the
 * second-order series `X^base / (1 - X^period U)`, which holds them all, and the result must not depend on `k`.
 */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { max, smallGcd } from "../../algebra/numbers/integers.js";
import { strideIn } from "../../algebra/polynomials/gcd.js";
import { marginal, type Piece, settle } from "../pieces/piece.js";
import type { State } from "../pieces/state.js";
import { exactly, type RunContext } from "../run/context.js";

/** What becomes of the base state. Each variable that is not in `resets` has `period * k` added to it. */
export interface Transition {
  readonly piece: Piece;
  readonly resets: readonly number[];
}

/** The variable may be uniform from `steps` periods further up, with a period `stride` times as long. */
export class Refinement {
  constructor(
    readonly slot: number,
    readonly steps: bigint,
    readonly stride: number,
  ) {}
}

/** No threshold or period explains how the result depends on the variable. */
export class NotUniform extends NoClosedForm {
  constructor(readonly slot: number) {
    super("a variable acts differently at each of its values");
  }
}

export interface Probe {
  /** One list for each that the computation returned. */
  readonly results: Transition[][];
  readonly divergence: Form;
}

/** `periods` has the variables that stand for many values; `state` has their bases. */
export function probe(
  state: State,
  periods: ReadonlyMap<number, number>,
  context: RunContext,
  compute: (pieces: Piece[], context: RunContext) => Piece[][],
): Probe | Refinement {
  const inner = exactly(context);
  const cells = [...periods].map(([slot, period]): ProbedVariable => {
    const partner = context.run.newPartner();
    const count = Form.symbol(partner);
    return {
      slot,
      partner,
      kept: Form.ONE.subtract(count.multiply(Form.symbol(slot, period))),
      reset: Form.ONE.subtract(count),
    };
  });
  const start = { state, form: Form.product(cells.map(({ kept }) => kept.inverse())) };
  const outputs = compute([start], inner);
  const diverged = marginal(inner.ledger.diverged, (slot) => !cells.some(({ partner }) => partner === slot));
  const refinements: Refinement[] = [];
  const [lost, ...results] = [diverged, ...outputs].map((pieces) =>
    pieces.flatMap((piece) => strip(piece, cells, refinements)),
  );
  if (refinements.length > 0) return combine(refinements.filter(({ slot }) => slot === refinements[0].slot));
  return { results, divergence: cancel(Form.sum(lost.map(({ piece }) => piece.form))) };
}

interface ProbedVariable {
  readonly slot: number;
  readonly partner: number;
  /** The denominator that shows that the variable kept its `k`, and the one that shows that it lost it. */
  readonly kept: Form;
  readonly reset: Form;
}

function strip(piece: Piece, cells: readonly ProbedVariable[], refinements: Refinement[]): Transition[] {
  if (cells.length === 0) return [{ piece, resets: [] }];
  let { form } = piece;
  const resets: number[] = [];
  for (const cell of cells) {
    const candidates =
      piece.state.get(cell.partner) > 0n || !form.dependsOn(cell.partner) ? [] : [cell.kept, cell.reset];
    const stripped = without(form, cell.partner, candidates, cancel) ?? without(form, cell.partner, candidates, reduce);
    if (!stripped) {
      refinements.push(refine(piece, cell));
      return [];
    }
    form = stripped.form;
    if (stripped.factor === cell.reset) resets.push(cell.slot);
  }
  const transitions: Transition[] = [];
  settle(piece.state, form, (part) => transitions.push({ piece: part, resets }));
  return transitions;
}

function without(
  form: Form,
  partner: number,
  factors: readonly Form[],
  simplify: (form: Form) => Form,
): { form: Form; factor: Form } | undefined {
  for (const factor of factors) {
    const rest = simplify(form.multiply(factor));
    if (!rest.dependsOn(partner)) return { form: rest, factor };
  }
  return undefined;
}

function refine({ state, form }: Piece, { slot, partner }: ProbedVariable): Refinement {
  let excess = form.numerator.degreeIn(partner) + 1;
  let stride = 1;
  for (const { factor, exponent } of form.denominator) {
    excess -= exponent * factor.polynomial.degreeIn(partner);
    stride = leastCommonMultiple(stride, strideIn(factor.polynomial, partner) || 1);
  }
  // An offset below the stride only names the residue class.
  const offset = state.get(partner);
  const steps = (stride > 1 && offset < stride ? 0n : offset) + BigInt(Math.max(0, excess));
  if (steps === 0n && stride === 1) throw new NotUniform(slot);
  return new Refinement(slot, steps, stride);
}

const leastCommonMultiple = (left: number, right: number): number => (left / smallGcd(left, right)) * right;

function combine(refinements: readonly Refinement[]): Refinement {
  return refinements.reduce(
    (all, one) => new Refinement(all.slot, max(all.steps, one.steps), leastCommonMultiple(all.stride, one.stride)),
  );
}
