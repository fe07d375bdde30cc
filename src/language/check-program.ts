/** Checks programs side by side. They share their variables and parameters; one program is the simplest case. */
import { checkVariable, defineConstant, defineFunction, requireDistinctNames } from "./check-declaration.js";
import { checkQuery } from "./check-query.js";
import { checkBlock } from "./check-statement.js";
import { CredipError } from "./errors.js";
import type { Limits } from "./limits.js";
import { bindParameters, defineParameter } from "./parameters.js";
import { Scope, SizeMeter, Variables } from "./scope.js";
import type { Declaration, RawProgram } from "./syntax.js";
import type { Constant, FunctionDefinition, List, Parameter, Position, Program, Variable } from "./written-tree.js";

export interface CheckedPrograms {
  readonly programs: Program[];
  readonly warnings: string[];
  /** For each program, whether it declares its variables by using them. */
  readonly areImplicit: readonly boolean[];
}

export function checkPrograms(
  raws: readonly RawProgram[],
  values: Readonly<Record<string, string>>,
  limits: Limits,
): CheckedPrograms {
  const declared = uniteDeclarations(raws);
  const shared = new Scope(new SizeMeter(limits), new Variables(), false);
  const allParameters = declared.flatMap((declaration): Parameter[] =>
    declaration.kind === "parameter" ? [{ name: declaration.name, type: declaration.type, at: declaration.at }] : [],
  );
  const bound = bindParameters(allParameters, values, limits);
  for (const { name } of allParameters) shared.definitions.set(name, defineParameter(name, bound.get(name)?.value));
  const scopes = raws.map((raw) => openScope(raw, shared));
  for (const [index, raw] of raws.entries()) declareVariables(raw, scopes[index]);

  const warnings = raws.flatMap((raw) => raw.warnings);
  const parts = raws.map((raw, index) => ({
    ...visibleDefinitions(declared, raw, scopes[index], [...bound.values()]),
    body: checkBlock(raw.body, scopes[index], 1),
    queries: raw.queries.map((query) => checkQuery(query, scopes[index], warnings)),
  }));
  const variables = shared.variables.list();
  const parameters = allParameters.filter(({ name }) => !bound.has(name));
  const programs = parts.map((part) => ({ variables, parameters, ...part }));
  return {
    programs,
    warnings: [...warnings, ...shared.variables.warnings(), ...scopes.flatMap(functionWarnings)],
    areImplicit: scopes.map(({ isImplicit }) => isImplicit),
  };
}

/** The first declaration of each name. Those of one name must be of one kind. */
function uniteDeclarations(raws: readonly RawProgram[]): Declaration[] {
  const united = new Map<string, Declaration>();
  for (const { declarations } of raws) {
    requireDistinctNames(declarations);
    for (const declaration of declarations) {
      const first = united.get(declaration.name) ?? declaration;
      if (describe(first) !== describe(declaration)) {
        throw conflict(
          `\`${first.name}\` is ${describe(declaration)} here, but ${describe(first)}`,
          first.at,
          declaration.at,
        );
      }
      united.set(first.name, first);
    }
  }
  return [...united.values()];
}

function describe(declaration: Declaration): string {
  if (declaration.kind === "constant" && declaration.value.kind === "list") return "a list";
  return declaration.kind === "parameter" ? `an \`${declaration.type}\`` : `a ${declaration.kind}`;
}

function conflict(what: string, first: Position | undefined, second: Position | undefined): CredipError {
  const place = `line ${first?.line} of ${first?.file ?? "the other program"}`;
  return new CredipError("type", `${what} in ${place}. Make the declarations agree.`, second);
}

/** A program's own constants and functions come first; it also sees those that only another program has. */
function openScope({ declarations }: RawProgram, shared: Scope): Scope {
  const isImplicit = !declarations.some(({ kind }) => kind === "variable");
  const scope = new Scope(shared.meter, shared.variables, isImplicit, shared);
  for (const declaration of declarations) {
    if (declaration.kind !== "constant" && declaration.kind !== "function") continue;
    const definition =
      declaration.kind === "constant" ? defineConstant(declaration, scope) : defineFunction(declaration, scope);
    scope.definitions.set(declaration.name, definition);
    if (!shared.definitions.has(declaration.name)) shared.definitions.set(declaration.name, definition);
  }
  return scope;
}

function declareVariables({ declarations }: RawProgram, scope: Scope): void {
  const { byName } = scope.variables;
  for (const declaration of declarations) {
    if (declaration.kind !== "variable") continue;
    const variable = checkVariable(declaration, scope);
    const first = byName.get(variable.name);
    byName.set(variable.name, first === undefined ? variable : uniteRanges(first, variable));
  }
}

function uniteRanges(first: Variable, second: Variable): Variable {
  const hasRange = ({ lower, upper }: Variable): boolean => lower > 0n || upper !== undefined;
  if (!hasRange(second)) return first;
  if (!hasRange(first)) return second;
  if (first.lower === second.lower && first.upper === second.upper) return second.type === "bool" ? second : first;
  const show = ({ lower, upper }: Variable): string => `[${lower}, ${upper ?? "oo"}]`;
  throw conflict(`\`${first.name}\` has the range ${show(second)} here, but ${show(first)}`, first.at, second.at);
}

function visibleDefinitions(
  declared: readonly Declaration[],
  own: RawProgram,
  scope: Scope,
  bound: readonly Constant[],
): Pick<Program, "constants" | "lists" | "functions"> {
  const lists: List[] = [];
  const constants = [...bound];
  const functions: FunctionDefinition[] = [];
  const borrowed = declared.filter(({ name }) => !scope.definitions.has(name));
  for (const { kind, name, at } of [
    ...own.declarations.filter(({ name }) => scope.definitions.has(name)),
    ...borrowed,
  ]) {
    const definition = scope.definitionOf(name);
    if (definition?.kind === "function") functions.push(definition.use(at, 0));
    else if (definition?.kind === "list") lists.push(definition.use(at, 0));
    else if (kind === "constant") {
      const node = definition?.use(at, 0);
      if (node?.kind === "constant") constants.push({ name, value: node.value, at });
    }
  }
  return { constants, ...(lists.length > 0 && { lists }), functions };
}

function functionWarnings(scope: Scope): string[] {
  return [...scope.definitions.values()].flatMap((definition) =>
    definition.kind === "function" ? definition.variables.warnings() : [],
  );
}

/** The scope in which a prior or a further query about a checked program is read. */
export function scopeOf(program: Program, limits: Limits): Scope {
  const scope = new Scope(new SizeMeter(limits), new Variables(program.variables), false);
  for (const { name } of program.parameters) scope.definitions.set(name, defineParameter(name));
  for (const { name, value } of program.constants) {
    scope.definitions.set(name, { kind: "constant", use: (at) => ({ kind: "constant", name, value, at }) });
  }
  for (const list of program.lists ?? []) {
    if (list.name !== undefined) scope.definitions.set(list.name, { kind: "list", use: () => list });
  }
  for (const callee of program.functions) {
    scope.definitions.set(callee.name, { kind: "function", variables: new Variables(), use: () => callee });
  }
  return scope;
}
