/** Faults in `~`, `min`, `max`, `abs`, lists and `for`. */
import { type Block, blocksOf, type Expression, hasDraw, withBlocks } from "../../src/language/index.js";
import { binary, not, number } from "../cases/nodes.js";
import { type Fault, fault, inBlocks, inNodes, inStatements, misreads } from "./fault.js";

const where = (condition: Expression, value: Expression) =>
  binary({ kind: "unary", operator: "indicator", operand: condition }, "*", value);

/** An inner `for` of the same name gets another one, so that its body goes on reading the outer value. */
function neverHiding(block: Block, outer: readonly string[] = []): Block {
  return block.map((statement) => {
    if (statement.kind !== "for")
      return withBlocks(
        statement,
        blocksOf(statement).map((inner) => neverHiding(inner, outer)),
      );
    const { name, body } = statement;
    return { ...statement, name: outer.includes(name) ? "unread" : name, body: neverHiding(body, [...outer, name]) };
  });
}

export const SHORTHAND_FAULTS: readonly Fault[] = [
  fault(
    "max-draws-twice",
    "`max` draws an operand once to compare it, and again for the result.",
    misreads(
      inNodes((node) => {
        if (node.kind !== "extremum" || node.operator !== "max" || !hasDraw(node)) return false;
        return node.operands.reduce((a, b) => binary(b, "+", where(not(binary(a, "<", b)), binary(a, "-", b))));
      }),
    ),
  ),
  fault(
    "abs-of-a-count",
    "`abs` gets an operand with a draw as a count, cut off at 0.",
    misreads(
      inNodes(
        (node) =>
          node.kind === "absolute" &&
          hasDraw(node) && { kind: "extremum", operator: "max", operands: [node.operand, number(0)] },
      ),
    ),
  ),
  fault(
    "long-list-wraps",
    "An index above 15 wraps around.",
    misreads(
      inNodes(
        (node) =>
          node.kind === "element" &&
          node.list.elements.length > 16 && { ...node, index: binary(node.index, "%", number(16)) },
      ),
    ),
  ),
  fault(
    "empty-range-runs-once",
    "The first round of a range runs before its end is looked at.",
    misreads(
      inStatements((s) => {
        if (s.kind !== "for" || !("first" in s.values)) return false;
        const { first, last } = s.values;
        return { ...s, values: { first, last: { kind: "extremum", operator: "max", operands: [first, last] } } };
      }),
    ),
  ),
  fault(
    "counter-never-hides",
    "The name of an inner `for` does not hide that of an outer one.",
    misreads(inBlocks(neverHiding)),
  ),
  fault(
    "tilde-at-least",
    "`observe(e ~ D)` holds where the draw is at least `e`.",
    misreads(
      inStatements(
        (s) =>
          s.kind === "observe" &&
          s.tilde === true &&
          s.condition.kind === "binary" && { ...s, condition: { ...s.condition, operator: ">=" } },
      ),
    ),
  ),
];
