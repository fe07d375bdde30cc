/** The algebra's rounds, the methods for moments and the tables, in the order in which they are tried. */

import { LimitExceeded } from "../algebra/control/failures.js";
import { tryWithOwnWork, withOwnWork, withRenewedWork } from "../algebra/control/meter.js";
import type { InferAnswer, LoopAnswer } from "../contract/answers.js";
import type { Query, Variable } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import { solvingRule, unrollingRule } from "../loops/while-rule.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import type { Accuracy } from "../semantics/run/context.js";
import type { Replacements } from "../semantics/run/plan.js";
import { type CheckedInvariants, loopsIn } from "./claimed-invariants.js";
import type { Computation } from "./computation.js";
import { type Merged, merged } from "./infer-merging.js";
import { NumericPath } from "./infer-numeric.js";
import { isUnbounded } from "./infer-precision.js";
import { NOTHING_RUN, type RoundResult, refine, scout } from "./infer-refinement.js";
import { InferRound, type InferTask, isValueQuery } from "./infer-round.js";
import { Sharpening } from "./infer-sharpening.js";
import { type ContextSource, Sums } from "./infer-sums.js";
import type { Tabulation } from "./infer-tables.js";

export interface TaskSetting {
  readonly computation: Computation;
  readonly precision: number;
  readonly unroll: number | undefined;
  readonly invariants: CheckedInvariants;
  /** In place of the program's. */
  readonly variables?: readonly Variable[];
}

export type Outcome = Merged & { readonly round: InferRound };

export type Round = RoundResult<[InferAnswer, InferRound]>;

/** Of the work, for rounds that can only turn a narrow interval into an exact value, and are unlikely to. */
const LAST_HOPE = 0.02;

export const plain = ({ answer: [answer, round], width }: Round): Outcome => ({
  answer,
  round,
  shares: round.shares,
  width,
  wide: [],
});

export class Methods {
  constructor(
    private readonly task: InferTask,
    private readonly setting: TaskSetting,
    /** What the finite path has found. */
    private readonly known: readonly Tabulation[] = [],
    private readonly whileRule = setting.unroll === undefined ? solvingRule() : unrollingRule(setting.unroll),
  ) {}

  run(used: Replacements, accuracy: Accuracy | undefined): Round {
    const { task, whileRule } = this;
    const { computation, invariants, variables } = this.setting;
    const { assumptions } = invariants;
    const context = { ...computation.context({ replacements: used, assumptions, whileRule, variables }), accuracy };
    const round = new InferRound(task, context);
    const answer = round.answer();
    const loops = loopsIn(task.body);
    const handled = loops.map((loop): LoopAnswer => {
      const isReplaced = used.has(loop) || loops.some((outer) => used.has(outer) && loopsIn([outer]).includes(loop));
      return {
        line: loop.at?.line,
        ...(context.run.loops.get(loop) ?? {
          method: isReplaced ? "invariant" : round.hasCut ? "unrolled" : "unreached",
        }),
      };
    });
    return {
      answer: [{ ...answer, ...(handled.length > 0 && { loops: handled }) }, round],
      width: round.width,
      reachedDepth: context.run.reachedDepth,
    };
  }

  best(used: Replacements): Outcome {
    const { task } = this;
    const run = (accuracy: Accuracy): Round => this.run(used, accuracy);
    const { precision, unroll } = this.setting;
    const refined = (): Round => refine(precision, unroll !== undefined, run);
    if (task.numeric) return this.numerically(used);
    // Rounds give lists, and their values are often as narrow as is wanted by then.
    const hasPlot = task.queries.some(({ kind }) => kind === "plot");
    const wantsRounds = task.posterior || task.trace || (hasPlot && findLoop(task.body) !== undefined);
    const isRefined = unroll !== undefined || wantsRounds || task.parameters.length > 0;
    let base: Round;
    try {
      base = isRefined ? refined() : scout(run);
    } catch (error) {
      if (!(error instanceof LimitExceeded) || unroll !== undefined || task.trace) throw error;
      const outcome = this.withoutPosterior(used, !isRefined && !hasPlot);
      if (!outcome) throw error;
      return outcome;
    }
    if (base.width === undefined || task.parameters.some(({ natural }) => natural)) return plain(base);
    const sharpening = this.sharpening(used, base);
    if (!isRefined) return this.sharpened(base, sharpening, refined);
    const [, round] = base.answer;
    const isEndless = (query: Query): boolean => isValueQuery(query) && isUnbounded(sharpening.boundsOf(query, round));
    sharpening.run(false, unroll === undefined ? undefined : isEndless);
    return unroll === undefined ? this.withTables(base, sharpening) : this.outcomeOf(base, sharpening);
  }

  /** With nothing but what is known. */
  outcomeFrom(used: Replacements, blind: Round): Outcome {
    return this.outcomeOf(blind, this.sharpening(used, blind));
  }

  private sharpened(base: Round, sharpening: Sharpening, refined: () => Round): Outcome {
    const [, round] = base.answer;
    sharpening.run(round.isCoarse);
    const outcome = this.outcomeOf(base, sharpening);
    // Deeper rounds may also meet an error that no analysis has ruled out.
    const isValid = withRenewedWork(() => round.isProvedValid());
    if (isValid && outcome.width === undefined) return outcome;
    if (sharpening.numeric.settles(sharpening.unsettled)) return outcome;
    const isHopeless = isValid && (outcome.width ?? 0) <= this.setting.precision && sharpening.isComplete;
    const deeper = tryWithOwnWork(isHopeless ? LAST_HOPE : 1, refined);
    const best = this.withTables(deeper ?? base, sharpening);
    // A round that has looked at nothing is no answer.
    if (!deeper && !sharpening.hasFound && round.isBlind) throw new LimitExceeded("work");
    return best;
  }

  /** The numeric path narrows what is still too wide. */
  private withTables(result: Round, sharpening: Sharpening): Outcome {
    const outcome = this.outcomeOf(result, sharpening);
    const isNarrow = (outcome.width ?? 0) <= this.setting.precision && outcome.wide.length === 0;
    if (isNarrow && !outcome.answer.queries.some(({ reason }) => reason)) return outcome;
    sharpening.tabulate(false);
    return this.outcomeOf(result, sharpening);
  }

  private numerically(used: Replacements): Outcome {
    const { precision } = this.setting;
    const base = this.run(used, NOTHING_RUN);
    if (base.width === undefined) return plain(base);
    const sharpening = this.sharpening(used, base);
    // The search for an error knows the program as it was written, and so has the better message.
    withRenewedWork(() => base.answer[1].requireValid());
    sharpening.runNumerically();
    const outcome = this.withTables(base, sharpening);
    const isCovered = sharpening.numeric.isFinal && sharpening.numeric.covers(sharpening.unsettled);
    if (isCovered || (outcome.width ?? 0) <= precision) return outcome;
    const unrolled = (): Round => refine(precision, false, (own) => this.run(used, { ...own, unrollsAll: true }));
    const deeper = sharpening.hasFound ? tryWithOwnWork(1, unrolled) : withOwnWork(1, unrolled);
    return deeper ? this.outcomeOf(deeper, sharpening) : outcome;
  }

  /** For a posterior that is too large even for a coarse round. */
  private withoutPosterior(used: Replacements, maySum: boolean): Outcome | undefined {
    const { progress } = this.setting.computation;
    const { at } = progress;
    const outcome = tryWithOwnWork(1, () => {
      const base = this.run(used, NOTHING_RUN);
      const sharpening = this.sharpening(used, base);
      if (maySum) sharpening.sumByFiniteControl(this.task.queries, false);
      if (maySum) sharpening.runEachAlone();
      const summed = maySum && base.answer[1].isProvedValid() ? this.outcomeOf(base, sharpening) : undefined;
      if (summed && summed.width === undefined) return summed;
      sharpening.tabulate(false);
      return sharpening.numeric.covers(sharpening.unsettled) ? this.outcomeOf(base, sharpening) : undefined;
    });
    progress.at = at;
    return outcome;
  }

  private sharpening(replacements: Replacements, { answer: [, round] }: Round): Sharpening {
    const { computation, invariants, variables, precision } = this.setting;
    const contextWith: ContextSource = (assumptions) => computation.context({ replacements, assumptions, variables });
    const sums = new Sums(this.task, contextWith, invariants.assumptions);
    const numeric = new NumericPath(this.task, () => contextWith(new Assumptions()), precision, this.known);
    return new Sharpening(this.task, round, sums, numeric, precision);
  }

  private outcomeOf(result: Round, sharpening: Sharpening): Outcome {
    if (result.width === undefined) return plain(result);
    const [answer, round] = result.answer;
    const { precision, unroll } = this.setting;
    return { ...merged(this.task, answer, round, sharpening, { precision, keepsEnds: unroll !== undefined }), round };
  }
}
