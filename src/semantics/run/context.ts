/** What every rule is given beside its pieces: the run, the scope, and where lost mass is recorded. */
import type { Form } from "../../algebra/forms/form.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import type { LoopAnswer } from "../../contract/answers.js";
import type { Position, Statement, StatementOf } from "../../language/tree.js";
import type { Assumptions } from "../parameters/assumptions.js";
import type { Piece } from "../pieces/piece.js";
import type { SlotScope } from "../pieces/scope.js";
import { RunMemo } from "./memo.js";
import type { Replacements, Step } from "./plan.js";

/**
 * The mass that leaves the generating function other than by a violation. The paper's violation term is what remains:
 * the incoming mass, less the final mass and these two. So an `observe` costs no sum.
 */
export class Ledger {
  readonly diverged: Piece[] = [];
  /** Tails that were cut off, and may end in any way. */
  readonly cut: Piece[] = [];
}

/** How far to go where there is no closed form. */
export interface Accuracy {
  /** A tail of at most this mass is cut off. */
  readonly tail: number;
  /** The most values to enumerate, or iterations to unroll. */
  readonly depth: number;
  /** Whether to unroll even loops that can be solved, because their closed forms proved too large to work with. */
  readonly unrollsAll?: boolean;
  /** For a run that is of little use unless it is exact: how far it goes once something has been cut off. */
  readonly afterCut?: Accuracy;
  /** Whether to cut off all before the first statement, which leaves everything to other methods. */
  readonly cutsAll?: boolean;
}

/** Where the engine is at work, for errors that arise deep in the algebra. */
export interface Progress {
  at?: Position;
}

export type StepRunner = (step: Step, pieces: Piece[], context: RunContext) => Piece[];

export type LoopRule = (loop: StatementOf<"while">, step: Step, pieces: Piece[], context: RunContext) => Piece[];

/** What stays the same, or is collected, throughout one run of a program. */
export class Run {
  /** Second-order partners of variables. They record where a run began, and are never marginalized. */
  readonly partners = new Set<number>();
  readonly loops = new Map<Statement, Omit<LoopAnswer, "line">>();
  /** The statements of a program that have been run exactly on every state that can reach them. */
  readonly checked = new Set<Statement>();
  readonly memo = new RunMemo();
  /** A variable that holds a value only inside one operation on a piece. */
  readonly marker = newVariable("marker");
  /** Whether something was cut off for its depth, although its mass was not small. */
  reachedDepth = false;
  hasCut = false;

  constructor(
    /** Each parameter's symbol, or the value that it is tried with. */
    readonly parameters: ReadonlyMap<string, Form>,
    readonly assumptions: Assumptions,
    readonly whileRule: LoopRule,
    readonly replacements: Replacements,
    readonly progress: Progress,
  ) {}

  newPartner(): number {
    const partner = newVariable("initial");
    this.partners.add(partner);
    return partner;
  }
}

export interface RunContext {
  readonly run: Run;
  readonly scope: SlotScope;
  readonly ledger: Ledger;
  /** Absent where only an exact result will do: then what would be cut off throws `NoClosedForm`. */
  readonly accuracy: Accuracy | undefined;
}

export const withLedger = ({ run, scope, accuracy }: RunContext): RunContext => ({
  run,
  scope,
  ledger: new Ledger(),
  accuracy,
});
export const exactly = ({ run, scope }: RunContext): RunContext => ({
  run,
  scope,
  ledger: new Ledger(),
  accuracy: undefined,
});

export const inForce = (accuracy: Accuracy, { hasCut }: Run): Accuracy => (hasCut && accuracy.afterCut) || accuracy;

export function cutOff(piece: Piece, { run, ledger }: RunContext): void {
  run.hasCut = true;
  ledger.cut.push(piece);
}
