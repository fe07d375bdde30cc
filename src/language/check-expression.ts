/** Resolves the names in an expression, and refuses what may not stand in its place. */
import { checkApplication } from "./check-application.js";
import { checkElement, listAsValue } from "./check-list.js";
import { CredipError } from "./errors.js";
import type { Scope } from "./scope.js";
import type { RawExpression, RawExpressionOf } from "./syntax.js";
import type { Expression, Position } from "./written-tree.js";

/** Where an expression stands. A `series` is a generating function; `free` is outside any program. */
export type Place = "statement" | "query" | "constant" | "series" | "free";

const SERIES_OPERATORS: ReadonlySet<string> = new Set(["+", "-", "*", "/", "^"]);

export function checkExpression(raw: RawExpression, scope: Scope, place: Place, depth: number): Expression {
  const { at } = raw;
  scope.meter.visit(depth, at);
  switch (raw.kind) {
    case "number":
      return raw;
    case "boolean":
      if (place === "series") throw notInSeries(String(raw.value), at);
      return raw;
    case "variable":
      return checkName(raw, scope, place, depth);
    case "unary": {
      const { operator } = raw;
      if (place === "series" && operator !== "-") throw notInSeries(operator === "not" ? operator : "[…]", at);
      return { kind: "unary", operator, operand: checkExpression(raw.operand, scope, place, depth + 1), at };
    }
    case "binary": {
      const { operator } = raw;
      if (place === "series" && !SERIES_OPERATORS.has(operator)) throw notInSeries(operator, at);
      const left = checkExpression(raw.left, scope, place, depth + 1);
      const right = checkExpression(raw.right, scope, place, depth + 1);
      return left === raw.left && right === raw.right
        ? (raw as Expression)
        : { kind: "binary", operator, left, right, at };
    }
    case "categorical": {
      requireDrawAllowed("A categorical draw", place, at);
      const outcomes = raw.outcomes.map(({ value, probability }) => ({
        value: checkExpression(value, scope, place, depth + 1),
        probability: checkExpression(probability, scope, place, depth + 1),
      }));
      return { kind: "categorical", outcomes, at };
    }
    case "apply":
      return checkApplication(raw, scope, place, depth);
    case "element":
      return checkElement(raw, scope, place, depth);
    case "list":
      throw listAsValue(raw);
  }
}

function checkName(raw: RawExpressionOf<"variable">, scope: Scope, place: Place, depth: number): Expression {
  const { name, at } = raw;
  if (place === "free") return raw;
  if (name === "oo") {
    throw new CredipError("syntax", "`oo` is reserved for infinity, which stands only at the end of a range.", at);
  }
  const definition = scope.definitionOf(name);
  if (definition?.kind === "function") {
    throw new CredipError("type", `\`${name}\` is a function. To call it, write \`${name}(…)\`.`, at);
  }
  if (definition?.kind === "list") throw listAsValue(raw, name);
  if (definition !== undefined) return definition.use(at, depth);
  if (place === "constant") {
    if (!scope.variables.byName.has(name)) throw scope.unknownName(raw, "Only constants can stand here.");
    const remedy = "To repeat a varying number of times, use `while`.";
    throw new CredipError("type", `\`${name}\` is a variable, but only constants can stand here. ${remedy}`, at);
  }
  scope.requireVariable(raw);
  return raw;
}

export function notInSeries(what: string, at: Position): CredipError {
  const parts = "numbers, parameters, `+ - * / ^`, `exp`, `log` and `sqrt`";
  return new CredipError(
    "type",
    `\`${what}\` cannot stand in a generating function, which is built from ${parts}.`,
    at,
  );
}

export function requireDrawAllowed(what: string, place: Place, at: Position): void {
  if (place === "statement" || place === "free") return;
  const where = { query: "a query", constant: "a constant expression", series: "a generating function" }[place];
  const remedy = place === "query" ? " Assign it to a variable, and ask about that." : "";
  throw new CredipError("type", `${what} cannot stand in ${where}.${remedy}`, at);
}
