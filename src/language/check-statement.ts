import { checkExpression } from "./check-expression.js";
import { checkList } from "./check-list.js";
import { CredipError } from "./errors.js";
import type { Scope } from "./scope.js";
import type { RawBlock, RawExpression, RawStatement } from "./syntax.js";
import type { Block, Expression, Position, Statement } from "./written-tree.js";
import { findLoop } from "./written-walk.js";

export function checkBlock(raw: RawBlock, scope: Scope, depth: number): Block {
  const block: Statement[] = [];
  for (const statement of raw) block.push(checkStatement(statement, scope, depth));
  return block;
}

function checkStatement(raw: RawStatement, scope: Scope, depth: number): Statement {
  const { at } = raw;
  const inner = depth + 1;
  scope.meter.visit(depth, at);
  switch (raw.kind) {
    case "skip":
    case "abort":
      return raw;
    case "tick":
      return { kind: "skip", cost: checkExpression(raw.cost, scope, "statement", inner), at };
    case "assign":
      checkTarget(raw.target, at, scope);
      return { ...raw, value: checkExpression(raw.value, scope, "statement", inner) };
    case "choice": {
      const left = checkBlock(raw.left, scope, inner);
      const probability = checkExpression(raw.probability, scope, "statement", inner);
      return { kind: "choice", probability, left, right: checkBlock(raw.right, scope, inner), at };
    }
    case "if": {
      const guard = checkExpression(raw.guard, scope, "statement", inner);
      const ifTrue = checkBlock(raw.ifTrue, scope, inner);
      return { kind: "if", guard, ifTrue, ifFalse: checkBlock(raw.ifFalse, scope, inner), at };
    }
    case "observe": {
      const condition = checkExpression(raw.condition, scope, "statement", inner);
      return condition === raw.condition ? (raw as Statement) : { ...raw, condition };
    }
    case "while": {
      const guard = checkExpression(raw.guard, scope, "statement", inner);
      const body = checkBlock(raw.body, scope, inner);
      if (raw.invariant === undefined) return { kind: "while", guard, body, at };
      return { kind: "while", guard, body, invariant: checkInvariant(raw.invariant, scope, inner), at };
    }
    case "loop": {
      const count = checkExpression(raw.count, scope, "constant", inner);
      return { kind: "loop", count, body: checkBlock(raw.body, scope, inner), at };
    }
    case "for": {
      const { name, first, last } = raw;
      const end = (own: RawExpression): Expression => checkExpression(own, scope, "constant", inner);
      const values = last
        ? { first: end(first), last: end(last) }
        : checkList(first, scope, inner, "A range is written `a..b`.");
      return { kind: "for", name, values, body: checkBlock(raw.body, scope.withCounter(name), inner), at };
    }
    case "query":
      return { kind: "query", body: checkBlock(raw.body, scope, inner), at };
  }
}

function checkTarget(name: string, at: Position, scope: Scope): void {
  const definition = scope.definitionOf(name);
  if (definition !== undefined) {
    const message = `\`${name}\` is a ${definition.kind}, so it cannot be assigned to. Use a variable.`;
    throw new CredipError("type", message, at);
  }
  scope.requireVariable({ name, at });
  scope.variables.markAssigned(name);
}

function checkInvariant(raw: RawBlock, scope: Scope, depth: number): Block {
  const invariant = checkBlock(raw, scope, depth);
  const loop = findLoop(invariant);
  if (loop === undefined) return invariant;
  throw new CredipError("type", "An invariant is loop-free, so it cannot run this `while` loop.", loop.at);
}
