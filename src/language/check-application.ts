/** Tells what `name(…)` is: a call, a built-in function or a draw. */
import { checkExpression, notInSeries, type Place, requireDrawAllowed } from "./check-expression.js";
import { checkList } from "./check-list.js";
import { CredipError } from "./errors.js";
import { type Definition, Scope, Variables } from "./scope.js";
import { didYouMean } from "./suggest.js";
import type { RawArgument, RawExpression, RawExpressionOf } from "./syntax.js";
import type { Binding, Distribution, Expression } from "./written-tree.js";

type Application = RawExpressionOf<"apply">;

interface Signature {
  /** The names of the arguments. */
  readonly operands: readonly string[];
  readonly synonyms?: readonly string[];
}

/** In the order in which messages list them. */
const SIGNATURES: Readonly<Record<Distribution, Signature>> = {
  bernoulli: { operands: ["p"] },
  unif: { operands: ["a", "b"], synonyms: ["unif_d"] },
  binomial: { operands: ["n", "p"] },
  geometric: { operands: ["p"] },
  negbinomial: { operands: ["r", "p"] },
  poisson: { operands: ["r"] },
  logdist: { operands: ["p"] },
};

/** By name in lower case. */
const DRAWS = new Map<string, Signature & { readonly kind: Distribution | "iid" | "pgf" }>([
  ...(Object.keys(SIGNATURES) as Distribution[]).flatMap((kind) => {
    const { operands, synonyms = [] } = SIGNATURES[kind];
    return [kind, ...synonyms].map((name) => [name, { kind, operands }] as const);
  }),
  ["iid", { kind: "iid", operands: ["D", "n"] }],
  ["sample_pgf", { kind: "pgf", operands: ["G", "z"] }],
]);

const BUILT_INS = ["floor", "exp", "log", "sqrt", "abs", "min", "max", "len"] as const;
type BuiltIn = (typeof BUILT_INS)[number];

const isBuiltIn = (name: string): name is BuiltIn => BUILT_INS.some((builtIn) => builtIn === name);

export function checkApplication(raw: Application, scope: Scope, place: Place, depth: number): Expression {
  const { name, at } = raw;
  const definition = scope.definitionOf(name);
  if (definition?.kind === "function") {
    requireDrawAllowed(`A call of \`${name}\``, place, at);
    return checkCall(raw, definition, scope, depth);
  }
  const draw = DRAWS.get(name) ?? DRAWS.get(name.toLowerCase());
  if (draw === undefined) {
    if (isBuiltIn(name)) return checkBuiltIn(raw, name, scope, place, depth);
    throw unknownFunction(raw, scope);
  }
  requireDrawAllowed("A draw", place, at);
  const operands = operandsOf(raw, draw.operands);
  if (draw.kind === "pgf") return checkSamplePgf(raw, operands, scope, depth);
  if (draw.kind === "iid") {
    const summand = holdsDraw(operands[0], scope)
      ? checkExpression(operands[0], scope, place, depth + 1)
      : checkSeries(operands[0], undefined, scope, depth + 1);
    return { kind: "iid", summand, count: checkExpression(operands[1], scope, place, depth + 1), at };
  }
  const checked = operands.map((operand) => checkExpression(operand, scope, place, depth + 1));
  return { kind: "draw", distribution: draw.kind, operands: checked, at };
}

function unknownFunction({ name, at }: Application, scope: Scope): CredipError {
  if (name.toLowerCase() === "unif_c") {
    const message = "`unif_c` is not supported: a variable holds a natural number. For whole numbers, use `unif`.";
    return new CredipError("unsupported", message, at);
  }
  if (scope.variables.byName.has(name) || scope.definitionOf(name) !== undefined) {
    const isList = scope.definitionOf(name)?.kind === "list";
    const remedy = isList ? `For an element, write \`${name}[…]\`.` : `For a product, write \`${name}*(…)\`.`;
    return new CredipError("type", `\`${name}\` is no function. ${remedy}`, at);
  }
  const draws = [...DRAWS.keys()];
  const lower = name.toLowerCase();
  const abbreviated = draws.find((draw) => lower.length > 2 && (draw.startsWith(lower) || lower.startsWith(draw)));
  const otherwise = abbreviated ? `Did you mean \`${abbreviated}\`?` : `The distributions are ${draws.join(", ")}.`;
  const remedy = didYouMean(name, [...scope.definedNames(), ...draws, ...BUILT_INS], otherwise);
  return new CredipError("type", `Unknown distribution or function \`${name}\`. ${remedy}`, at);
}

const isUnnamed = ({ label }: RawArgument): boolean => label === undefined;
const valueOfArgument = ({ value }: RawArgument): RawExpression => value;

function operandsOf({ name, operands, at }: Application, expected: readonly string[]): RawExpression[] {
  if (operands.length === expected.length && operands.every(isUnnamed)) return operands.map(valueOfArgument);
  const problem =
    operands.length === expected.length
      ? "takes no named argument"
      : `takes ${countArguments(expected.length)}, not ${operands.length}`;
  throw new CredipError("type", `\`${name}\` ${problem}. Write \`${name}(${expected.join(", ")})\`.`, at);
}

const countArguments = (count: number): string => `${count} argument${count === 1 ? "" : "s"}`;

function checkBuiltIn(raw: Application, operator: BuiltIn, scope: Scope, place: Place, depth: number): Expression {
  const { at } = raw;
  if (operator === "len") return { kind: "length", list: checkList(operandsOf(raw, ["list"])[0], scope, depth), at };
  const isOfSeries = operator === "exp" || operator === "log" || operator === "sqrt";
  if (!isOfSeries && place === "series") throw notInSeries(operator, at);
  if (isOfSeries && place !== "series" && place !== "free") {
    const message = `\`${operator}\` stands only in a generating function. Elsewhere, values are rational.`;
    throw new CredipError("type", message, at);
  }
  const checked = (operand: RawExpression): Expression => checkExpression(operand, scope, place, depth + 1);
  if (operator === "min" || operator === "max") {
    if (raw.operands.length < 2 || raw.operands.some(({ label }) => label !== undefined)) {
      const message = `\`${operator}\` takes two or more arguments, without names. Write \`${operator}(a, b)\`.`;
      throw new CredipError("type", message, at);
    }
    return { kind: "extremum", operator, operands: raw.operands.map(({ value }) => checked(value)), at };
  }
  const operand = checked(operandsOf(raw, ["e"])[0]);
  return operator === "abs" ? { kind: "absolute", operand, at } : { kind: "unary", operator, operand, at };
}

function checkCall(
  raw: Application,
  definition: Definition & { kind: "function" },
  scope: Scope,
  depth: number,
): Expression {
  const { name, operands, at } = raw;
  const callee = definition.use(at, depth);
  const { byName } = definition.variables;
  if (operands.length > byName.size) {
    const message = `\`${name}\` takes at most ${countArguments(byName.size)}, one for each of its variables`;
    throw new CredipError("type", `${message}, not ${operands.length}.`, at);
  }
  const bindings = new Map<string, Binding>();
  let position = 0;
  for (const { label, value } of operands) {
    const bound = label?.name ?? callee.variables[position++].name;
    if (!byName.has(bound)) {
      const remedy = didYouMean(bound, byName.keys(), `Its variables are ${[...byName.keys()].join(", ")}.`);
      throw new CredipError("type", `\`${name}\` has no variable \`${bound}\`. ${remedy}`, label?.at);
    }
    if (bindings.has(bound)) {
      throw new CredipError("type", `This call gives \`${bound}\` two values. Remove one.`, (label ?? value).at);
    }
    definition.variables.markAssigned(bound);
    bindings.set(bound, { name: bound, value: checkExpression(value, scope, "statement", depth + 1) });
  }
  return { kind: "call", callee, bindings: [...bindings.values()], at };
}

function checkSamplePgf(raw: Application, [series, formal]: RawExpression[], scope: Scope, depth: number): Expression {
  if (formal.kind !== "variable" || formal.name === "oo" || scope.definitionOf(formal.name) !== undefined) {
    const message = "The second argument of `sample_pgf` names the formal variable, as in `sample_pgf(1/(2 - z), z)`.";
    throw new CredipError("type", `${message} It cannot be a constant or a parameter.`, formal.at);
  }
  return { ...checkSeries(series, formal.name, scope, depth), at: raw.at };
}

/** Every name that has no definition is taken for the formal variable, so there may be only one. */
function checkSeries(raw: RawExpression, given: string | undefined, scope: Scope, depth: number): Expression {
  const names = new Variables();
  const series = checkExpression(raw, new Scope(scope.meter, names, true, scope), "series", depth + 1);
  const formal = given ?? names.list()[0]?.name ?? unusedName(scope);
  const other = names.list().find(({ name }) => name !== formal);
  if (other !== undefined) {
    const message = `A generating function has one variable, but this one has \`${formal}\` and \`${other.name}\`.`;
    const remedy = "Its other names must be constants or parameters.";
    const remark = given === undefined ? " Without a draw in it, the first argument of `iid` is such a function." : "";
    throw new CredipError("type", `${message} ${remedy}${remark}`, other.at);
  }
  return { kind: "pgf", series, formal, at: raw.at };
}

function unusedName(scope: Scope): string {
  let name = "z";
  while (scope.definitionOf(name) !== undefined) name += "_";
  return name;
}

/** Without recursion, because the depth of `raw` is not checked yet. */
function holdsDraw(raw: RawExpression, scope: Scope): boolean {
  const pending = [raw];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.kind === "categorical") return true;
    if (next.kind === "unary") pending.push(next.operand);
    else if (next.kind === "binary") pending.push(next.left, next.right);
    else if (next.kind === "element") pending.push(next.index);
    else if (next.kind === "apply") {
      if (!isBuiltIn(next.name) || scope.definitionOf(next.name)?.kind === "function") return true;
      for (const { value } of next.operands) pending.push(value);
    }
  }
  return false;
}
