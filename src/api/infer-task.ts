import { tryWithShare, withRenewedWork } from "../algebra/control/meter.js";
import type { InferAnswer } from "../contract/answers.js";
import { describeUnproved } from "../semantics/parameters/conditions.js";
import type { Replacements } from "../semantics/run/plan.js";
import { ifValid } from "../semantics/run/refusals.js";
import { covered, withSpecialValidity } from "./infer-coverage.js";
import { Methods, type Outcome, plain, type TaskSetting } from "./infer-methods.js";
import type { InferTask, Shares } from "./infer-round.js";
import { bestOutcome } from "./infer-strategy.js";

export interface TaskResult {
  readonly answer: InferAnswer;
  readonly shares: Shares;
}

export function answerTask(task: InferTask, setting: TaskSetting): TaskResult {
  const { precision, unroll, invariants } = setting;
  const { replacements, assumed, assumptions } = invariants;
  const best = (used: Replacements): Outcome => bestOutcome(task, setting, used);
  // Solving a loop from its actual input needs no assumption.
  const proved = new Map([...replacements].filter(([loop]) => !assumed.has(loop)));
  const solved =
    assumed.size > 0 && !task.numeric
      ? tryWithShare(0.3, () =>
          withSpecialValidity(task, assumptions, () => plain(new Methods(task, setting).run(proved, undefined))),
        )
      : undefined;
  // An unproved invariant may have runs that the loop lacks, so it shows neither an error nor a certain violation.
  const assuming = assumed.size > 0 && !solved ? ifValid(() => best(replacements)) : undefined;
  const assumes = assuming !== undefined && assuming.answer.status !== "undefined";
  const outcome = solved ?? (assumes ? assuming : withSpecialValidity(task, assumptions, () => best(proved)));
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
