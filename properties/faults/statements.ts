/** Faults in the rules for statements. */
import { type Block, blocksOf, type Expression, hasDraw, mapStatements, withBlocks } from "../../src/language/index.js";
import { ABORT, branch, nodesIn, not, number, statementsIn, VIOLATE, wholeNumber } from "../cases/nodes.js";
import {
  type Fault,
  fault,
  hasDrawOf,
  hasStatement,
  inBlocks,
  inNodes,
  inStatements,
  misasks,
  misreads,
} from "./fault.js";

export const observeAsAbort = inStatements((s) => s.kind === "observe" && branch(not(s.condition), [ABORT]));

function droppingBelow(depth: number, block: Block): Block {
  if (depth === 0) return block.filter(({ kind }) => kind !== "assign");
  return block.map((statement) =>
    withBlocks(
      statement,
      blocksOf(statement).map((inner) => droppingBelow(depth - 1, inner)),
    ),
  );
}

const withoutObserve = (block: Block) =>
  mapStatements(block, (statement) => (statement.kind === "observe" ? [] : statement));

export const STATEMENT_FAULTS: readonly Fault[] = [
  fault(
    "choice-swapped",
    "A choice takes its right branch with the probability of the left.",
    misreads(inStatements((s) => s.kind === "choice" && { ...s, left: s.right, right: s.left })),
  ),
  fault("observe-diverges", "A failed observation counts as divergence.", misreads(observeAsAbort)),
  fault(
    "abort-violates",
    "`abort` counts as a violation.",
    misreads(inStatements((s) => s.kind === "abort" && VIOLATE)),
  ),
  fault(
    "guard-drawn-twice",
    "A guard with a draw is evaluated again for the else-branch.",
    misreads(
      inStatements(
        (s) =>
          s.kind === "if" && hasDraw(s.guard) && branch(s.guard, s.ifTrue, [branch(not(s.guard), s.ifFalse, [ABORT])]),
      ),
    ),
  ),
  fault(
    "loop-capped",
    "`loop(n)` runs at most 64 times.",
    misreads(
      inStatements((s) => s.kind === "loop" && (wholeNumber(s.count) ?? 0n) > 64n && { ...s, count: number(64) }),
    ),
  ),
  fault(
    "increment-doubled",
    "`x++` adds 2.",
    misasks((request) => ({ ...request, program: request.program.replaceAll("++", " += 2") })),
  ),
  fault("query-not-normalized", "`query { P }` is `P`.", misreads(inStatements((s) => s.kind === "query" && s.body))),
  fault(
    "function-ignores-observe",
    "An observation inside a function is dropped.",
    misreads((program) => ({
      ...program,
      functions: program.functions.map((definition) => ({ ...definition, body: withoutObserve(definition.body) })),
    })),
  ),
  fault(
    "arguments-by-position",
    "Named arguments are bound by their position.",
    misreads(
      inNodes(
        (node) =>
          node.kind === "call" && {
            ...node,
            bindings: node.bindings.map(({ value }, index) => ({ name: node.callee.variables[index].name, value })),
          },
      ),
    ),
  ),
  fault(
    "deep-assignment-lost",
    "An assignment inside five blocks is lost.",
    misreads(inBlocks((block) => droppingBelow(5, block))),
  ),
  fault(
    "observe-in-choice-in-loop",
    "An observation is dropped in the right branch of a choice inside `loop`.",
    misreads(
      inStatements(
        (s) =>
          s.kind === "loop" && {
            ...s,
            body: mapStatements(s.body, (inner) =>
              inner.kind === "choice" ? { ...inner, right: withoutObserve(inner.right) } : inner,
            ),
          },
      ),
    ),
  ),
  fault(
    "three-constructs",
    "With a geometric draw and an observation in the program, a residue guard loses its else-branch.",
    misreads((program) => {
      if (!hasDrawOf(program, "geometric") || !hasStatement(program, "observe")) return program;
      const isResidue = (node: Expression) => node.kind === "binary" && node.operator === "%";
      return inStatements((s) => s.kind === "if" && nodesIn(s.guard).some(isResidue) && { ...s, ifFalse: [] })(program);
    }),
  ),
  fault(
    "sixth-variable",
    "Only five variables can be assigned.",
    misreads((program) => {
      const targets = [...new Set(statementsIn(program.body).flatMap((s) => (s.kind === "assign" ? [s.target] : [])))];
      return {
        ...program,
        body: mapStatements(program.body, (s) => (s.kind === "assign" && targets.indexOf(s.target) >= 5 ? [] : s)),
      };
    }),
  ),
];
