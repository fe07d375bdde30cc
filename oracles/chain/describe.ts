/** A chain as plain data, with one configuration for every step of the paper's rules. */

import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { printStatement } from "../../src/language/print.js";
import { printExpression } from "../../src/language/print-expression.js";
import type { Program, Statement } from "../../src/language/written-tree.js";
import { difference, dyadic, ONE, sum, total, ZERO } from "../numbers/fractions.js";
import { compile, type Evaluator } from "../states/evaluate.js";
import { show } from "../states/values.js";
import { isTrap, settledComponents } from "./components.js";
import { type Possibilities, SCALE } from "./distributions/possibilities.js";
import type { Configuration, Point } from "./graph.js";
import { slotsOf } from "./scope.js";
import { type ChainOptions, graphOf } from "./unfold.js";

export interface ConfigurationDescription {
  /** `divergence` also marks the configurations that are proved never to reach an end. */
  readonly kind: "running" | "final" | "violation" | "divergence" | "unexplored";
  /** The statement or draw that comes next, without its blocks. */
  readonly next?: string;
  readonly line?: number;
  /** One value for each variable, then those of counters, waiting operands and running functions. */
  readonly values: readonly string[];
  /** With `?Ticks`: what a visit adds to the cost. */
  readonly cost?: string;
  /** With `?Reach`: the indices of the conditions in `reach` that hold here. */
  readonly holds?: readonly number[];
  /** `to` is an index. The probabilities sum to 1; an end has no transitions. */
  readonly transitions: readonly { readonly to: number; readonly probability: string }[];
}

export interface ChainDescription {
  readonly version: 1;
  readonly variables: readonly string[];
  /** The program's queries on whole runs. */
  readonly reach?: readonly string[];
  readonly ticks?: true;
  /** The first is the initial one. */
  readonly configurations: readonly ConfigurationDescription[];
}

const STATEMENTS: ReadonlySet<string> = new Set<Statement["kind"]>([
  "skip",
  "abort",
  "assign",
  "choice",
  "if",
  "observe",
  "while",
  "loop",
  "for",
  "query",
]);

function isStatement(source: { readonly kind: string }): source is Statement {
  return STATEMENTS.has(source.kind);
}

export function headingOf(source: Point["source"]): Pick<ConfigurationDescription, "next" | "line"> {
  if (typeof source === "string") return source === "start" ? { next: source } : {};
  const line = source.at?.line;
  if (!isStatement(source)) return { next: printExpression(source), line };
  if (source.kind === "choice") return { next: `[${printExpression(source.probability)}]`, line };
  return { next: printStatement(source).split(/\s*\{/, 1)[0], line };
}

/** Whatever the known transitions lack of 1 goes to the configuration `unexplored`. */
function transitionsOf(
  { point, targets, distribution }: Configuration,
  unexplored: number,
): ConfigurationDescription["transitions"] {
  if (!point.rule) return [];
  const masses = new Map<number, Fraction>();
  targets.forEach((target, index) => {
    const { exact, scaled } = (distribution as Possibilities).outcomes[index];
    if (target) masses.set(target.id, sum(masses.get(target.id) ?? ZERO, exact ?? dyadic(scaled, -SCALE)));
  });
  const rest = difference(ONE, total(masses.values()));
  if (rest.n > 0n) masses.set(unexplored, rest);
  return Array.from(masses, ([to, mass]) => ({ to, probability: mass.toFraction() }));
}

/** A condition that has held is not evaluated again, so it may have no value later. */
function holdsIn(test: Evaluator, stack: Configuration["stack"]): boolean {
  try {
    return test(stack) !== 0;
  } catch (error) {
    if (error instanceof CredipError) return false;
    throw error;
  }
}

export function describeChain(program: Program, options: ChainOptions): ChainDescription {
  const ticks = program.queries.some(({ kind }) => kind === "ticks");
  const conditions = program.queries.flatMap((query) => (query.kind === "reach" ? [query.expression] : []));
  const tests = conditions.map((condition) => compile(condition, slotsOf(program.variables, 0)));
  const graph = graphOf(program, options, true, ticks ? () => true : undefined);
  // Outside `query` blocks, the program's variables are as the last statement left them.
  const isWatched = ({ point, stack }: Configuration): boolean =>
    point.depth === 0 &&
    point.source !== "start" &&
    (point.rule !== undefined || point.source === "final") &&
    stack.length >= program.variables.length;
  const holdingIn = (configuration: Configuration): number[] =>
    isWatched(configuration) ? [...tests.keys()].filter((index) => holdsIn(tests[index], configuration.stack)) : [];
  const trapped = new Set(settledComponents(graph).filter(isTrap).flat());
  const unexplored = graph.configurations.length;
  const headings = new Map<Point, ReturnType<typeof headingOf>>();
  const configurations = graph.configurations.map((configuration): ConfigurationDescription => {
    const { point, stack } = configuration;
    if (!headings.has(point)) headings.set(point, headingOf(point.source));
    const end = typeof point.source === "string" && point.source !== "start" ? point.source : undefined;
    const kind = end ?? (trapped.has(configuration) ? "divergence" : "running");
    return {
      kind,
      ...headings.get(point),
      values: stack.map(show),
      ...(point.rule?.pays && { cost: show(stack[stack.length - 1]) }),
      ...(tests.length > 0 && { holds: holdingIn(configuration) }),
      transitions: transitionsOf(configuration, unexplored),
    };
  });
  if (configurations.some(({ transitions }) => transitions.some(({ to }) => to === unexplored))) {
    configurations.push({ kind: "unexplored", values: [], transitions: [] });
  }
  return {
    version: 1,
    variables: program.variables.map(({ name }) => name),
    ...(tests.length > 0 && { reach: conditions.map((own) => printExpression(own)) }),
    ...(ticks && { ticks }),
    configurations,
  };
}
