/** Faults in numbers, closed forms and normalization. */
import type { Expression } from "../../src/language/index.js";
import { number, ratio, wholeNumber } from "../cases/nodes.js";
import {
  type Fault,
  fault,
  hasDrawOf,
  inNodes,
  inStatements,
  misanswers,
  misasks,
  misreads,
  programOf,
  withEachValue,
} from "./fault.js";

/** Changes the fractions that are written as two whole numbers. */
export const inFractions = (change: (above: bigint, below: bigint) => Expression | false) =>
  inNodes((node) => {
    if (node.kind !== "binary" || node.operator !== "/") return false;
    const [above, below] = [wholeNumber(node.left), wholeNumber(node.right)];
    return above !== undefined && below !== undefined && change(above, below);
  });

export const roundedFractions = inFractions(
  (above, below) => below > 1000n && ratio((above * 2n ** 53n + below / 2n) / below, 2n ** 53n),
);

export const ALGEBRA_FAULTS: readonly Fault[] = [
  fault(
    "values-wrap",
    "A stored constant wraps around at 2^32.",
    misreads(
      inStatements(
        (s) =>
          s.kind === "assign" &&
          (wholeNumber(s.value) ?? 0n) >= 2n ** 32n && {
            ...s,
            value: number((wholeNumber(s.value) ?? 0n) % 2n ** 32n),
          },
      ),
    ),
  ),
  fault(
    "fractions-as-doubles",
    "A fraction with a denominator above 1000 is rounded to 53 bits.",
    misreads(roundedFractions),
  ),
  fault(
    "tiny-is-zero",
    "A probability below 1e-18 is 0.",
    misreads(inFractions((above, below) => above * 10n ** 18n < below && number(0))),
  ),
  fault(
    "series-slightly-off",
    "With a geometric draw, the posterior moves a mass of 1e-25 between two states.",
    misanswers((answer, { program }) => {
      const tree = programOf(program);
      const [x] = tree.variables.map(({ name }) => name);
      return (
        !!answer.posterior &&
        hasDrawOf(tree, "geometric") && { ...answer, posterior: `${answer.posterior} + (${x}^2 - ${x})/10^25` }
      );
    }),
  ),
  fault(
    "far-term-lost",
    "The printed posterior writes a power above 1000 as the next lower one.",
    misanswers(
      (answer) =>
        !!answer.posterior && {
          ...answer,
          posterior: answer.posterior.replace(/\^(\d{4,})/g, (_, power) => `^${BigInt(power) - 1n}`),
        },
    ),
  ),
  fault(
    "short-decimals",
    "Decimals have only 12 correct digits.",
    misanswers((answer) =>
      withEachValue(answer, (value) =>
        "exact" in value && Number.isFinite(Number(value.decimal))
          ? { ...value, decimal: Number(value.decimal).toPrecision(12) }
          : value,
      ),
    ),
  ),
  fault(
    "prior-scaled-up",
    "A prior that lacks mass is scaled up to 1.",
    misasks((request) => ({ ...request, prior: request.prior?.replace(/^\d+\/\d+\*(?=[^+]*$)/, "") })),
  ),
  fault(
    "always-normalized",
    "`normalize: false` is ignored.",
    misasks((request) => ({ ...request, normalize: true })),
  ),
  fault(
    "divergence-normalized",
    "The divergence is divided by the accepted mass, as the posterior is.",
    misanswers((answer, { normalize }) => {
      const { status, violation, divergence } = answer;
      if (!normalize || status !== "exact" || !("exact" in violation) || !("exact" in divergence)) return false;
      return { ...answer, divergence: { exact: `(${divergence.exact})/(1 - (${violation.exact}))` } };
    }),
  ),
  fault(
    "undefined-is-zero",
    "An undefined posterior is given as 0.",
    misanswers(
      (answer) =>
        answer.status === "undefined" && {
          ...answer,
          status: "exact",
          posterior: "0",
          queries: answer.queries.map(({ query }) => ({ query, value: { exact: "0" } })),
        },
    ),
  ),
];
