/** The least fixed point of a loop, in closed form. `docs/loops.md` says why each step is sound. */

import { NoClosedForm, Singular } from "../../algebra/control/failures.js";
import { reduce, sumAndCancel } from "../../algebra/forms/cancel.js";
import type { LoopMethod } from "../../contract/answers.js";
import type { Expression, StatementOf } from "../../language/tree.js";
import { childrenOf, expressionsOf } from "../../language/walk.js";
import { mayViolate, statementsIn } from "../../semantics/analysis/effects.js";
import { formOf, gather, marginal, type Piece, seriesOf, settle } from "../../semantics/pieces/piece.js";
import { State } from "../../semantics/pieces/state.js";
import type { RunContext } from "../../semantics/run/context.js";
import type { Step } from "../../semantics/run/plan.js";
import { isDomainError } from "../../semantics/run/refusals.js";
import { controlOf } from "./counters.js";
import { Exploration, type LoopShape } from "./exploration.js";
import { flowOut } from "./flow.js";
import { Folding, Refolded, Unsolved } from "./folding.js";
import { escapingNodes, type LoopGraph, type LoopNode } from "./graph.js";
import { Levels } from "./levels.js";

export interface SolvedLoop {
  readonly method: LoopMethod;
  readonly final: Piece[];
  readonly diverged: Piece[];
}

/** The input satisfies the guard. Throws `NoClosedForm`, with the reason, for a loop outside every class. */
export function solveLoop(
  loop: StatementOf<"while">,
  step: Step,
  given: readonly Piece[],
  context: RunContext,
): SolvedLoop {
  const { scope } = context;
  const [body] = step.blocks;
  const carried = step.touched & body.liveBefore;
  const control = carried & (controlOf(body, scope) | scope.reads(loop.guard));
  const unreadCounters = carried & ~control & ~step.liveAfter;
  const shape: LoopShape = {
    guard: loop.guard,
    step,
    control: scope.slotsOf(control),
    counters: scope.slotsOf(carried & ~control),
    scratch: scope.slotsOf((step.touched & ~carried) | unreadCounters),
    violates: mayViolate([loop]),
  };
  const input = marginal(given, (slot) => shape.scratch.includes(slot));
  const folding = new Folding(scope.members(control), horizonOf(loop, input));
  for (;;) {
    try {
      return solveGraph(new Exploration(shape, folding, context).from(input), input, context);
    } catch (error) {
      if (!(error instanceof Refolded)) retreat(error, folding);
    }
  }
}

/** Tries again with one variable fewer folded, or passes the failure on. */
function retreat(error: unknown, folding: Folding): void {
  // A folded state also stands for values that the loop may never reach, so an error there proves nothing.
  const isDoubtful = isDomainError(error) && !folding.isEmpty;
  const failure = isDoubtful
    ? new NoClosedForm("an iteration fails in some state")
    : error instanceof Singular
      ? new NoClosedForm(`its equations have ${error.reason}`)
      : error;
  if (!(failure instanceof NoClosedForm)) throw failure;
  const blamed = failure instanceof Unsolved ? failure : undefined;
  if (blamed?.unbounded || !folding.retreat(failure.reason, blamed?.slot)) throw failure;
}

function horizonOf(loop: StatementOf<"while">, input: readonly Piece[]): number {
  const largest = (expression: Expression): number => {
    if (expression.kind === "number") return Number(expression.numerator);
    const parts = childrenOf(expression).map(largest);
    if (expression.kind === "binary" && expression.operator === "^") return parts[0] ** parts[1];
    return parts.reduce((most, part) => Math.max(most, part), 1);
  };
  const expressions = statementsIn([loop]).flatMap((statement) =>
    statement.kind === "choice" ? [] : expressionsOf(statement),
  );
  const sizes = [...expressions.map(largest), ...input.flatMap(({ state }) => state.values.map(Number))];
  return 24 + 4 * sizes.reduce((most, size) => Math.max(most, size), 0);
}

function solveGraph(
  { source, nodes, level, bodyDiverges }: LoopGraph,
  input: readonly Piece[],
  context: RunContext,
): SolvedLoop {
  let escaping = escapingNodes(nodes);
  let mayDiverge = bodyDiverges || escaping.size < nodes.length;
  let remaining = nodes;
  let method: LoopMethod = "finite-control";
  if (level) {
    const levels = new Levels(level, (node) => escaping.has(node));
    remaining = levels.bypass(nodes.filter((node) => escaping.has(node)));
    escaping = escapingNodes(remaining);
    mayDiverge ||= levels.walks || escaping.size < remaining.length;
    method = levels.walks ? "one-counter" : "countdown";
  }
  // The violation is needed only to tell it from divergence.
  const kept = (node: LoopNode): boolean => escaping.has(node) && (mayDiverge || node.kind !== "violation");
  const outflow = [...flowOut(source, remaining, kept)];
  const piecesOf = (kind: LoopNode["kind"]): Piece[] =>
    gather((emit) => {
      for (const [node, flow] of outflow) if (node.kind === kind) settle(node.state, reduce(flow), emit);
    });
  const final = piecesOf("exit");
  if (context.run.assumptions.constraints.length > 0) context.run.assumptions.interiorOnly = true;
  if (!mayDiverge) return { method, final, diverged: [] };
  const isProgramVariable = (slot: number): boolean => !context.run.partners.has(slot);
  const left = marginal([...final, ...piecesOf("violation")], isProgramVariable).map((piece) => formOf(piece).negate());
  const divergence = reduce(sumAndCancel([seriesOf(marginal(input, isProgramVariable)), ...left]));
  return { method, final, diverged: gather((emit) => settle(State.EMPTY, divergence, emit)) };
}
