/** What the oracles are asked, and how their states are named. */
import type Fraction from "fraction.js";
import { evaluatorOf, type State } from "../../oracles/index.js";
import { CredipError } from "../../src/language/errors.js";
import type { Limits } from "../../src/language/limits.js";
import { parsePrior, parseProgram, parseQuery } from "../../src/language/parse.js";
import { printQuery } from "../../src/language/print.js";
import type { Source } from "../../src/language/source.js";
import type { Expression, Program, Query } from "../../src/language/written-tree.js";

export interface OracleFlags {
  readonly json?: boolean;
  readonly prior?: string;
  readonly query?: readonly string[];
  readonly param?: Readonly<Record<string, string>>;
  readonly normalize: boolean;
  readonly top: number;
}

export interface OracleQuery {
  readonly query: string;
  readonly kind: "probability" | "distribution" | "expectation" | "variance";
  readonly expression: Expression;
  readonly valueIn: (state: State) => Fraction;
}

/** About whole runs. */
export interface RunQuery {
  readonly query: string;
  readonly run: Extract<Query, { kind: "reach" | "ticks" }>;
}

export interface Input {
  readonly program: Program;
  readonly prior?: Expression;
  /** The file's, then those of the flags. */
  readonly queries: readonly Query[];
  readonly questions: readonly (OracleQuery | RunQuery)[];
  readonly warnings: readonly string[];
}

function questionsOf(query: Query, program: Program): (OracleQuery | RunQuery)[] {
  if (query.kind === "print" || query.kind === "plot") return [];
  if (query.kind === "reach" || query.kind === "ticks") return [{ query: printQuery(query), run: query }];
  if (query.kind === "optimum") {
    const message = `An oracle cannot optimize. Use \`credip infer\`, or fix the value with --param ${query.parameter}=VALUE.`;
    throw new CredipError("unsupported", message, query.at);
  }
  const valueIn = evaluatorOf(
    query.expression,
    program.variables.map(({ name }) => name),
  );
  return [{ query: printQuery(query), kind: query.kind, expression: query.expression, valueIn }];
}

export function inputOf(source: Source, flags: Pick<OracleFlags, "prior" | "query" | "param">, limits?: Limits): Input {
  const { program, warnings } = parseProgram(source, { limits, parameters: flags.param });
  const queries = [...program.queries, ...(flags.query ?? []).map((text) => parseQuery(text, program, { limits }))];
  const asksForPlot = queries.some(({ kind }) => kind === "plot");
  return {
    program,
    prior: flags.prior === undefined ? undefined : parsePrior(flags.prior, program, { limits }),
    queries,
    questions: queries.flatMap((query) => questionsOf(query, program)),
    warnings: asksForPlot ? [...warnings, "Only `credip infer` draws `!Plot`. Ask for `Pr[x]` instead."] : warnings,
  };
}

/** The `top` likeliest values of an expression in rising order, each with its final states. */
export function likeliestValues<Final>(
  finals: readonly Final[],
  valueIn: (final: Final) => Fraction,
  weightOf: (final: Final) => number,
  top: number,
): { at: string; finals: Final[] }[] {
  const groups = new Map<string, { at: string; value: Fraction; finals: Final[]; weight: number }>();
  for (const final of finals) {
    const value = valueIn(final);
    const at = value.toFraction();
    const group = groups.get(at) ?? { at, value, finals: [], weight: 0 };
    group.finals.push(final);
    group.weight += weightOf(final);
    groups.set(at, group);
  }
  const likeliest = [...groups.values()].sort((a, b) => b.weight - a.weight).slice(0, top);
  return likeliest.sort((a, b) => a.value.compare(b.value));
}

/** Values are text, since they can pass 2^53. */
export type NamedState = Readonly<Record<string, string>>;

export function named(state: State, variables: readonly string[]): NamedState {
  return Object.fromEntries(variables.map((name, index) => [name, String(state[index])]));
}

export function showState(state: NamedState): string {
  return (
    Object.entries(state)
      .map(([name, value]) => `${name} = ${value}`)
      .join(", ") || "no variables"
  );
}
