/** The values of parameters at which a symbolic answer is most likely to be wrong. */
import Fraction from "fraction.js";
import type { Parameter } from "../../../src/language/index.js";
import type { Values } from "./reader.js";

const fractions = (...texts: string[]) => texts.map((text) => new Fraction(text));

export const EDGES = { rparam: fractions("0", "1", "1/2"), nparam: fractions("0", "1", "2", "3") };
/** Removable singularities lie where a parameter meets a constant of the program. */
export const SIMPLE_FRACTIONS = fractions("1/3", "2/3", "1/4", "3/4", "1/5", "2/5", "3/5", "4/5", "1/6", "5/6", "2");
/** No answer has a reason to leave out all of these. */
export const GENERIC = fractions("5/11", "3/13", "2/17", "16/19", "7/23");

/** `base` with one parameter changed at a time, and then with all changed alike. */
export function pointsAround(
  base: Values,
  parameters: readonly Parameter[],
  valuesOf: (parameter: Parameter) => readonly Fraction[],
): Values[] {
  const single = parameters.flatMap((parameter) =>
    valuesOf(parameter).map((value) => new Map(base).set(parameter.name, value)),
  );
  const reals = parameters.filter(({ type }) => type === "rparam");
  const alike =
    reals.length < 2
      ? []
      : valuesOf(reals[0]).map((value) => new Map([...base, ...reals.map(({ name }) => [name, value] as const)]));
  return [...single, ...alike];
}

/** Whether the point differs from `base` in a natural parameter. An answer must cover all of those. */
export function movesNatural(point: Values, base: Values, parameters: readonly Parameter[]): boolean {
  const isOnlyKind = parameters.every(({ type }) => type === "nparam");
  return (
    isOnlyKind ||
    parameters.some(({ name, type }) => type === "nparam" && !point.get(name)?.equals(base.get(name) ?? 0))
  );
}

export const UNCOVERED = "assumptions too narrow";

export const shownAssumptions = (assumptions: unknown) => `the assumptions ${JSON.stringify(assumptions ?? [])}`;
