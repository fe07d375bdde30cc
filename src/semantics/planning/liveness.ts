/** Finds which variables are live, so that a variable is marginalized as soon as nothing later reads it. */
import { charge } from "../../algebra/control/meter.js";
import type { Block, Expression, Statement, StatementOf } from "../../language/tree.js";
import { blocksOf, expressionsOf, hasDraw } from "../../language/walk.js";
import { isRanged, type SlotScope, type VariableSet } from "../pieces/scope.js";
import type { RunContext } from "../run/context.js";
import type { Plan, Step } from "../run/plan.js";

/** Plans are remembered, since nested loops would otherwise be planned exponentially often. */
export function planOf(block: Block, liveAfter: VariableSet, context: RunContext): Plan {
  const { plans } = context.run.memo.of(context.scope);
  const byLiveness = plans.get(block) ?? new Map<VariableSet, Plan>();
  plans.set(block, byLiveness);
  const plan = byLiveness.get(liveAfter) ?? planAfresh(block, liveAfter, context);
  byLiveness.set(liveAfter, plan);
  return plan;
}

function planAfresh(block: Block, liveAfter: VariableSet, context: RunContext): Plan {
  const { scope } = context;
  charge((4 + scope.slots.length / 64) * block.length);
  const steps: Step[] = [];
  let live = liveAfter;
  let touched = 0n;
  for (let i = block.length - 1; i >= 0; i--) {
    const statement = block[i];
    if (statement.kind === "skip" || (statement.kind === "assign" && isIdle(statement, live, scope))) continue;
    const step = planStep(statement, live, context);
    steps.push(step);
    live = step.liveBefore;
    touched |= step.touched;
  }
  return { steps: steps.reverse(), liveBefore: live, touched };
}

/** Whether nothing reads the result, and no error can arise. */
function isIdle({ target, value }: StatementOf<"assign">, live: VariableSet, scope: SlotScope): boolean {
  const { bit, variable } = scope.lookUp(target);
  return (live & bit) === 0n && !isRanged(variable) && isSafeInteger(value);
}

function planStep(statement: Statement, liveAfter: VariableSet, context: RunContext): Step {
  const { run, scope } = context;
  const invariant = statement.kind === "while" ? run.replacements.get(statement) : undefined;
  const expressions = invariant ? [] : expressionsOf(statement);
  const reads = scope.readsAll(expressions);
  const written = statement.kind === "assign" ? scope.lookUp(statement.target).bit : 0n;
  let blocks: Plan[];
  let liveBefore = reads;
  if (!invariant && (statement.kind === "while" || statement.kind === "loop")) {
    liveBefore |= liveAfter;
    blocks = [planRepeated(statement.body, liveBefore, context)];
  } else {
    blocks = (invariant ? [invariant] : blocksOf(statement)).map((block) => planAfresh(block, liveAfter, context));
    if (blocks.length === 0) liveBefore |= liveAfter & ~written;
  }
  let touched = reads | written;
  for (const block of blocks) {
    liveBefore |= block.liveBefore;
    touched |= block.touched;
  }
  const dead = scope.slotsOf(touched & ~liveAfter);
  const unneeded =
    blocks.length === 2 ? blocks.map((block) => scope.slotsOf(touched & liveBefore & ~block.liveBefore)) : [[], []];
  const draws = expressions.some(hasDraw);
  const replaced = invariant !== undefined;
  return { statement, blocks, liveBefore, liveAfter, touched, dead, unneeded, draws, replaced };
}

function planRepeated(body: Block, liveAtHead: VariableSet, context: RunContext): Plan {
  for (let live = liveAtHead; ; ) {
    const plan = planOf(body, live, context);
    if ((plan.liveBefore & ~live) === 0n) return plan;
    live |= plan.liveBefore;
  }
}

const isPositiveInteger = (expression: Expression): boolean =>
  expression.kind === "number" && expression.denominator === 1n && expression.numerator > 0n;

/** Whether the value is an integer in every state, with no error and no draw. */
export function isSafeInteger(expression: Expression): boolean {
  switch (expression.kind) {
    case "number":
      return expression.denominator === 1n;
    case "boolean":
    case "variable":
      return true;
    case "unary":
      return isSafeInteger(expression.operand);
    case "binary": {
      const { operator, left, right } = expression;
      if (operator === "/" || operator === "^") return false;
      return isSafeInteger(left) && (operator === "%" ? isPositiveInteger(right) : isSafeInteger(right));
    }
    default:
      return false;
  }
}
