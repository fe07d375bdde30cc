/** Faults in the rules for draws and operators. */
import { type Expression, hasDraw, printExpression } from "../../src/language/index.js";
import { binary, complement, draw, isConstant, number, ratio, wholeNumber } from "../cases/nodes.js";
import { type Fault, fault, inNodes, isDraw, misreads } from "./fault.js";

const misreadsNodes = (change: (node: Expression) => Expression | false) => misreads(inNodes(change));

const isOperation = (node: Expression, operator: string): node is Extract<Expression, { kind: "binary" }> =>
  node.kind === "binary" && node.operator === operator;

const exceeds = (node: Expression, limit: bigint) => (wholeNumber(node) ?? 0n) > limit;

export const EXPRESSION_FAULTS: readonly Fault[] = [
  fault(
    "geometric-convention",
    "`geometric(p)` counts successes, which is the same only for 1/2.",
    misreadsNodes(
      (node) =>
        isDraw(node, "geometric") && !wholeNumber(node.operands[0]) && draw("geometric", complement(node.operands[0])),
    ),
  ),
  fault(
    "wide-unif-open",
    "A `unif` of more than 32 values lacks its upper end.",
    misreadsNodes((node) => {
      if (!isDraw(node, "unif")) return false;
      const [low, high] = node.operands.map(wholeNumber);
      return (
        low !== undefined && high !== undefined && high - low >= 32n && draw("unif", number(low), number(high - 1n))
      );
    }),
  ),
  fault(
    "binomial-many-trials",
    "A binomial of more than 20 trials loses one.",
    misreadsNodes(
      (node) =>
        isDraw(node, "binomial") &&
        exceeds(node.operands[0], 20n) &&
        draw("binomial", binary(node.operands[0], "-", number(1)), node.operands[1]),
    ),
  ),
  fault(
    "poisson-rate-drifts",
    "A Poisson rate is too large by a share of 1e-12.",
    misreadsNodes(
      (node) =>
        isDraw(node, "poisson") && draw("poisson", binary(node.operands[0], "*", ratio(10n ** 12n + 1n, 10n ** 12n))),
    ),
  ),
  fault(
    "logdist-from-zero",
    "`logdist` starts at 0.",
    misreadsNodes((node) => isDraw(node, "logdist") && binary(node, "-", number(1))),
  ),
  fault(
    "negbinomial-counts-trials",
    "`negbinomial` counts the successes too.",
    misreadsNodes((node) => isDraw(node, "negbinomial") && binary(node, "+", node.operands[0])),
  ),
  fault(
    "iid-draws-once",
    "`iid` of a shifted draw multiplies one draw by the count.",
    misreadsNodes(
      (node) => node.kind === "iid" && isOperation(node.summand, "+") && binary(node.summand, "*", node.count),
    ),
  ),
  fault(
    "pgf-shifted",
    "A given generating function with a root is drawn one too high.",
    misreadsNodes(
      (node) => node.kind === "pgf" && printExpression(node).includes("sqrt") && binary(node, "+", number(1)),
    ),
  ),
  fault(
    "categorical-repeats",
    "A value that a categorical draw repeats is taken for a new one.",
    misreadsNodes((node) => {
      if (node.kind !== "categorical") return false;
      const texts = node.outcomes.map(({ value }) => printExpression(value));
      const outcomes = node.outcomes.map((outcome, index) =>
        texts.indexOf(texts[index]) < index ? { ...outcome, value: binary(outcome.value, "+", number(1)) } : outcome,
      );
      return { ...node, outcomes };
    }),
  ),
  fault(
    "cut-off-too-early",
    "In `a - b + c`, the difference is cut off at 0.",
    misreadsNodes((node) => {
      if (!isOperation(node, "+") || !isOperation(node.left, "-") || hasDraw(node.left)) return false;
      const isPositive: Expression = {
        kind: "unary",
        operator: "indicator",
        operand: binary(node.left, ">", number(0)),
      };
      return binary(binary(node.left, "*", isPositive), "+", node.right);
    }),
  ),
  fault(
    "negated-threshold",
    "`not (a <= b)` is read as `a >= b`.",
    misreadsNodes(
      (node) =>
        node.kind === "unary" &&
        node.operator === "not" &&
        isOperation(node.operand, "<=") && { ...node.operand, operator: ">=" },
    ),
  ),
  fault(
    "residue-modulo-7",
    "Residues modulo 7 are off by one.",
    misreadsNodes(
      (node) =>
        isOperation(node, "%") &&
        wholeNumber(node.right) === 7n &&
        binary(binary(node.left, "+", number(1)), "%", node.right),
    ),
  ),
  fault(
    "floor-rounds",
    "`floor` rounds to the nearest integer.",
    misreadsNodes(
      (node) =>
        node.kind === "unary" &&
        node.operator === "floor" && { ...node, operand: binary(node.operand, "+", ratio(1, 2)) },
    ),
  ),
  fault(
    "large-threshold",
    "`>` against a constant above 255 is read as `>=`.",
    misreadsNodes((node) => isOperation(node, ">") && exceeds(node.right, 255n) && { ...node, operator: ">=" }),
  ),
  fault(
    "second-parameter",
    "A second parameter is mistaken for the first.",
    misreads((program) => {
      const [first, second] = program.parameters.filter(({ type }) => type === "rparam");
      return inNodes(
        (node) => node.kind === "parameter" && node.name === second?.name && { ...node, name: first.name },
      )(program);
    }),
  ),
  fault(
    "power-groups-left",
    "`a^b^c` is read as `(a^b)^c`.",
    misreadsNodes(
      (node) =>
        isOperation(node, "^") &&
        isOperation(node.right, "^") &&
        !isConstant(node) &&
        binary(binary(node.left, "^", node.right.left), "^", node.right.right),
    ),
  ),
];
