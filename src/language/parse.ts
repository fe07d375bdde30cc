/** From text to the checked tree. */
import { checkExpression } from "./check-expression.js";
import { type CheckedPrograms, checkPrograms, scopeOf } from "./check-program.js";
import { checkCosts, checkQuery } from "./check-query.js";
import { Cursor } from "./cursor.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { expression } from "./parse-expression.js";
import { program, query } from "./parse-program.js";
import { Scope, SizeMeter, Variables } from "./scope.js";
import { PRIOR_LABEL, queryLabel, type Source } from "./source.js";
import type { Expression, Program, Query } from "./written-tree.js";

export interface ParseOptions {
  readonly limits?: Partial<Limits>;
  /** A parameter with a value moves from the program's `parameters` to its `constants`. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export function parseProgram(source: Source, options?: ParseOptions): { program: Program; warnings: string[] } {
  const { programs, warnings } = parseTogether([source], options);
  return { program: programs[0], warnings };
}

/** Unites variables, ranges and parameters by name: all results have the same `variables` and `parameters`. */
export function parseTogether(sources: readonly Source[], options?: ParseOptions): CheckedPrograms {
  const limits = limitsOf(options);
  const raws = sources.map((source) => program(new Cursor(source, limits)));
  const checked = checkPrograms(raws, options?.parameters ?? {}, limits);
  for (const own of checked.programs) checkCosts(own, own.queries);
  return checked;
}

/** A generating function in the variables of `subject`. */
export function parsePrior(text: string, subject: Program, options?: ParseOptions): Expression {
  const limits = limitsOf(options);
  const raw = whole({ text, file: PRIOR_LABEL }, limits, expression);
  return checkExpression(raw, scopeOf(subject, limits), "series", 1);
}

/** The leading `?` or `!` is optional. */
export function parseQuery(text: string, subject: Program, options?: ParseOptions): Query {
  const limits = limitsOf(options);
  const checked = checkQuery(whole({ text, file: queryLabel(text) }, limits, query), scopeOf(subject, limits), []);
  checkCosts(subject, [checked]);
  return checked;
}

/** An expression outside any program, such as one in an answer. Every name, `oo` too, is a `variable` node. */
export function parseExpression(text: string, options?: ParseOptions): Expression {
  const limits = limitsOf(options);
  const scope = new Scope(new SizeMeter(limits), new Variables(), true);
  return checkExpression(whole(text, limits, expression), scope, "free", 1);
}

function limitsOf(options: ParseOptions | undefined): Limits {
  return options?.limits === undefined ? DEFAULT_LIMITS : { ...DEFAULT_LIMITS, ...options.limits };
}

function whole<T>(source: Source, limits: Limits, parse: (cursor: Cursor) => T): T {
  const cursor = new Cursor(source, limits);
  const result = parse(cursor);
  cursor.skipSemicolons();
  if (!cursor.is("end")) throw cursor.expected("nothing more");
  return result;
}
