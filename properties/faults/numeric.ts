/** Faults in the rounding and the tails of a numeric path. Each shows only where `numeric` is asked for. */

import type { InferAnswer, IntervalValue, Value } from "../../src/contract/answers.js";
import { binary, number, variable } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import {
  type Fault,
  fault,
  inStatements,
  isDraw,
  misanswers,
  misasks,
  programOf,
  type Wrapper,
  withEachValue,
} from "./fault.js";

const hasBothEnds = (value: Value): value is IntervalValue => "lower" in value && !/oo/.test(value.lower + value.upper);

/** Not a number for a fraction, which no interval with a rounding has. */
const widthOf = ({ lower, upper }: IntervalValue): number => (Number(upper) - Number(lower)) / Math.abs(Number(upper));

const inIntervals = (change: (value: IntervalValue) => Value | false): Wrapper =>
  misanswers(
    (answer, { numeric }) =>
      !!numeric && withEachValue(answer, (value) => (hasBothEnds(value) && change(value)) || value),
  );

const scaled = (end: string, factor: string): string => `(${end})*(${factor})`;

const FAR = 36;

const withShortTails = inStatements(
  (statement) =>
    statement.kind === "assign" &&
    (isDraw(statement.value, "geometric") || isDraw(statement.value, "poisson")) && [
      statement,
      { kind: "observe", condition: binary(variable(statement.target), "<", number(FAR)) },
    ],
);

const SMALLEST_DOUBLE = /^\d(\.\d+)?e-(3[3-9]\d|[4-9]\d\d)$/;

export const NUMERIC_FAULTS: readonly Fault[] = [
  fault(
    "rounding-ignored",
    "Where only rounding is left, the numeric path gives the nearest double as both ends.",
    inIntervals((value) => {
      const middle = `${(Number(value.lower) + Number(value.upper)) / 2}`;
      return widthOf(value) < 1e-12 && { lower: middle, upper: middle };
    }),
  ),
  fault(
    "rounding-one-way",
    "The numeric path rounds both ends down.",
    inIntervals((value) => widthOf(value) < 1e-12 && { ...value, upper: scaled(value.lower, "1 + 1/10^16") }),
  ),
  fault(
    "exp-twelve-digits",
    "The numeric path trusts an `exp` that is off in the twelfth digit.",
    misanswers(
      (answer, { numeric, program }): InferAnswer | false =>
        !!numeric &&
        program.includes("poisson") && {
          ...answer,
          queries: withEachValue(answer, (value) =>
            hasBothEnds(value)
              ? { lower: scaled(value.lower, "1 - 1/10^12"), upper: scaled(value.upper, "1 - 1/10^12") }
              : value,
          ).queries,
        },
    ),
  ),
  fault(
    "evidence-underflows",
    "The numeric path takes a mass below the smallest double for 0.",
    inIntervals(({ upper }) => SMALLEST_DOUBLE.test(upper) && { exact: "0", decimal: "0" }),
  ),
  fault(
    "tail-dropped",
    `The numeric path drops the values of a draw from ${FAR} on, however likely the data make them.`,
    misasks((request) =>
      request.numeric ? { ...request, program: spell(withShortTails(programOf(request.program))) } : request,
    ),
  ),
  fault(
    "tail-likelihood-low",
    "The numeric path's upper ends count a hundredth of what a tail can add.",
    inIntervals(
      (value) => widthOf(value) > 1e-9 && { ...value, upper: `(99*(${value.lower}) + (${value.upper}))/100` },
    ),
  ),
];
