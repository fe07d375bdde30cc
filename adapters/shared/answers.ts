/** From an engine's numbers to an answer. A number is the text of an expression, so that it stays exact. */

import { enclose } from "../../oracles/series/closed-forms.js";
import { binary } from "../../properties/cases/nodes.js";
import type { Value } from "../../src/contract/answers.js";
import { type Expression, parseExpression } from "../../src/language/index.js";
import { type Answer, type Asked, type Result, unsupported } from "./adapter.js";

export const enclosed = (text: string) => enclose(parseExpression(text));

export function isZero(text: string): boolean {
  const { lower, upper } = enclosed(text);
  return lower.lte(0) && upper.gte(0);
}

/** A rational in lowest terms or, from a floating-point engine, as a decimal. */
export function simplified(text: string, isFloating: boolean): string {
  const { lower, upper } = enclosed(text);
  if (isFloating)
    return String(
      lower
        .mul(10n ** 30n)
        .round()
        .valueOf() / 1e30,
    );
  return lower.equals(upper) ? lower.toFraction() : text;
}

export const valueIn = (text: string, isFloating: boolean): Value => ({ exact: simplified(text, isFloating) });

/** The expressions whose expectations answer the query. */
export function momentsFor({ kind, expression }: Asked): Expression[] {
  if (kind === "distribution") unsupported("the distribution of a number");
  return kind === "variance" ? [expression, binary(expression, "*", expression)] : [expression];
}

/** `moments` are the expectations of `momentsFor` of all the queries. One that is not known may be anything. */
export function resultsFrom(
  queries: readonly Asked[],
  moments: readonly (string | undefined)[],
  isFloating: boolean,
): Result[] {
  const left = [...moments];
  return queries.map((query) => {
    const own = left.splice(0, momentsFor(query).length);
    const [first, second] = own;
    if (first === undefined || own.includes(undefined)) return { value: { lower: "-oo", upper: "oo" } };
    return { value: valueIn(second === undefined ? first : `(${second}) - (${first})^2`, isFloating) };
  });
}

/** From the values of a query's expression, each with its mass, in floating point. */
export function resultFromMasses({ kind }: Asked, masses: readonly (readonly [number, number])[]): Result {
  const table = new Map<number, number>();
  for (const [at, mass] of masses) table.set(at, (table.get(at) ?? 0) + mass);
  const value = (result: number) => ({ exact: String(result) });
  const moment = (order: number) => [...table].reduce((sum, [at, mass]) => sum + mass * at ** order, 0);
  if (kind !== "distribution") return { value: value(kind === "variance" ? moment(2) - moment(1) ** 2 : moment(1)) };
  if (![...table.keys()].every(Number.isSafeInteger)) unsupported("a distribution of fractions in floating point");
  return {
    distribution: { masses: [...table].map(([at, mass]) => ({ at: `${at}`, value: value(mass) })), rest: value(0) },
  };
}

/** `accepted` is the mass that does not violate, and `diverged` is a part of it. Neither is normalized. */
export function endsOf(
  accepted: string,
  diverged: string,
  isFloating: boolean,
): Pick<Answer, "status" | "violation" | "divergence"> {
  return {
    status: isZero(accepted) ? "undefined" : "exact",
    violation: valueIn(`1 - (${accepted})`, isFloating),
    divergence: valueIn(diverged, isFloating),
  };
}
