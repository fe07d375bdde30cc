/** `query { P }`: splits the input until `P` violates with one probability in each part, and divides by the rest. */

import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import type { StatementOf } from "../../language/tree.js";
import { mayViolate } from "../analysis/effects.js";
import { attempt, enumerate, enumerateFinite } from "../operations/enumerate.js";
import { byResidue, readBelow } from "../operations/restrict.js";
import { probe, Refinement } from "../operations/uniformity.js";
import { AffineValue } from "../pieces/affine.js";
import { isOpen, marginal, massOf, type Piece, type Sink, weighted } from "../pieces/piece.js";
import { State } from "../pieces/state.js";
import { planOf } from "../planning/liveness.js";
import { type RunContext, withLedger } from "../run/context.js";
import type { Plan } from "../run/plan.js";
import { isDomainError } from "../run/refusals.js";
import { runPlan } from "./statements.js";

const MAX_REFINEMENTS = 12;

/** One minus the violation; an upper bound of that if a tail was cut off. */
interface Survival {
  readonly value: Form;
  readonly exact: boolean;
}

export function nestedInference(
  statement: StatementOf<"query">,
  body: Plan,
  pieces: Piece[],
  context: RunContext,
  emit: Sink,
): void {
  if (!mayViolate(statement.body)) {
    runPlan(body, pieces, context).forEach(emit);
    return;
  }
  const survivals = new Survivals(planOf(statement.body, 0n, context), context);
  const inputs: Piece[] = [];
  const scaled: Piece[] = [];
  let isExact = true;
  for (const piece of pieces) {
    survivals.split(piece, new Map(), 0, (part, { value, exact }) => {
      if (value.isZero) return;
      if (!value.isNumber) context.run.assumptions.interiorOnly = true;
      context.run.assumptions.addSurvival(value);
      isExact &&= exact;
      inputs.push(part);
      scaled.push(weighted(part, value.inverse()));
    });
  }
  const inner = withLedger(context);
  const outputs = runPlan(body, scaled, inner);
  outputs.forEach(emit);
  for (const piece of inner.ledger.diverged) context.ledger.diverged.push(piece);
  if (isExact && inner.ledger.cut.length === 0) return;
  // The results are lower bounds, also after dividing by an upper bound; what they lack of the input is undecided.
  const undecided = cancel(massOf(inputs).subtract(massOf([...outputs, ...inner.ledger.diverged])));
  if (!undecided.isZero) context.ledger.cut.push({ state: State.EMPTY, form: undecided });
}

type SurvivalSink = (piece: Piece, survival: Survival) => void;

class Survivals {
  /** The variables that the violation can depend on. */
  private readonly slots: number[];
  private readonly known = new Map<string, Survival>();

  constructor(
    private readonly plan: Plan,
    private readonly context: RunContext,
  ) {
    this.slots = context.scope.slotsOf(plan.liveBefore);
  }

  /** `periods` has the strides that the piece is known to have. */
  split(piece: Piece, periods: ReadonlyMap<number, number>, depth: number, emit: SurvivalSink): void {
    const { context } = this;
    const state = piece.state.without((slot) => !this.slots.includes(slot));
    const open = this.slots.filter((slot) => isOpen(piece, slot));
    const again: Sink = (part) => this.split(part, periods, depth + 1, emit);
    if (open.length === 0) {
      emit(piece, this.from(state));
      return;
    }
    if (enumerateFinite(piece, open, context, again)) return;
    const cells = new Map(open.map((slot) => [slot, periods.get(slot) ?? 1]));
    const result = depth < MAX_REFINEMENTS ? this.throughout(state, cells) : undefined;
    if (!result) enumerate(piece, open, "normalizing this query", context, again);
    else if (result instanceof Form) emit(piece, { value: result, exact: true });
    else {
      const { slot, steps, stride } = result;
      const period = cells.get(slot) as number;
      const longer = new Map([...cells, [slot, period * stride]]);
      if (steps > 0n) readBelow(piece, slot, state.get(slot) + steps * BigInt(period), again, again);
      else
        byResidue(piece, AffineValue.slot(slot), BigInt(period * stride), context, (part) =>
          this.split(part, longer, depth + 1, emit),
        );
    }
  }

  private from(state: State): Survival {
    let survival = this.known.get(state.key);
    if (!survival) {
      const inner = withLedger(this.context);
      const outputs = runPlan(this.plan, [{ state, form: Form.ONE }], inner);
      const { diverged, cut } = inner.ledger;
      survival = { value: reduce(massOf([...outputs, ...diverged, ...cut])), exact: cut.length === 0 };
      this.known.set(state.key, survival);
    }
    return survival;
  }

  private throughout(state: State, periods: ReadonlyMap<number, number>): Form | Refinement | undefined {
    const masses = (pieces: Piece[], inner: RunContext): Piece[][] => [
      marginal(runPlan(this.plan, pieces, inner), (slot) => !inner.run.partners.has(slot)),
    ];
    try {
      const result = attempt(this.context, () => probe(state, periods, this.context, masses));
      if (!result || result instanceof Refinement) return result;
      return reduce(massOf(result.results[0].map(({ piece }) => piece)).add(result.divergence));
    } catch (error) {
      // The probe also covers states that the piece lacks.
      if (isDomainError(error)) return undefined;
      throw error;
    }
  }
}
