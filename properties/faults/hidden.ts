import type { Expression } from "../../src/language/index.js";
import { assign, binary, branch, nodesOf, number, variable, wholeNumber } from "../cases/nodes.js";
import type { Fault, Wrapper } from "./fault.js";
import { fault, inStatements, isDraw, misanswers, misjudges, misreads, programOf } from "./fault.js";

/** Faults that hide where a judge looks least: in wide distributions, far tails, moments and wide intervals. */

const WIDE = 99n;

function widthOf(node: Expression): bigint {
  const [low, high] = isDraw(node, "unif") ? node.operands.map(wholeNumber) : [];
  return low === undefined || high === undefined ? 0n : high - low;
}

/** After a draw of which `where` gives a condition on its variable, those runs get another value. */
const moving = (where: (drawn: Expression, x: Expression) => Expression | false, to: (x: Expression) => Expression) =>
  misreads(
    inStatements((s) => {
      const condition = s.kind === "assign" && where(s.value, variable(s.target));
      return s.kind === "assign" && condition && [s, branch(condition, [assign(s.target, to(variable(s.target)))])];
    }),
  );

const withoutPosterior: Wrapper = misanswers((answer) => ({ ...answer, posterior: undefined }));

const halfMoved = moving(
  (drawn, x) => widthOf(drawn) >= WIDE && binary(x, ">", number(widthOf(drawn) / 2n)),
  (x) => binary(x, "-", number(30)),
);

const farValueMoved = moving(
  (drawn, x) => isDraw(drawn, "geometric") && binary(x, "=", number(120)),
  (x) => binary(x, "+", number(2)),
);

export const HIDDEN_FAULTS: readonly Fault[] = [
  fault("wide-mass-moved", "The upper half of a `unif` of 100 values or more is moved down by 30.", halfMoved),
  fault("wide-mass-moved-unseen", "The same, in an engine with no closed forms.", (engine) =>
    withoutPosterior(halfMoved(engine)),
  ),
  fault("far-value-moved", "The value 120 of a geometric draw becomes 122.", farValueMoved),
  fault("far-value-moved-unseen", "The same, in an engine with no closed forms.", (engine) =>
    withoutPosterior(farValueMoved(engine)),
  ),
  fault(
    "unsolved-mean-high",
    "The mean of a loop with no closed form is 5% too high.",
    misanswers(
      (answer) =>
        !!answer.loops?.some(({ method }) => method === "unrolled" || method === "not-needed") && {
          ...answer,
          queries: answer.queries.map(({ query, value, ...rest }) => {
            const least = value && ("lower" in value ? value.lower : value.exact);
            const isBent = query.startsWith("Ex") && least !== undefined && !least.endsWith("oo");
            return { ...rest, query, value: isBent ? { exact: `21/20*(${least})` } : value };
          }),
        },
    ),
  ),
  fault(
    "wide-violation-hides-mean",
    "The violation is `[0, 1]`, and every mean is -42.",
    misanswers(
      (answer) =>
        answer.status !== "undefined" && {
          ...answer,
          status: "bounds",
          violation: { lower: "0", upper: "1" },
          queries: answer.queries.map((given) =>
            given.query.startsWith("Ex") ? { ...given, value: { exact: "-42" } } : given,
          ),
        },
    ),
  ),
  fault(
    "wide-pair-equivalent",
    "`equiv` calls any programs with a `unif` of 1,000 values or more equivalent.",
    misjudges(
      ["equiv"],
      (_, { programs }) =>
        nodesOf(programOf(programs[0])).some((node) => widthOf(node) >= 999n) && { verdict: "equivalent" },
    ),
  ),
];
