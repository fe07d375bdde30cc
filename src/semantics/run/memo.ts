/** What a run remembers, so as to compute it only once. */
import type { Form } from "../../algebra/forms/form.js";
import type { Rational } from "../../algebra/numbers/rational.js";
import type { Block, Expression } from "../../language/tree.js";
import type { AffineValue } from "../pieces/affine.js";
import type { Piece } from "../pieces/piece.js";
import type { SlotScope, VariableSet } from "../pieces/scope.js";
import type { Plan } from "./plan.js";

export type DrawOutcomes = [Piece, AffineValue][];

/** A function has other slots at each place where it is called, so what mentions slots is kept by scope. */
class ScopeMemo {
  /** By the variables that are live after the block. */
  readonly plans = new Map<Block, Map<VariableSet, Plan>>();
  readonly draws = new Map<Expression, DrawOutcomes | "once" | "varying">();
}

export class RunMemo {
  readonly constants = new Map<Expression, Rational>();
  readonly givenSeries = new Map<number, Form>();
  private readonly scopes = new Map<SlotScope, ScopeMemo>();

  of(scope: SlotScope): ScopeMemo {
    let memo = this.scopes.get(scope);
    if (!memo) {
      memo = new ScopeMemo();
      this.scopes.set(scope, memo);
    }
    return memo;
  }
}
