/** Faults in queries and in guaranteed bounds. */
import type { Value } from "../../src/contract/answers.js";
import {
  type Fault,
  fault,
  hasDrawOf,
  misanswers,
  misanswersQueries,
  misasks,
  programOf,
  withEachValue,
} from "./fault.js";

const misreadsQueries = (change: (query: string) => string) =>
  misasks((request) => ({ ...request, queries: request.queries.map(change) }));

const misbounds = (change: (lower: string, upper: string) => Value) =>
  misanswers((answer) =>
    withEachValue(answer, (value) =>
      "lower" in value && !/oo/.test(value.lower + value.upper) ? change(value.lower, value.upper) : value,
    ),
  );

export const QUERY_FAULTS: readonly Fault[] = [
  fault(
    "variance-uncentred",
    "`Var[e]` is `Ex[e^2]`.",
    misreadsQueries((query) => query.replace(/^Var\[(.*)\]$/, "Ex[($1)^2]")),
  ),
  fault(
    "mean-cut-off",
    "A negative expectation is given as 0.",
    misanswersQueries(
      ({ query, value }) =>
        !!value && "exact" in value && Number(value.decimal) < 0 && { query, value: { exact: "0" } },
    ),
  ),
  fault(
    "moment-slightly-off",
    "With a geometric draw, a variance is too large by a share of 1e-15.",
    misanswersQueries(
      ({ query, value }, { program }) =>
        query.startsWith("Var") &&
        !!value &&
        "exact" in value &&
        value.exact !== "oo" &&
        hasDrawOf(programOf(program), "geometric") && { query, value: { exact: `(${value.exact})*(1 + 1/10^15)` } },
    ),
  ),
  fault(
    "infinite-mean-finite",
    "An infinite expectation is given as 1000.",
    misanswersQueries(
      ({ query, value }) => !!value && "exact" in value && value.exact === "oo" && { query, value: { exact: "1000" } },
    ),
  ),
  fault(
    "disjunction-as-conjunction",
    "In a query, `||` is read as `&`.",
    misreadsQueries((query) => query.replace("||", "&")),
  ),
  fault(
    "distribution-without-rest",
    "A distribution claims to list all its mass.",
    misanswersQueries(
      ({ query, distribution }) => !!distribution && { query, distribution: { ...distribution, rest: { exact: "0" } } },
    ),
  ),
  fault(
    "optimum-first-only",
    "`Opt` gives only the first of several best values.",
    misanswersQueries((answer) => !!answer.solutions && { ...answer, solutions: answer.solutions.slice(0, 1) }),
  ),
  fault(
    "optimum-always-max",
    "`Opt` always maximizes.",
    misreadsQueries((query) => query.replace("MIN]", "MAX]")),
  ),
  fault(
    "tail-forgotten",
    "An interval's upper end leaves out the tail.",
    misbounds((lower) => ({ lower, upper: lower })),
  ),
  fault(
    "tail-halved",
    "An interval covers only half of the tail.",
    misbounds((lower, upper) => ({ lower, upper: `((${lower}) + (${upper}))/2` })),
  ),
  fault(
    "lower-bound-high",
    "An interval's lower end counts a tenth of the tail.",
    misbounds((lower, upper) => ({ lower: `(9*(${lower}) + (${upper}))/10`, upper })),
  ),
];
