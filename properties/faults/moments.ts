/** Faults in moments without a posterior, and in the queries on whole runs. */

import type { QueryAnswer, Value } from "../../src/contract/answers.js";
import { mapStatements, type Statement } from "../../src/language/index.js";
import { ABORT, binary, number, SKIP, VIOLATE } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import {
  type Fault,
  fault,
  inStatements,
  type Misreading,
  misanswers,
  misanswersQueries,
  misasks,
  programOf,
} from "./fault.js";

const isMoment = ({ query }: QueryAnswer) => /^(Ex|Var)\[/.test(query);

const hasBothEnds = (value?: Value): value is Extract<Value, { lower: string }> =>
  !!value && "lower" in value && !/oo/.test(value.lower + value.upper);

/** Only a request with such a query gets the other program. */
const misreadsFor = (prefix: string, misread: Misreading) =>
  misasks((request) =>
    request.queries.some((query) => query.startsWith(prefix))
      ? { ...request, program: spell(misread(programOf(request.program))) }
      : request,
  );

const withoutTick = (statement: Statement) => (statement.kind === "skip" ? SKIP : statement);

export const MOMENT_FAULTS: readonly Fault[] = [
  fault(
    "moment-ceiling-low",
    "The upper end of a moment counts a hundredth of what was cut off.",
    misanswersQueries((answer) => {
      const { query, value } = answer;
      return (
        isMoment(answer) &&
        hasBothEnds(value) && { query, value: { ...value, upper: `(99*(${value.lower}) + (${value.upper}))/100` } }
      );
    }),
  ),
  fault(
    "moment-floor-high",
    "A moment that has two ends is given as its upper one.",
    misanswersQueries((answer) => {
      const { query, value } = answer;
      return isMoment(answer) && hasBothEnds(value) && { query, value: { ...value, lower: value.upper } };
    }),
  ),
  fault(
    "unsolved-moment-infinite",
    "A variance is `oo` wherever a loop was not solved.",
    misanswers(
      (answer) =>
        !!answer.loops?.some(({ method }) => method === "not-needed") && {
          ...answer,
          queries: answer.queries.map((own) =>
            own.query.startsWith("Var") ? { query: own.query, value: { exact: "oo" } } : own,
          ),
        },
    ),
  ),
  fault(
    "escape-assumed",
    "What an unrolled loop has not finished counts as divergence.",
    misanswers(
      (answer) =>
        hasBothEnds(answer.divergence) && {
          ...answer,
          divergence: { ...answer.divergence, lower: answer.divergence.upper },
        },
    ),
  ),
  fault(
    "reach-at-the-end",
    "`Reach[c]` looks only at the final state.",
    misasks((request) => ({
      ...request,
      queries: request.queries.map((query) => query.replace(/^Reach\[(.*)\]$/, "Pr[($1) != 0]")),
    })),
  ),
  fault(
    "reach-in-query-block",
    "With `Reach`, a `query` block is an ordinary one.",
    misreadsFor(
      "Reach",
      inStatements((own) => own.kind === "query" && own.body),
    ),
  ),
  fault(
    "reach-without-divergence",
    "With `Reach`, a run that aborts violates.",
    misreadsFor(
      "Reach",
      inStatements((own) => own.kind === ABORT.kind && VIOLATE),
    ),
  ),
  fault(
    "tick-in-function-lost",
    "A `tick` inside a function is not counted.",
    misreadsFor("Ticks", (program) => ({
      ...program,
      functions: program.functions.map((own) => ({ ...own, body: mapStatements(own.body, withoutTick) })),
    })),
  ),
  fault(
    "tick-counts-once",
    "Inside a `while` loop, a `tick` adds at most 1.",
    misreadsFor(
      "Ticks",
      inStatements(
        (loop) =>
          loop.kind === "while" && {
            ...loop,
            body: mapStatements(loop.body, (own) =>
              own.kind === "skip" && own.cost ? { ...own, cost: binary(own.cost, ">", number(0)) } : own,
            ),
          },
      ),
    ),
  ),
];
