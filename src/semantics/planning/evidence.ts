/** Follows an unbounded variable through the text, and adds up the counts that are observed of it. */
import { charge } from "../../algebra/control/meter.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { expressionsOf } from "../../language/walk.js";
import { mayViolate } from "../analysis/effects.js";
import type { SlotScope, VariableSet } from "../pieces/scope.js";

export interface Trail {
  /** The variables that it has flowed into. */
  readonly carriers: VariableSet;
  /** Those that hold only a draw from the others, so that observing them leaves the others unbounded. */
  readonly drawn: VariableSet;
  /** Each observation counts 1 more than its value, which is what it adds to the degree of a closed form. */
  readonly evidence: number;
}

/** Nothing where the statement may bound the variable, or do anything else that makes later statements cheaper. */
export function trailAfter(statement: Statement, trail: Trail, scope: SlotScope): Trail | undefined {
  charge(2);
  const { carriers, drawn, evidence } = trail;
  const isRead = (scope.readsAll(expressionsOf(statement)) & carriers) !== 0n;
  const through = (block: Block): Trail | undefined =>
    block.reduce<Trail | undefined>((own, inner) => own && trailAfter(inner, own, scope), trail);
  const either = (left: Block, right: Block): Trail | undefined => {
    const [first, second] = isRead ? [] : [through(left), through(right)];
    if (!first || !second) return undefined;
    const isCertain = mayViolate(left) && mayViolate(right);
    return {
      carriers: first.carriers | second.carriers,
      drawn: first.drawn & second.drawn,
      evidence: isCertain ? Math.max(first.evidence, second.evidence) : evidence,
    };
  };
  switch (statement.kind) {
    case "skip":
      return trail;
    case "assign": {
      const { bit } = scope.lookUp(statement.target);
      if (!isRead) return { carriers: carriers & ~bit, drawn: drawn & ~bit, evidence };
      const use = useIn(statement.value, carriers, scope);
      return use && { carriers: carriers | bit, drawn: use === "drawn" ? drawn | bit : drawn & ~bit, evidence };
    }
    case "observe":
      return isRead ? observing(statement.condition, trail, scope) : trail;
    case "if":
      return either(statement.ifTrue, statement.ifFalse);
    case "choice":
      return either(statement.left, statement.right);
    case "loop": {
      const once = through(statement.body);
      return once && { ...once, evidence: evidence + (once.evidence - evidence) * writtenValue(statement.count) };
    }
    default:
      return undefined;
  }
}

function observing(condition: Expression, trail: Trail, scope: SlotScope): Trail | undefined {
  if (condition.kind !== "binary" || condition.operator !== "=") return undefined;
  const { carriers, drawn } = trail;
  const { left, right } = condition;
  const [observed, value] = scope.reads(left) & carriers ? [left, right] : [right, left];
  if (scope.reads(value) & carriers) return undefined;
  const evidence = trail.evidence + 1 + writtenValue(value);
  if (useIn(observed, carriers, scope) === "drawn") return { ...trail, evidence };
  const bit = observed.kind === "variable" ? scope.reads(observed) & drawn : 0n;
  return bit ? { carriers: carriers & ~bit, drawn: drawn & ~bit, evidence } : undefined;
}

/** 0 unless it is a plain number. */
function writtenValue(expression: Expression): number {
  if (expression.kind === "constant") return writtenValue(expression.value);
  return expression.kind === "number" ? Number(expression.numerator / expression.denominator) : 0;
}

/** Whether the value is linear in the carriers, or has them only as the counts and rates of draws. */
function useIn(expression: Expression, carriers: VariableSet, scope: SlotScope): "linear" | "drawn" | undefined {
  const isFree = (part: Expression): boolean => (scope.reads(part) & carriers) === 0n;
  const inDraw = (count: Expression, others: readonly Expression[]): "drawn" | undefined =>
    others.every(isFree) && useIn(count, carriers, scope) ? "drawn" : undefined;
  if (isFree(expression)) return "drawn";
  switch (expression.kind) {
    case "variable":
      return "linear";
    case "binary": {
      const { operator, left, right } = expression;
      const isLinear =
        operator === "+" || (operator === "*" && isFree(left)) || ("*/".includes(operator) && isFree(right));
      const uses = isLinear ? [left, right].map((part) => useIn(part, carriers, scope)) : [undefined];
      return uses.includes(undefined) ? undefined : uses.includes("linear") ? "linear" : "drawn";
    }
    case "draw": {
      const [first, ...others] = expression.operands;
      return ["poisson", "binomial", "negbinomial"].includes(expression.distribution)
        ? inDraw(first, others)
        : undefined;
    }
    case "iid":
      return inDraw(expression.count, [expression.summand]);
    default:
      return undefined;
  }
}
