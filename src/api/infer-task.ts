/** Answers one task: through its rounds and their sharpening, to the assumptions and warnings of the result. */

import { LimitExceeded } from "../algebra/control/failures.js";
import { tryWithOwnWork, tryWithShare, withRenewedWork } from "../algebra/control/meter.js";
import type { InferAnswer, LoopAnswer } from "../contract/answers.js";
import type { Query, Variable } from "../language/tree.js";
import { solvingRule, unrollingRule } from "../loops/while-rule.js";
import { describeUnproved } from "../semantics/parameters/conditions.js";
import type { Accuracy } from "../semantics/run/context.js";
import type { Replacements } from "../semantics/run/plan.js";
import { ifValid } from "../semantics/run/refusals.js";
import { type CheckedInvariants, loopsIn } from "./claimed-invariants.js";
import type { Computation } from "./computation.js";
import { covered, withSpecialValidity } from "./infer-coverage.js";
import { type Merged, merged } from "./infer-merging.js";
import { type RoundResult, refine, scout } from "./infer-refinement.js";
import { InferRound, type InferTask, isValueQuery, type Shares } from "./infer-round.js";
import { isUnbounded, Sharpening } from "./infer-sharpening.js";
import { Sums } from "./infer-sums.js";

export interface TaskSetting {
  readonly computation: Computation;
  readonly precision: number;
  readonly unroll: number | undefined;
  readonly invariants: CheckedInvariants;
  /** In place of the program's. */
  readonly variables?: readonly Variable[];
}

export interface TaskResult {
  readonly answer: InferAnswer;
  readonly shares: Shares;
}

type Outcome = Merged & { readonly round: InferRound };

type Round = RoundResult<[InferAnswer, InferRound]>;

/** Of the work, for rounds that can only turn a narrow interval into an exact value, and are unlikely to. */
const LAST_HOPE = 0.02;

export function answerTask(task: InferTask, setting: TaskSetting): TaskResult {
  const { precision, unroll, invariants } = setting;
  const { replacements, assumed, assumptions } = invariants;
  const rounds = new Rounds(task, setting);
  // Solving a loop from its actual input needs no assumption.
  const proved = new Map([...replacements].filter(([loop]) => !assumed.has(loop)));
  const solved =
    assumed.size > 0
      ? tryWithShare(0.3, () => withSpecialValidity(task, assumptions, () => plain(rounds.run(proved, undefined))))
      : undefined;
  // An unproved invariant may have runs that the loop lacks, so it shows neither an error nor a certain violation.
  const assuming = assumed.size > 0 && !solved ? ifValid(() => rounds.best(replacements)) : undefined;
  const assumes = assuming !== undefined && assuming.answer.status !== "undefined";
  const outcome = solved ?? (assumes ? assuming : withSpecialValidity(task, assumptions, () => rounds.best(proved)));
  const { round, width, wide, shares } = outcome;
  const { assumptions: comparisons = [], ...rest } = withRenewedWork(() => {
    withSpecialValidity(task, assumptions, () => round.requireValid());
    return covered(outcome.answer, round, task, assumptions);
  });
  const warnings = [...round.warnings];
  const missed = `the precision ${precision} was not reached.`;
  if (unroll === undefined) {
    if (width !== undefined && width > precision)
      warnings.push(`The intervals of probabilities are about ${width.toPrecision(2)} wide: ${missed}`);
    if (wide.length > 0) warnings.push(`For ${wide.join(" and ")}, ${missed}`);
  }
  for (const { at } of assumes ? assumed : []) assumptions.unproved.add(`the loop on line ${at?.line} terminates`);
  const described = [...comparisons, ...describeUnproved(assumptions)];
  const answer: InferAnswer = {
    ...rest,
    ...(assumes && { status: "assumes-termination" }),
    ...(described.length > 0 && { assumptions: described }),
    ...(warnings.length > 0 && { warnings }),
  };
  return { answer, shares };
}

const plain = ({ answer: [answer, round], width }: Round): Outcome => ({
  answer,
  round,
  shares: round.shares,
  width,
  wide: [],
});

class Rounds {
  private readonly whileRule;

  constructor(
    private readonly task: InferTask,
    private readonly setting: TaskSetting,
  ) {
    this.whileRule = setting.unroll === undefined ? solvingRule() : unrollingRule(setting.unroll);
  }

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
    const { precision, unroll, computation, invariants, variables = computation.programs[0].variables } = this.setting;
    const keepsEnds = unroll !== undefined;
    const run = (accuracy: Accuracy): Round => this.run(used, accuracy);
    const refined = (): Round => refine(precision, keepsEnds, run);
    // Only rounds give tables, and their values are often as narrow as is wanted by then.
    const needsRounds = keepsEnds || task.posterior || task.trace || task.queries.some(({ kind }) => kind === "plot");
    const coversNaturals = task.parameters.some(({ natural }) => natural);
    const base = needsRounds || task.parameters.length > 0 ? refined() : scout(run);
    const [, round] = base.answer;
    if (base.width === undefined || coversNaturals) return plain(base);

    const sums = new Sums(
      task,
      (assumptions) => computation.context({ replacements: used, assumptions, variables }),
      invariants.assumptions,
    );
    const sharpening = new Sharpening(task, round, sums, precision);
    const isEndless = (query: Query): boolean => isValueQuery(query) && isUnbounded(sharpening.boundsOf(query, round));
    sharpening.run(keepsEnds ? isEndless : undefined);
    const outcomeOf = ({ answer: [answer, own], width }: Round): Outcome =>
      width === undefined
        ? plain({ answer: [answer, own], width, reachedDepth: false })
        : { ...merged(task, answer, own, sharpening, { precision, keepsEnds }), round: own };
    const outcome = outcomeOf(base);
    if (needsRounds || task.parameters.length > 0) return outcome;
    // Deeper rounds may also meet an error that no analysis has ruled out.
    const isValid = withRenewedWork(() => round.isProvedValid());
    if (isValid && outcome.width === undefined) return outcome;
    const isNarrow = (outcome.width ?? 0) <= precision;
    const isHopeless = isValid && isNarrow && sharpening.isComplete;
    const deeper = tryWithOwnWork(isHopeless ? LAST_HOPE : 1, refined);
    // A round that has looked at nothing is no answer.
    if (!deeper && !sharpening.hasFound && round.isBlind) throw new LimitExceeded("work");
    return outcomeOf(deeper ?? base);
  }
}
