/** `infer`: from the options to tasks, and from their results to one answer. */

import { Isolated } from "../algebra/solving/isolated.js";
import { closedValuesOf } from "../algebra/solving/reals.js";
import type { InferAnswer, InferOptions, QueryAnswer, Source } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import type { Query, Variable } from "../language/tree.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import { checkInvariants } from "./claimed-invariants.js";
import { type Computation, compute } from "./computation.js";
import { cutOffWarnings } from "./cut-off-warnings.js";
import { hasInterval } from "./infer-merging.js";
import type { InferTask } from "./infer-round.js";
import { answerRunQuery, isRunQuery, TOTAL_MASS } from "./infer-runs.js";
import { answerTask } from "./infer-task.js";
import { givenInvariants, oncePerKeyword } from "./written-loops.js";

const DEFAULT_PRECISION = 1e-12;

/** The posterior of a program, and the answers to its queries. */
export function infer(source: Source, options: InferOptions = {}): InferAnswer {
  const { precision = DEFAULT_PRECISION, unroll } = options;
  if (!(precision > 0)) throw new CredipError("domain", "The precision must be above 0.");
  if (unroll !== undefined && !(Number.isInteger(unroll) && unroll >= 0)) {
    throw new CredipError("domain", "The number of iterations to unroll must be a natural number.");
  }
  if (options.numeric && (options.trace || unroll !== undefined)) {
    const other = options.trace ? "--trace" : "--unroll";
    throw new CredipError("domain", `--numeric computes no generating function, so it does not go with ${other}.`);
  }
  return compute([source, ...(options.invariants ?? [])], options, (computation) => {
    const { queries, task } = taskOf(computation, options, precision);
    const invariants = checkInvariants(task.body, givenInvariants(computation), computation, "inductive");
    const setting = { computation, precision, unroll, invariants };
    const main = answerTask(task, setting);
    const ofRuns = queries
      .filter(isRunQuery)
      .map((query) => answerRunQuery(query, main, task, setting, (variables) => contextsOf(computation, variables)));
    const [plain, special] = [[...main.answer.queries], ofRuns.map(({ answer }) => answer)];
    const answers = queries
      .filter(hasAnswer)
      .map((query) => (isRunQuery(query) ? special : plain).shift() as QueryAnswer);
    const { assumptions: _, warnings: __, status, ...rest } = main.answer;
    const assumptions = [...new Set([main.answer, ...ofRuns].flatMap((own) => own.assumptions ?? []))];
    const warnings = [
      ...new Set(computation.warnings),
      ...cutOffWarnings(computation, task.prior),
      ...new Set([main.answer, ...ofRuns].flatMap((own) => own.warnings ?? [])),
    ];
    return {
      status: status === "exact" && answers.some(hasInterval) ? "bounds" : status,
      ...rest,
      queries: answers,
      ...(rest.loops && { loops: oncePerKeyword(rest.loops, task.body) }),
      ...(assumptions.length > 0 && { assumptions }),
      ...(warnings.length > 0 && { warnings }),
    };
  });
}

const hasAnswer = ({ kind }: Query): boolean => kind !== "print" && kind !== "plot";

/** The task has only the queries on final states. */
function taskOf(
  computation: Computation,
  options: InferOptions,
  precision: number,
): { queries: Query[]; task: InferTask } {
  const { programs, parameters } = computation;
  const [program] = programs;
  if (options.numeric && parameters.length > 0) {
    const [{ name, at }] = program.parameters;
    throw new CredipError(
      "unsupported",
      `--numeric needs a value for \`${name}\`. Give it one with --param ${name}=….`,
      at,
    );
  }
  const queries = [...program.queries, ...(options.queries ?? []).map((text) => computation.query(text))];
  const task = {
    body: program.body,
    prior: options.prior === undefined ? undefined : computation.prior(options.prior),
    queries: [...queries.filter((query) => !isRunQuery(query)), ...(queries.some(isRunQuery) ? [TOTAL_MASS] : [])],
    parameters,
    posterior: options.posterior === true || !queries.some(hasAnswer) || queries.some(({ kind }) => kind === "print"),
    normalize: options.normalize ?? true,
    trace: options.trace ?? false,
    numeric: options.numeric ?? false,
    digits: Math.max(18, 6 - Math.floor(Math.log10(precision))),
    at: contextsOf(computation),
  };
  return { queries, task };
}

function contextsOf(computation: Computation, variables?: readonly Variable[]): InferTask["at"] {
  return (values) => ({
    ...computation.context({
      bindings: closedValuesOf(values),
      assumptions: new Assumptions(new Map([...values].filter(([, value]) => value instanceof Isolated))),
      variables,
    }),
    accuracy: { tail: 1e-3, depth: 8 },
  });
}
