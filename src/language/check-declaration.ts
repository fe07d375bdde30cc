/** Constants, functions and variables. A definition is checked on first use, so their order is free. */
import { checkExpression } from "./check-expression.js";
import { checkList } from "./check-list.js";
import { checkBlock } from "./check-statement.js";
import { evaluateNatural } from "./constant.js";
import { CredipError } from "./errors.js";
import { type Definition, type Measured, Scope, type SizeMeter, Variables } from "./scope.js";
import type { Declaration, DeclarationOf, RawExpression } from "./syntax.js";
import type { FunctionDefinition, Position, Variable } from "./written-tree.js";

export function requireDistinctNames(declarations: readonly Declaration[]): void {
  const seen = new Map<string, Position>();
  for (const { name, at } of declarations) {
    const first = seen.get(name);
    if (first !== undefined) {
      throw new CredipError("type", `\`${name}\` is already declared in line ${first.line}. Remove or rename one.`, at);
    }
    seen.set(name, at);
  }
}

export function checkVariable({ name, type, range, at }: DeclarationOf<"variable">, scope: Scope): Variable {
  if (type === "bool") return { name, type, lower: 0n, upper: 1n, at };
  const lower = range === undefined ? 0n : checkBound(range.lower, scope);
  if (range?.upper === undefined) return { name, type, lower, at };
  const upper = checkBound(range.upper, scope);
  if (lower > upper) throw new CredipError("domain", `The range of \`${name}\` is empty. Put the lower end first.`, at);
  return { name, type, lower, upper, at };
}

function checkBound(raw: RawExpression, scope: Scope): bigint {
  const bound = evaluateNatural(checkExpression(raw, scope, "constant", 1), scope.meter.limits);
  if (bound === undefined) throw new CredipError("domain", "The ends of a range are natural numbers.", raw.at);
  return bound;
}

/** A function's own constant is replaced by its value, since the tree lists only those of the top level. */
export function defineConstant(raw: DeclarationOf<"constant">, scope: Scope, isLocal = false): Definition {
  const { name } = raw;
  if (raw.value.kind === "list") return defineList(raw, scope, isLocal);
  const checked = once(
    scope.meter,
    (depth) => checkExpression(raw.value, scope, "constant", depth),
    (at) => new CredipError("type", `The constant \`${name}\` is defined in terms of itself.`, at),
  );
  return {
    kind: "constant",
    use(at, depth) {
      const { value, height, nodes } = checked(at, depth + 1);
      scope.meter.visit(depth + 1 + height, at, nodes);
      return isLocal ? value : { kind: "constant", name, value, at };
    },
  };
}

function defineList({ name, value: raw }: DeclarationOf<"constant">, scope: Scope, isLocal: boolean): Definition {
  const checked = once(
    scope.meter,
    (depth) => ({ ...(!isLocal && { name }), ...checkList(raw, scope, depth) }),
    (at) => new CredipError("type", `The list \`${name}\` is defined in terms of itself.`, at),
  );
  return {
    kind: "list",
    use(at, depth) {
      const { value, height, nodes } = checked(at, depth + 1);
      scope.meter.visit(depth + 1 + height, at, nodes);
      return value;
    },
  };
}

export function defineFunction(raw: DeclarationOf<"function">, outer: Scope): Definition {
  const variables = new Variables();
  const checked = once(
    outer.meter,
    (depth) => checkFunction(raw, new Scope(outer.meter, variables, outer.isImplicit, outer), depth),
    (at) =>
      new CredipError(
        "unsupported",
        `\`${raw.name}\` calls itself, and recursion is not supported. Use \`while\`.`,
        at,
      ),
  );
  return {
    kind: "function",
    variables,
    use(at, depth) {
      const { value, height } = checked(at, depth + 1);
      outer.meter.visit(depth + 1 + height, at);
      return value;
    },
  };
}

function checkFunction(raw: DeclarationOf<"function">, scope: Scope, depth: number): FunctionDefinition {
  requireDistinctNames(raw.declarations);
  for (const declaration of raw.declarations) {
    const { kind, name, at } = declaration;
    if (kind === "constant") scope.definitions.set(name, defineConstant(declaration, scope, true));
    else if (kind !== "variable") {
      throw new CredipError("unsupported", `A ${kind} cannot be declared in a function. Move it to the top level.`, at);
    }
  }
  for (const declaration of raw.declarations) {
    if (declaration.kind === "variable")
      scope.variables.byName.set(declaration.name, checkVariable(declaration, scope));
  }
  for (const definition of scope.definitions.values()) definition.use(raw.at, depth);
  const body = checkBlock(raw.body, scope, depth);
  const result = checkExpression(raw.result, scope, "statement", depth);
  return { name: raw.name, variables: scope.variables.list(), body, result, at: raw.at };
}

/** Runs `check` on the first call only. A call from within `check` is a cycle. */
function once<T>(
  meter: SizeMeter,
  check: (depth: number) => T,
  cycle: (at: Position) => CredipError,
): (at: Position, depth: number) => Measured<T> {
  let measured: Measured<T> | undefined;
  let isStarted = false;
  return (at, depth) => {
    if (measured !== undefined) return measured;
    if (isStarted) throw cycle(at);
    isStarted = true;
    measured = meter.measure(depth, () => check(depth));
    return measured;
  };
}
