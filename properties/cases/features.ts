/** The names by which coverage is counted, and by which an engine limits what is generated. */
import {
  childrenOf,
  type Expression,
  expressionsOf,
  hasDraw,
  type Program,
  type Query,
  type Statement,
} from "../../src/language/index.js";
import type { Case } from "./case.js";
import { isConstant, nodesIn, nodesOf, statementsOf, wholeNumber } from "./nodes.js";
import { UNDECLARED } from "./spellings.js";
import { listed, type Subject, tryReadCase } from "./subject.js";

/** What an engine that lists no features is taken to have. Nothing is ever added here. */
const ORIGINAL_FEATURES = [
  ...(["assign", "skip", "abort", "choice", "if", "observe", "loop", "while", "invariant", "query-block"] as const),
  ...(["bernoulli", "unif", "binomial", "geometric", "poisson", "logdist", "categorical", "iid", "pgf"] as const),
  ...(["nested-draw", "variable-argument", "irrational-series", "function"] as const),
  ...(["comparison", "variable-comparison", "connective", "subtraction", "product", "division", "remainder"] as const),
  ...(["power", "floor", "indicator", "large-constant"] as const),
  ...(["bool", "range", "const", "rparam", "nparam", "undeclared", "unusual-name", "spelling"] as const),
  ...(["prior", "infinite-prior", "Pr", "distribution", "Ex", "Var", "Opt", "equiv", "normalized", "check"] as const),
] as const;

/** Short ways to write what the core language can say too. */
export const SHORTHANDS = ["tilde", "min", "max", "abs", "list", "for"] as const;

/** Generated only for an engine that lists them. */
const NEWER_FEATURES = ["negbinomial", "invalid", "Reach", "Ticks", "numeric", ...SHORTHANDS] as const;

export const FEATURES = [...ORIGINAL_FEATURES, ...NEWER_FEATURES] as const;

export type Feature = (typeof FEATURES)[number];

/** Every engine must take these: without them, there is nothing to ask. */
const BASIC: readonly Feature[] = ["assign", "skip", "Pr"];

/** Names that a host language or an algebra system may take for its own. */
export const UNUSUAL_NAMES = ["__proto__", "constructor", "E", "I", "S", "N", "pi", "lambda", "gamma", "x_1", "X", "e"];

const LARGE = 100n;

const OPERATORS: Readonly<Record<string, Feature>> = {
  "&": "connective",
  "||": "connective",
  not: "connective",
  "-": "subtraction",
  "/": "division",
  "%": "remainder",
  "^": "power",
  floor: "floor",
  indicator: "indicator",
};

const QUERIES: Partial<Record<Query["kind"], Feature>> = {
  probability: "Pr",
  distribution: "distribution",
  expectation: "Ex",
  variance: "Var",
  optimum: "Opt",
  reach: "Reach",
  ticks: "Ticks",
};

type Found = Feature | false | undefined;

/** Nothing for a case that does not parse. */
export function featuresOf(testCase: Case): Set<string> {
  const subject = tryReadCase(testCase);
  const found = subject ? [...subject.programs.flatMap(ofProgram), ...ofInputs(subject)] : [];
  return new Set(found.filter((feature) => typeof feature === "string"));
}

export const ORIGINAL: ReadonlySet<string> = new Set(ORIGINAL_FEATURES);

export const isOriginal = (feature: string) => ORIGINAL.has(feature);

/** Whether an engine with these features, which are the original ones when absent, has this one. */
export function hasFeature(features: ReadonlySet<string> | undefined, feature: string): boolean {
  return features ? features.has(feature) || BASIC.some((basic) => basic === feature) : isOriginal(feature);
}

const hasAllFeatures = (features?: ReadonlySet<string>) => FEATURES.every((feature) => hasFeature(features, feature));

/** What the case uses and the engine lacks. */
export function missingFeatures(testCase: Case, features?: ReadonlySet<string>): string[] {
  return hasAllFeatures(features) ? [] : [...featuresOf(testCase)].filter((feature) => !hasFeature(features, feature));
}

export function isWithin(testCase: Case, features?: ReadonlySet<string>): boolean {
  return missingFeatures(testCase, features).length === 0;
}

/** The number of statements in all programs, nested ones and those of functions included, but not `skip`. */
export function sizeOf(testCase: Case): number {
  const statements = tryReadCase(testCase)?.programs.flatMap(statementsOf) ?? [];
  return statements.filter(({ kind }) => kind !== "skip").length;
}

function ofProgram(program: Program): Found[] {
  const variables = [program, ...program.functions].flatMap((scope) => scope.variables);
  return [
    ...variables.flatMap(({ name, type, lower, upper }): Found[] => [
      type === "bool" ? "bool" : (lower > 0n || upper !== undefined) && "range",
      UNUSUAL_NAMES.includes(name) && "unusual-name",
    ]),
    ...program.parameters.map(({ type }) => type),
    program.constants.length > 0 && "const",
    program.lists !== undefined && "list",
    program.functions.length > 0 && "function",
    ...statementsOf(program).flatMap(ofStatement),
    ...nodesOf(program).flatMap(ofNode),
    ...program.queries.flatMap(ofQuery),
    ...[
      ...program.constants.map(({ value }) => value),
      ...(program.lists ?? []).flatMap(({ elements }) => elements),
    ].flatMap(newerIn),
  ];
}

const ofQuery = (query: Query): Found[] => [
  QUERIES[query.kind],
  ...("expression" in query ? newerIn(query.expression) : []),
];

/** Operators count only in statements, but a newer node counts wherever it stands. */
const newerIn = (root: Expression): Found[] => nodesIn(root).flatMap(ofNewerNode);

function ofNewerNode(node: Expression): Found[] {
  if (node.kind === "pgf") return newerIn(node.series);
  if (node.kind === "extremum") return [node.operator];
  return [node.kind === "absolute" && "abs", (node.kind === "element" || node.kind === "length") && "list"];
}

function ofStatement(statement: Statement): Found[] {
  const [root] = expressionsOf(statement);
  const isPlainDraw = statement.kind === "assign" && ["draw", "categorical", "iid", "pgf", "call"].includes(root.kind);
  return [
    statement.kind === "query" ? "query-block" : statement.kind,
    "tilde" in statement && statement.tilde && "tilde",
    statement.kind === "for" && "elements" in statement.values && "list",
    statement.kind === "while" && statement.invariant !== undefined && "invariant",
    statement.kind === "choice" && !isConstant(root) && "variable-argument",
    root !== undefined && !isPlainDraw && hasDraw(root) && "nested-draw",
  ];
}

function ofNode(node: Expression): Found[] {
  switch (node.kind) {
    case "number":
      return [node.denominator === 1n && node.numerator >= LARGE && "large-constant"];
    case "unary":
      return [(node.operator === "not" || !isConstant(node)) && OPERATORS[node.operator]];
    case "binary":
      return ofOperation(node);
    case "draw":
      return [node.distribution, !node.operands.every(isConstant) && "variable-argument"];
    case "categorical":
      return ["categorical", !childrenOf(node).every(isConstant) && "variable-argument"];
    case "iid":
      return ["iid", !isConstant(node.count) && "variable-argument"];
    case "pgf":
      return ["pgf", isIrrational(node.series) && "irrational-series", ...ofNewerNode(node)];
    default:
      return ofNewerNode(node);
  }
}

/** Arithmetic on constants, such as `1 - 1/3`, is only a way to write a number. */
function ofOperation({ operator, left, right }: Extract<Expression, { kind: "binary" }>): Found[] {
  const varying = [left, right].filter((operand) => !isConstant(operand)).length;
  if (operator === "*") return [varying === 2 && "product"];
  if (/[=<>]/.test(operator)) return ["comparison", varying === 2 && "variable-comparison"];
  return [(varying > 0 || OPERATORS[operator] === "connective") && OPERATORS[operator]];
}

function isIrrational(series: Expression): boolean {
  return nodesIn(series).some((node) => (node.kind === "unary" ? node.operator !== "-" : isRoot(node)));
}

function isRoot(node: Expression): boolean {
  return node.kind === "binary" && node.operator === "^" && wholeNumber(node.right) === undefined;
}

function ofPrior(prior: Expression): Found[] {
  const divides = nodesIn(prior).some(
    (node) => node.kind === "binary" && node.operator === "/" && !isConstant(node.right),
  );
  const irrational = isIrrational(prior);
  return [
    wholeNumber(prior) !== 1n && "prior",
    (divides || irrational) && "infinite-prior",
    irrational && "irrational-series",
    ...newerIn(prior),
  ];
}

function ofInputs({
  prior,
  otherPrior,
  queries,
  settings: { command = "", spelling, invalid, path },
}: Subject): Found[] {
  return [
    ...ofPrior(prior),
    ...(otherPrior ? ofPrior(otherPrior) : []),
    ...queries.flatMap(ofQuery),
    ...listed(spelling).map((name) => (name === UNDECLARED ? "undeclared" : "spelling")),
    command.startsWith("equiv") && "equiv",
    command.endsWith("--normalized") && "normalized",
    command === "check" && "check",
    invalid !== undefined && "invalid",
    path === "numeric" && "numeric",
  ];
}
