/** The methods that sum quantities over a program's final states without its posterior. */

import { tryWithOwnWork, tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import { inlined } from "../flow/inline.js";
import type { Block, Expression } from "../language/tree.js";
import { between } from "../moments/ends.js";
import type { Estimate } from "../moments/estimate.js";
import { pullBack } from "../moments/pull-back.js";
import { type Excess, type Start, Weighing } from "../moments/weighing.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import { weighted } from "../semantics/pieces/piece.js";
import type { VariableSet } from "../semantics/pieces/scope.js";
import { multiplyOut } from "../semantics/planning/product.js";
import { Posterior } from "../semantics/queries/posterior.js";
import type { ValueBounds } from "../semantics/queries/values.js";
import { runProgram } from "../semantics/rules/program.js";
import type { RunContext } from "../semantics/run/context.js";
import { ifValid } from "../semantics/run/refusals.js";
import type { InferTask } from "./infer-round.js";

/** A fresh context in which only exact results will do. */
export type ContextSource = (assumptions: Assumptions) => RunContext;

/** Of the limit on work, for each method and query. */
const SHARES = { closedForm: 0.5, brief: 0.04, exactSystem: 0.3, wholeGraph: 0.06, numeric: 0.7 };

/** Of a method's work, for finding all control states: on the off chance, and where there is reason to expect an end. */
const CLOSING = { quick: 0.04, patient: 0.4 };

export interface Approximation {
  readonly estimate: Estimate | undefined;
  /** Why a sum has no finite bound. */
  readonly reason: string | undefined;
}

/** The control is finite, but its exact numbers are too long. */
export const TOO_LONG = "too long";

export class Sums {
  constructor(
    private readonly task: InferTask,
    private readonly contextWith: ContextSource,
    private readonly assumptions: Assumptions,
  ) {}

  /** What the method assumes counts only if it succeeds. Its answer need not hold on the boundary of the domains. */
  attempt<Result>(share: number, method: (context: RunContext) => Result | undefined): Result | undefined {
    const own = new Assumptions();
    own.absorb(this.assumptions);
    const result = tryWithOwnWork(share, () => method(this.contextWith(own)));
    if (result !== undefined && this.task.parameters.length > 0) {
      own.interiorOnly = true;
      this.assumptions.absorb(own);
    }
    return result;
  }

  inClosedForm<Result>(method: (context: RunContext) => Result | undefined, isBrief = false): Result | undefined {
    return this.attempt(isBrief ? SHARES.brief : SHARES.closedForm, method);
  }

  /** By the moment system of the statements from `first` on. Only where that is 0 are the shares those of the program. */
  byFiniteControl(
    quantities: readonly Expression[],
    first: number,
    isPatient: boolean,
  ): Estimate | typeof TOO_LONG | undefined {
    let isClosed = false;
    const estimate = this.attempt(SHARES.exactSystem, (context) => {
      const weighing = this.weighing(quantities, first, context);
      isClosed = weighing.closes(isPatient ? CLOSING.patient : CLOSING.quick);
      return isClosed ? weighing.exactly() : undefined;
    });
    return estimate ?? (isClosed ? TOO_LONG : undefined);
  }

  byPullingBack(quantities: readonly Expression[]): ValueBounds[] | undefined {
    const { prior, body } = this.task;
    return this.inClosedForm((context) => {
      const pulled = pullBack(inlined(body, context.run.replacements), quantities);
      if (!pulled) return undefined;
      // It also evaluates what no run gets to. An error or a constraint there would not be the program's.
      const known = context.run.assumptions.constraints.length;
      const sums = ifValid(() => {
        const epgf = runProgram(
          { body: pulled.block, prior, live: context.scope.readsAll(pulled.quantities) },
          context,
        );
        const posterior = new Posterior(epgf, false, context, () => new Map());
        return pulled.quantities.map((quantity) => posterior.expectation(quantity));
      });
      const isSound =
        context.run.assumptions.constraints.length === known && sums?.every(({ low, high }) => low === high);
      return isSound ? sums?.map(({ low, high }) => between(low, high)) : undefined;
    });
  }

  /** With `mayClose`, the exact sums are tried once more if the graph turns out to be finite. */
  numerically(
    quantities: readonly Expression[],
    excessOf: Excess,
    precision: number,
    mayClose: boolean,
  ): Approximation | undefined {
    const whole = mayClose ? undefined : this.onWholeGraph(quantities, excessOf, precision);
    if (whole) return { estimate: whole, reason: undefined };
    return this.attempt(SHARES.numeric, (context) => {
      const weighing = this.weighing(quantities, 0, context);
      const estimate = weighing.approximately(excessOf, precision);
      const exact =
        mayClose && weighing.closes(CLOSING.quick) ? tryWithShare(0.6, () => weighing.exactly()) : undefined;
      return { estimate: exact ?? estimate, reason: weighing.reason };
    });
  }

  /** A small finite graph is solved once, and not again each time that it grows. Nothing if that misses the precision. */
  private onWholeGraph(quantities: readonly Expression[], excessOf: Excess, precision: number): Estimate | undefined {
    return this.attempt(SHARES.wholeGraph, (context) => {
      const weighing = this.weighing(quantities, 0, context);
      const estimate = weighing.closes(CLOSING.patient) ? weighing.approximately(excessOf, precision) : undefined;
      const isBounded = estimate?.sums.every(({ low, high }) => low !== "-oo" && high !== "oo");
      return estimate && isBounded && excessOf(estimate) <= 1 ? estimate : undefined;
    });
  }

  private weighing(quantities: readonly Expression[], first: number, context: RunContext): Weighing {
    const { body, prior } = this.task;
    const startOf = (live: VariableSet): Start => {
      const { final, divergence } = runProgram({ body: body.slice(0, first), prior, live }, context);
      const apart = final.isZero ? Form.ZERO : final.massApartFrom(live);
      const pieces = final.isZero ? [] : multiplyOut(final.marginalFactors(live));
      return { pieces: pieces.map((piece) => weighted(piece, apart)), missing: divergence };
    };
    const rest: Block = inlined(body.slice(first), context.run.replacements);
    return new Weighing(rest, quantities, context, startOf);
  }
}
