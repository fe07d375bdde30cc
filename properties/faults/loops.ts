/** Faults in solving loops and in proving termination. */
import { evaluatorOf } from "../../oracles/index.js";
import {
  type Block,
  type Expression,
  mapStatements,
  type Statement,
  type StatementOf,
} from "../../src/language/index.js";
import { ABORT, branch, complement, nodesIn, number, statementsOf, VIOLATE, wholeNumber } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import { editBlock } from "../cases/transforms/edit.js";
import { truncated } from "../cases/transforms/loops.js";
import { type Fault, fault, hasStatement, inStatements, misanswers, misjudges, misreads, programOf } from "./fault.js";

const misreadsLoops = (change: (loop: StatementOf<"while">) => Statement | Block | false) =>
  misreads(inStatements((statement) => statement.kind === "while" && !statement.invariant && change(statement)));

const misreadsBodies = (change: (statement: Statement) => Statement | Block | false) =>
  misreadsLoops((loop) => ({ ...loop, body: mapStatements(loop.body, (statement) => change(statement) || statement) }));

/** The amount by which the statement raises or lowers its own target. */
function stepOf(statement: Statement | undefined, operator: "+" | "-"): Expression | undefined {
  if (statement?.kind !== "assign" || statement.value.kind !== "binary") return undefined;
  const { left, right, operator: used } = statement.value;
  return used === operator && left.kind === "variable" && left.name === statement.target ? right : undefined;
}

function driftsUp(statement: Statement): statement is StatementOf<"choice"> {
  if (statement.kind !== "choice" || !stepOf(statement.left[0], "-") || !stepOf(statement.right[0], "+")) return false;
  const targets = [statement.left[0], statement.right[0]].map((step) => step.kind === "assign" && step.target);
  const isNumber = nodesIn(statement.probability).every(({ kind }) => kind === "number" || kind === "binary");
  return targets[0] === targets[1] && isNumber && evaluatorOf(statement.probability, [])([]).mul(2).lt(1);
}

export const LOOP_FAULTS: readonly Fault[] = [
  fault(
    "body-before-guard",
    "A loop runs its body once before it tests the guard.",
    misreadsLoops((loop) => [...loop.body, loop]),
  ),
  fault(
    "cut-after-12-rounds",
    "A single loop is cut off after 12 rounds, and the result is called exact.",
    misreads((program) =>
      statementsOf(program).filter(({ kind }) => kind === "while").length === 1 ? truncated(program, 12) : program,
    ),
  ),
  fault(
    "stuck-states-violate",
    "In a program whose only way to diverge is a loop, the divergence counts as violation.",
    misanswers((answer, { program }) => {
      const { violation, divergence } = answer;
      const tree = programOf(program);
      if (
        !hasStatement(tree, "while") ||
        hasStatement(tree, "abort") ||
        !("exact" in violation && "exact" in divergence)
      )
        return false;
      return {
        ...answer,
        violation: { exact: `${violation.exact} + ${divergence.exact}` },
        divergence: { exact: "0" },
      };
    }),
  ),
  fault(
    "loop-observe-diverges",
    "A failed observation inside a loop counts as divergence.",
    misreadsBodies((s) => s.kind === "observe" && branch(s.condition, [], [ABORT])),
  ),
  fault(
    "loop-abort-violates",
    "`abort` inside a loop counts as a violation.",
    misreadsBodies((s) => s.kind === "abort" && VIOLATE),
  ),
  fault(
    "countdown-by-3",
    "A countdown by 3 falls by 2.",
    misreadsBodies((s) => {
      const step = stepOf(s, "-");
      return (
        !!step &&
        wholeNumber(step) === 3n &&
        editBlock([s], { expression: (node) => (node === step ? number(2) : undefined) })
      );
    }),
  ),
  fault(
    "walk-wrong-root",
    "A walk that drifts away is solved as if it drifted home.",
    misreadsBodies((s) => driftsUp(s) && { ...s, probability: complement(s.probability) }),
  ),
  fault(
    "inner-loop-once",
    "A loop inside a loop runs at most one round.",
    misreadsBodies((s) => s.kind === "while" && branch(s.guard, s.body)),
  ),
  fault(
    "counter-residue-ignored",
    "Inside a loop, a guard on a residue always holds.",
    misreadsBodies(
      (s) =>
        s.kind === "if" && nodesIn(s.guard).some((node) => node.kind === "binary" && node.operator === "%") && s.ifTrue,
    ),
  ),
  fault(
    "unrolling-drops-rest",
    "The runs that an unrolling cuts off count as divergence.",
    misanswers((answer, { unroll }) => {
      const { divergence } = answer;
      return (
        unroll !== undefined &&
        "upper" in divergence && { ...answer, divergence: { lower: divergence.upper, upper: divergence.upper } }
      );
    }),
  ),
  fault(
    "zero-drift-terminates",
    "A loop without a rising variable is always proved to terminate.",
    misjudges(["check"], (answer, { programs }) => !programs[0].includes("+") && { ...answer, termination: "proved" }),
  ),
  fault(
    "escape-terminates",
    "A walk that drifts away is proved to terminate.",
    misjudges(
      ["check"],
      (answer, { programs }) =>
        statementsOf(programOf(programs[0])).some(driftsUp) && { ...answer, termination: "proved" },
    ),
  ),
  fault(
    "branching-terminates",
    "A branching process is proved to die out, whatever its mean.",
    misjudges(
      ["check"],
      (answer, { programs }) =>
        /(\w+) := iid\(.*, \1\)/.test(spell(programOf(programs[0]))) && { ...answer, termination: "proved" },
    ),
  ),
  fault(
    "fair-walk-refuted",
    "The termination of a fair walk is refuted.",
    misjudges(
      ["check"],
      (answer, { programs }) =>
        /- 1 \} \[1\/2\] \{ (\w+) := \1 \+ 1/.test(spell(programOf(programs[0]))) && {
          ...answer,
          termination: "refuted",
        },
    ),
  ),
];
