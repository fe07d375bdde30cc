/** `?Ticks` and `?Reach` ask about whole runs. Each is answered by a task of its own, on a changed program. */

import { withOwnWork } from "../algebra/control/meter.js";
import type { InferAnswer, QueryAnswer } from "../contract/answers.js";
import { COST } from "../flow/inline.js";
import { avoiding, withCost } from "../flow/instrument.js";
import { variable } from "../language/build.js";
import { printQuery } from "../language/print.js";
import type { Block, Query, Variable } from "../language/tree.js";
import { nestedStatements } from "../loops/ranking/slice.js";
import { isExact, minus, ONE, quotient, roughly } from "../moments/ends.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import { printProbability, type ValueBounds } from "../semantics/queries/values.js";
import type { TaskSetting } from "./infer-methods.js";
import type { InferTask } from "./infer-round.js";
import { answerTask, type TaskResult } from "./infer-task.js";

export type RunQuery = Extract<Query, { kind: "reach" | "ticks" }>;

export const isRunQuery = (query: Query): query is RunQuery => query.kind === "reach" || query.kind === "ticks";

/** A task without a query would make no claim at the special values of its parameters. */
export const TOTAL_MASS: Query = { kind: "probability", expression: { kind: "boolean", value: true } };

export type RunAnswer = Pick<InferAnswer, "assumptions" | "warnings"> & { readonly answer: QueryAnswer };

/** `main` is the result for the program itself. */
export function answerRunQuery(
  query: RunQuery,
  main: TaskResult,
  task: InferTask,
  setting: TaskSetting,
  contextsFor: (variables: readonly Variable[]) => InferTask["at"],
): RunAnswer {
  const text = printQuery(query);
  if (main.answer.status === "undefined") return { answer: { query: text } };
  const { variables: own } = setting.computation.programs[0];
  const ask = (body: Block, asked: Query, normalize: boolean, precision = setting.precision): TaskResult => {
    const targets = nestedStatements(body).flatMap((statement) =>
      statement.kind === "assign" ? [statement.target] : [],
    );
    const helpers = [...new Set([COST, ...targets])].filter((name) => !own.some((known) => known.name === name));
    const variables = [...own, ...helpers.map((name): Variable => ({ name, type: "nat", lower: 0n }))];
    const invariants = { replacements: new Map(), assumed: new Set<never>(), assumptions: new Assumptions() };
    const changed = {
      ...task,
      body,
      queries: [asked],
      normalize,
      posterior: false,
      trace: false,
      at: contextsFor(variables),
    };
    return withOwnWork(1, () => answerTask(changed, { ...setting, precision, invariants, variables }));
  };
  if (query.kind === "ticks") {
    const { answer } = ask(
      withCost(task.body),
      { kind: "expectation", expression: variable(COST), at: query.at },
      task.normalize,
    );
    const warnings = answer.warnings?.map((warning) => warning.replace(`Ex[${COST}]`, text));
    return { answer: { ...answer.queries[0], query: text }, assumptions: answer.assumptions, warnings };
  }
  const whole = main.answer.status === "assumes-termination" ? ask(task.body, TOTAL_MASS, task.normalize) : main;
  if (whole.answer.status === "undefined") return { answer: { query: text } };
  const survival = minus(ONE, whole.shares.violation);
  const hasNumbers = task.parameters.length === 0;
  const scale = task.normalize && hasNumbers ? Math.max(roughly(survival.low), setting.precision) : 1;
  const { answer, shares } = ask(
    avoiding(task.body, query.expression),
    TOTAL_MASS,
    false,
    (scale * setting.precision) / 2,
  );
  const avoided = minus(ONE, shares.violation);
  const isDivisible = hasNumbers || (isExact(avoided) && isExact(survival));
  const bounds: ValueBounds = !task.normalize
    ? minus(survival, avoided)
    : isDivisible
      ? minus(ONE, quotient(avoided, survival))
      : { low: minus(survival, avoided).low, high: ONE.high };
  const isWide = answer.warnings?.some((warning) => warning.endsWith("was not reached."));
  const warnings = isWide ? [`For ${text}, the precision ${setting.precision} was not reached.`] : [];
  const assumptions = [...(answer.assumptions ?? []), ...(whole.answer.assumptions ?? [])];
  return { answer: { query: text, value: printProbability(bounds, task.digits) }, assumptions, warnings };
}
