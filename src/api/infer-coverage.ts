/** For which values of the parameters an answer of `infer` holds. Natural ones are left out only where there is no posterior. */

import { NoClosedForm, Singular, unless } from "../algebra/control/failures.js";
import { tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import type { InferAnswer } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import { breaksAny, inequalitiesOf, nonzero } from "../semantics/parameters/admissible.js";
import type { Assumptions } from "../semantics/parameters/assumptions.js";
import { Conditions } from "../semantics/parameters/conditions.js";
import { distinctFactors } from "../semantics/parameters/singularities.js";
import type { Accuracy } from "../semantics/run/context.js";
import { ifValid, isDomainError } from "../semantics/run/refusals.js";
import type { TrialValues } from "./computation.js";
import { enclosesAt, holdsAt, optimaHoldAt, singularitiesIn } from "./infer-claims.js";
import { InferRound, type InferTask } from "./infer-round.js";
import {
  describeValues,
  doubtfulFaces,
  NO_VALUES,
  onlySpecialValues,
  requireSatisfiable,
  validSpecialValues,
  zerosWithin,
} from "./special-values.js";

/** The answer with the comparisons under which it holds. */
export function covered(
  answer: InferAnswer,
  round: InferRound,
  task: InferTask,
  assumptions: Assumptions,
): InferAnswer {
  const { parameters, queries } = task;
  if (parameters.length === 0) return answer;
  // `?Opt` itself covers every value, so beside it only the violation and the divergence are in question.
  const onlyOptimizes = !task.posterior && queries.every(({ kind }) => kind === "optimum");
  const claims = round.claims(onlyOptimizes);
  const singularities = singularitiesIn(claims);
  const plain = { ...task, posterior: false, trace: false };
  const roundAt = (values: TrialValues, accuracy?: Accuracy): InferRound =>
    new InferRound(
      { ...plain, at: (more) => task.at(new Map([...values, ...more])) },
      { ...task.at(values), ...(accuracy && { accuracy }) },
    );

  const trySpecialValues = (among: "naturals" | "all"): Trial => {
    const trial: Trial = { holding: [], failing: [], rejecting: [] };
    const visited = new Set<string>();
    const visit = (base: TrialValues, own: Assumptions): void => {
      for (const values of zerosWithin(base, [...doubtfulFaces(own), ...singularities], parameters, among)) {
        if (visited.has(describeValues(values))) continue;
        visited.add(describeValues(values));
        ifValid(() => {
          const special = roundAt(values);
          const mayJump =
            assumptions.interiorOnly || breaksAny(assumptions.constraints.flatMap(inequalitiesOf), values);
          if (!optimaHoldAt(claims, special, values)) throw notCovered(values);
          const holds =
            holdsAt(claims, special, values, mayJump) ||
            enclosesAt(round, () => roundAt(values, round.finerAccuracy), values);
          const rejectsAll = !holds && !onlyOptimizes && values.size === 1 && !special.hasPosterior;
          (holds ? trial.holding : rejectsAll ? trial.rejecting : trial.failing).push(values);
          if (holds) visit(values, special.assumptions);
        });
      }
    };
    visit(NO_VALUES, assumptions);
    return trial;
  };

  const isSingleReal = parameters.length === 1 && !parameters[0].natural;
  const everywhere =
    onlyOptimizes && isSingleReal
      ? unless(Singular, () => tryWithShare(0.5, () => trySpecialValues("all")))
      : undefined;
  const isOpen = onlyOptimizes ? assumptions.interiorOnly : assumptions.isBoundaryInDoubt;
  const conditions = new Conditions(assumptions, parameters, isOpen && !everywhere);
  const { holding, failing, rejecting } = everywhere ?? orRefuse(() => trySpecialValues("naturals"));
  const holes = rejecting.flatMap(distancesTo);
  const isHole = (values: TrialValues): boolean => breaksAny(holes.map(nonzero), values);
  for (const values of everywhere ? failing : []) conditions.excludeReal(distancesTo(values));
  if (!everywhere) conditions.excludeReal(singularities);
  if (onlyOptimizes && !isOpen && assumptions.degenerates) conditions.excludeReal(facesOfOthers(task, assumptions));
  const uncovered = everywhere
    ? []
    : [...failing, ...holding.filter((own) => !onlyOptimizes && conditions.excludes(own))].filter(
        (own) => !isHole(own),
      );
  conditions.exclude(holes);
  if (uncovered.length > 0 && !onlyOptimizes) throw notCovered(uncovered[0]);
  for (const values of [...holding, ...uncovered]) conditions.include(values);
  requireSatisfiable(conditions, assumptions, parameters, (values) => ifValid(() => roundAt(values).assumptions));
  return { ...answer, ...(uncovered.length > 0 && round.withoutClosedShares()), assumptions: conditions.describe() };
}

const distancesTo = (values: TrialValues): Form[] =>
  [...values].map(([symbol, value]) => Form.symbol(symbol).subtract(value));

/** The faces that some `?Opt` takes to be positive, because they do not depend on its own parameter. */
function facesOfOthers({ queries, parameters }: InferTask, assumptions: Assumptions): Form[] {
  const optimized = parameters.filter(({ name }) =>
    queries.some((own) => own.kind === "optimum" && own.parameter === name),
  );
  return distinctFactors(doubtfulFaces(assumptions)).filter((face) =>
    optimized.some(({ symbol }) => !face.dependsOn(symbol)),
  );
}

/** The special values at which the program is valid. */
interface Trial {
  readonly holding: TrialValues[];
  readonly failing: TrialValues[];
  /** Those of one parameter at which every run violates. */
  readonly rejecting: TrialValues[];
}

function notCovered(values: TrialValues): CredipError {
  const message = `The closed form does not hold at ${describeValues(values)}, and an answer must cover every value of an \`nparam\`.`;
  return new CredipError("unsupported", `${message} Give it one with --param.`);
}

/**
 * A `domain` error for parameters in general leaves the values at which its branch has probability 0. Only `?Opt` and a
 * natural parameter must account for them.
 */
export function withSpecialValidity<Answer>(task: InferTask, assumptions: Assumptions, answer: () => Answer): Answer {
  try {
    return answer();
  } catch (error) {
    const coversAll =
      task.parameters.some(({ natural }) => natural) || task.queries.some(({ kind }) => kind === "optimum");
    if (!isDomainError(error) || !coversAll) throw error;
    const run = (values: TrialValues): [isValid: boolean, Assumptions] => {
      const context = task.at(values);
      const isValid = ifValid(() => {
        const round = new InferRound({ ...task, posterior: false, trace: false }, context);
        round.requireValid();
        return true;
      });
      return [isValid ?? false, context.run.assumptions];
    };
    const [example] = validSpecialValues(assumptions, task.parameters, run) ?? [];
    throw example ? onlySpecialValues(example) : error;
  }
}

function orRefuse(method: () => Trial): Trial {
  try {
    return method();
  } catch (error) {
    if (!(error instanceof NoClosedForm)) throw error;
    const message = `The answer cannot be shown for every value of an \`nparam\`: ${error.reason}.`;
    throw new CredipError("unsupported", `${message} Give it one with --param.`);
  }
}
