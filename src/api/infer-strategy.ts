/**
 * When a task goes to the finite path. That visits every state, whereas the algebra may take millions in one step, and
 * neither knows its cost beforehand. So they take turns, with more work each time.
 */

import { LimitExceeded } from "../algebra/control/failures.js";
import { tryWithShare, withLowerLimits, withOwnWork, withRenewedWork } from "../algebra/control/meter.js";
import type { LoopAnswer } from "../contract/answers.js";
import { inlinesEveryError } from "../finite/planning/risks.js";
import { findLoop } from "../language/walk.js";
import { namesIn, sliceFor } from "../loops/ranking/slice.js";
import { solvingRule } from "../loops/while-rule.js";
import { statementsIn } from "../semantics/analysis/effects.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import type { LoopRule } from "../semantics/run/context.js";
import type { Replacements } from "../semantics/run/plan.js";
import { isDomainError } from "../semantics/run/refusals.js";
import { FinitePath, WHOLE_SEARCH } from "./infer-finite.js";
import { Methods, type Outcome, plain, type Round, type TaskSetting } from "./infer-methods.js";
import { hasEndlessDraw } from "./infer-numeric.js";
import { NOTHING_RUN } from "./infer-refinement.js";
import type { InferTask } from "./infer-round.js";

/** Of the limit on work. */
const SHARES = { briefAlgebra: 0.01, glance: 0.02, briefSearch: 0.08, briefMethods: 0.02 };
/** Under a low limit, small programs still get their closed forms from the algebra. */
const LEAST_BRIEF_WORK = 30_000;

/** The algebra can only do better than the finite path's exact solver if its loops have far fewer states. */
const statesForAlgebra = (states: number): number => Math.min(Math.max(states / 8, 64), 4096);

/** An answer that is wider is worth a long search for a finite chain. */
const USEFUL_WIDTH = 1e-9;
/** Methods that get so near with little work follow only the likely states, of which there are few. */
const PROMISING_WIDTH = 1e-4;

export function bestOutcome(task: InferTask, setting: TaskSetting, used: Replacements): Outcome {
  if (!mayBeFinite(task, setting)) return new Methods(task, setting).best(used);
  const brief = Math.max(SHARES.briefAlgebra * setting.computation.limits.work, LEAST_BRIEF_WORK);
  const exact = task.numeric ? undefined : withLowerLimits({ work: brief }, () => byAlgebra(task, setting, used));
  return exact ?? new Turns(task, setting, used).outcome();
}

function mayBeFinite({ body, queries, parameters, posterior, trace }: InferTask, { unroll }: TaskSetting): boolean {
  if (parameters.length > 0 || trace || unroll !== undefined) return false;
  if (!statementsIn(body).some(({ kind }) => kind === "while" || kind === "loop")) return false;
  if (!hasEndlessDraw(body)) return true;
  const wanted = queries.flatMap((query) =>
    query.kind === "plot" ? query.variables : "expression" in query ? namesIn(query.expression) : [],
  );
  return !posterior && !hasEndlessDraw(sliceFor(body, wanted).body);
}

function byAlgebra(task: InferTask, setting: TaskSetting, used: Replacements, rule?: LoopRule): Outcome | undefined {
  const round = tryWithShare(1, () => new Methods(task, setting, [], rule).run(used, undefined));
  return round && round.width === undefined ? plain(round) : undefined;
}

const isWiderThan = ({ width = 0, spread = 0 }: Outcome, limit: number): boolean => Math.max(width, spread) > limit;

class Turns {
  private readonly blind: Round;
  private readonly path: FinitePath;

  constructor(
    private readonly task: InferTask,
    private readonly setting: TaskSetting,
    private readonly used: Replacements,
  ) {
    const { computation, variables, precision } = setting;
    this.blind = withOwnWork(1, () => new Methods(task, setting).run(used, NOTHING_RUN));
    const isValid = withOwnWork(0.25, () => this.blind.answer[1].isProvedValid());
    const context = computation.context({ replacements: used, assumptions: new Assumptions(), variables });
    this.path = new FinitePath(task, context, precision, !isValid);
  }

  outcome(): Outcome {
    const { task, setting, used, path } = this;
    // The tables are the quicker way through loops that are only counted.
    const hasWhile = findLoop(task.body) !== undefined;
    this.search(hasWhile || !task.numeric ? SHARES.briefSearch : SHARES.glance);
    const isLong = hasWhile && path.isOpen;
    const closed = !path.isExact && (path.hasChain || isLong) ? this.byShortcuts() : undefined;
    if (closed) return closed;
    const brief = isLong ? this.byBriefMethods() : undefined;
    if (brief && brief.answer.status !== "bounds") return brief;
    if (isLong && (!brief || isWiderThan(brief, PROMISING_WIDTH))) this.search(WHOLE_SEARCH);
    const early = this.fromChains();
    if (early) return early;
    const late = (): Outcome | undefined => {
      if (!path.isOpen) return undefined;
      this.search(WHOLE_SEARCH);
      return this.fromChains();
    };
    let outcome: Outcome;
    try {
      outcome = new Methods(task, setting, path.found).best(used);
    } catch (error) {
      const rescued = error instanceof LimitExceeded ? late() : undefined;
      if (!rescued) throw error;
      return rescued;
    }
    const isWide = isWiderThan(outcome, Math.max(setting.precision, USEFUL_WIDTH));
    return (isWide ? late() : undefined) ?? this.checked(outcome);
  }

  private search(share: number): void {
    try {
      this.path.search(share);
      if (!this.task.numeric) this.path.solveExactly();
    } catch (error) {
      // The search for an error knows the program as it was written, and so has the better message.
      if (isDomainError(error)) withRenewedWork(() => this.blind.answer[1].requireValid());
      throw error;
    }
  }

  /** The algebra once more, with all its work, before an interval is given or a long search is made. */
  private byShortcuts(): Outcome | undefined {
    const { task, setting, used, path } = this;
    const [rule, limits] = [solvingRule(), { states: statesForAlgebra(path.states) }];
    const limited: LoopRule = (...given) => withLowerLimits(limits, () => rule(...given));
    return task.numeric ? undefined : withOwnWork(1, () => byAlgebra(task, setting, used, limited));
  }

  private byBriefMethods(): Outcome | undefined {
    const { task, setting, used } = this;
    const work = SHARES.briefMethods * setting.computation.limits.work;
    return withLowerLimits({ work }, () => tryWithShare(1, () => new Methods(task, setting).best(used)));
  }

  private fromChains(): Outcome | undefined {
    const { task, setting, used, path } = this;
    path.solveInDoubles();
    if (!path.isFinal) return undefined;
    const outcome = withOwnWork(1, () => new Methods(task, setting, path.found).outcomeFrom(used, this.blind));
    const method = path.isExact ? "finite-control" : "numeric";
    const loops = outcome.answer.loops?.map(
      (loop): LoopAnswer => (loop.method === "invariant" ? loop : { line: loop.line, method }),
    );
    return this.checked({ ...outcome, answer: { ...outcome.answer, ...(loops && { loops }) } });
  }

  /** A chain that closed has met every error. */
  private checked(outcome: Outcome): Outcome {
    if (this.path.hasChain && inlinesEveryError(this.task.body)) outcome.round.markChecked();
    return outcome;
  }
}
