/** Faults that need a large program, a deep or rare nesting, or a large operand. */
import type { Block, Expression, Program, Statement } from "../../src/language/index.js";
import { blocksOf, childrenOf, withBlocks } from "../../src/language/index.js";
import { binary, branch, nodesIn, nodesInBlock, number, statementsOf, variable, wholeNumber } from "../cases/nodes.js";
import { editProgram } from "../cases/transforms/edit.js";
import type { Fault, Misreading } from "./fault.js";
import { fault, inNodes, inStatements, isDraw, misreads } from "./fault.js";

type Around = readonly (Statement["kind"] | "function")[];

/** Changes statements by what stands around them, the outermost first. */
function inside(change: (statement: Statement, around: Around) => Statement | false): Misreading {
  const walk = (block: Block, around: Around): Block =>
    block.map((statement) => {
      const blocks = blocksOf(statement).map((inner) => walk(inner, [...around, statement.kind]));
      const rebuilt = withBlocks(statement, blocks);
      return change(rebuilt, around) || rebuilt;
    });
  return (program) => ({
    ...program,
    body: walk(program.body, []),
    functions: program.functions.map((definition) => ({ ...definition, body: walk(definition.body, ["function"]) })),
  });
}

/** Replaces the statement at this place, counted from 1 among those that `counts`. */
const nth =
  (place: number, counts: (statement: Statement) => boolean, change: (statement: Statement) => Block): Misreading =>
  (program) => {
    const target = statementsOf(program).filter(counts)[place - 1];
    return editProgram(program, { statement: (statement) => (statement === target ? change(statement) : undefined) });
  };

const once = (loop: Statement) => (loop.kind === "while" ? branch(loop.guard, loop.body) : loop);
const timesIn = (around: Around, kind: Around[number]) => around.filter((own) => own === kind).length;
const isAtLeast = (node: Expression, least: bigint) => (wholeNumber(node) ?? 0n) >= least;

const callDepth = (nodes: readonly Expression[]): number =>
  Math.max(
    0,
    ...nodes.map((node) =>
      node.kind === "call" ? 1 + callDepth([...nodesInBlock(node.callee.body), ...nodesIn(node.callee.result)]) : 0,
    ),
  );

const depthOf = (node: Expression): number => 1 + Math.max(0, ...childrenOf(node).map(depthOf));

function ninthReadsFirst(program: Program): Program {
  const [first, ninth] = [0, 8].map((index) => program.variables.at(index)?.name);
  const expression = (node: Expression) =>
    first && node.kind === "variable" && node.name === ninth ? variable(first) : undefined;
  return { ...program, body: editProgram(program, { expression }).body };
}

const sixtiethDropped = nth(
  60,
  () => true,
  () => [],
);

export const LARGE_FAULTS: readonly Fault[] = [
  fault("sixtieth-statement", "The 60th statement is dropped.", misreads(sixtiethDropped)),
  fault(
    "thirtieth-statement-unseen",
    "`equiv` drops the 30th statement.",
    misreads(
      nth(
        30,
        () => true,
        () => [],
      ),
      ["equiv"],
    ),
  ),
  fault(
    "fifth-loop-once",
    "The fifth `while` runs at most once.",
    misreads(
      nth(
        5,
        ({ kind }) => kind === "while",
        (loop) => [once(loop)],
      ),
    ),
  ),
  fault("ninth-variable", "The ninth variable reads as the first.", misreads(ninthReadsFirst)),
  fault(
    "third-level-once",
    "A `while` inside two others runs at most once.",
    misreads(inside((s, around) => timesIn(around, "while") >= 2 && once(s))),
  ),
  fault(
    "sixth-level-branch",
    "An `if` inside five others always takes its first branch.",
    misreads(inside((s, around) => s.kind === "if" && timesIn(around, "if") >= 5 && { ...s, ifFalse: s.ifTrue })),
  ),
  fault(
    "observe-in-looping-function",
    "An `observe` in a `loop` in a function is ignored.",
    misreads(
      inside(
        (s, around) => s.kind === "observe" && around[0] === "function" && around.includes("loop") && { kind: "skip" },
      ),
    ),
  ),
  fault(
    "abort-in-query-in-loop",
    "An `abort` in a `query` block in a `while` is ignored.",
    misreads(
      inside(
        (s, around) =>
          s.kind === "abort" &&
          around.includes("while") &&
          around.lastIndexOf("query") > around.indexOf("while") && { kind: "skip" },
      ),
    ),
  ),
  fault(
    "third-call",
    "A call that goes three functions deep returns 0.",
    misreads(inNodes((node) => callDepth([node]) >= 3 && binary(number(0), "*", node))),
  ),
  fault(
    "fourth-argument",
    "The fourth argument of a call is 0.",
    misreads(
      inNodes(
        (node) =>
          node.kind === "call" &&
          node.bindings.length >= 4 && {
            ...node,
            bindings: node.bindings.with(3, { ...node.bindings[3], value: number(0) }),
          },
      ),
    ),
  ),
  fault(
    "iid-in-iid",
    "An `iid` of an `iid` draws once.",
    misreads(
      inNodes((node) => node.kind === "iid" && node.summand.kind === "iid" && binary(node.count, "*", node.summand)),
    ),
  ),
  fault(
    "tenth-operator",
    "An assignment of an expression that is ten levels deep is dropped.",
    misreads(inStatements((s) => s.kind === "assign" && depthOf(s.value) >= 10 && [])),
  ),
  fault(
    "eighth-outcome",
    "The eighth outcome of a categorical draw has the value of the first.",
    misreads(
      inNodes(
        (node) =>
          node.kind === "categorical" &&
          node.outcomes.length >= 8 && {
            ...node,
            outcomes: node.outcomes.with(7, { ...node.outcomes[7], value: node.outcomes[0].value }),
          },
      ),
    ),
  ),
  fault(
    "long-loop-short",
    "`loop(n)` stops after 32 rounds.",
    misreads(inStatements((s) => s.kind === "loop" && isAtLeast(s.count, 33n) && { ...s, count: number(32) })),
  ),
  fault(
    "many-summands-short",
    "An `iid` has at most 64 summands.",
    misreads(inNodes((node) => node.kind === "iid" && isAtLeast(node.count, 65n) && { ...node, count: number(64) })),
  ),
  fault(
    "many-trials-mirrored",
    "A `binomial` of 50 trials or more counts the failures.",
    misreads(
      inNodes(
        (node) => isDraw(node, "binomial") && isAtLeast(node.operands[0], 50n) && binary(node.operands[0], "-", node),
      ),
    ),
  ),
];
