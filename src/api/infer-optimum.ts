/** `?Opt`: the closed form of its objective, and a run of its own at each value where that form says nothing. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { Form } from "../algebra/forms/form.js";
import { type ExactReal, type ParameterValues, signAt } from "../algebra/solving/reals.js";
import type { QueryAnswer } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import type { Query } from "../language/tree.js";
import { isCondition } from "../language/walk.js";
import { type Optimum, optimize } from "../semantics/optimum/optimum.js";
import { breaksAny, facesOf, hasPoleAt, inequalitiesOf } from "../semantics/parameters/admissible.js";
import type { ParameterSymbol } from "../semantics/parameters/assumptions.js";
import type { Posterior } from "../semantics/queries/posterior.js";
import { withinUnit } from "../semantics/queries/values.js";
import type { RunContext } from "../semantics/run/context.js";
import { ifValid } from "../semantics/run/refusals.js";

export type OptimumQuery = Extract<Query, { kind: "optimum" }>;

interface FinishedRun {
  /** Absent if the violation is 1. */
  readonly posterior: Posterior | undefined;
  readonly context: RunContext;
}

/** Nothing if the posterior is undefined. */
export function optimumOf(
  query: OptimumQuery,
  parameter: ParameterSymbol,
  run: FinishedRun,
  runAt: (point: ParameterValues) => FinishedRun,
): Optimum | undefined {
  const valueAt = (at: ExactReal): Form | undefined =>
    ifValid(() => {
      const point = new Map([[parameter.symbol, at]]);
      const special = runAt(point);
      const value = objectiveOf(query, special);
      if (!value || at instanceof Form) return value;
      // A root stays a symbol in the run, which therefore cannot refuse it.
      const { constraints, isBoundaryInDoubt } = special.context.run.assumptions;
      if (breaksAny(constraints.flatMap(inequalitiesOf), point)) return undefined;
      const isOnFace = isBoundaryInDoubt && facesOf(constraints).some((face) => signAt(face, point) === 0);
      if (isOnFace || hasPoleAt(value, point)) throw new NoClosedForm("an end of its range has no closed form");
      return value;
    });
  try {
    const objective = objectiveOf(query, run);
    return objective && optimize(objective, parameter, query.goal, run.context.run.assumptions, valueAt);
  } catch (error) {
    throw error instanceof CredipError && !error.at ? new CredipError(error.code, error.message, query.at) : error;
  }
}

/** It adds to the run's assumptions what the optimum rests on. */
export function answerOfOptimum(
  query: OptimumQuery,
  optimum: Optimum,
  context: RunContext,
): Omit<QueryAnswer, "query"> {
  const { solutions, value, ends, exceptions = [] } = optimum;
  const { assumptions } = context.run;
  assumptions.exceptions.push(...exceptions);
  assumptions.takenPositive.push(...ends);
  if (ends.length > 0) assumptions.degenerates = true;
  return { solutions, value: isProbability(query, context) ? withinUnit(value) : value };
}

function isProbability({ expression }: OptimumQuery, { scope }: RunContext): boolean {
  const variables = scope.slots.map(({ variable }) => variable);
  return isCondition(expression, variables);
}

/** The closed form of `Pr` or `Ex`, if the posterior is defined. */
function objectiveOf(query: OptimumQuery, { posterior, context }: FinishedRun): Form | undefined {
  if (!posterior) return undefined;
  const { low, high } = posterior[isProbability(query, context) ? "probability" : "expectation"](query.expression);
  if (low === high && low instanceof Form) return low;
  throw new CredipError(
    "unsupported",
    "`?Opt` needs a finite closed form, and this value has none. Try values with --param.",
    query.at,
  );
}
