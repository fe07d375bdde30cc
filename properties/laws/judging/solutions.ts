/** Reads the parameter values that an engine gives as solutions. */
import Fraction from "fraction.js";
import { enclose } from "../../../oracles/index.js";
import type { Root, Solution } from "../../../src/contract/answers.js";
import { writeValues } from "../../cases/subject.js";
import { quietly } from "./outcome.js";
import { malformed, type Reader, type Values } from "./reader.js";
import { overlap, point, type Span, showEnd, ZERO } from "./span.js";

/** An irrational solution is judged at a fraction this close, and allowed a gap far above what that can cause. */
const BITS = 64;
export const APPROXIMATION_SLACK = new Fraction(1n, 10n ** 9n);

export function solutionsIn(solutions: unknown, reader: Reader): readonly Solution[] {
  const isSolution = (solution: unknown) =>
    typeof solution === "object" && solution !== null && Object.keys(solution).every((name) => reader.values.has(name));
  return Array.isArray(solutions) && solutions.every(isSolution)
    ? solutions
    : malformed("a list of solutions", solutions);
}

function polynomialOf(name: string, root: Root, reader: Reader): (at: Fraction) => Span {
  const polynomial = reader.expression(root?.root_of, `the polynomial of ${name}`);
  return (at) => enclose(polynomial, { values: new Map([...reader.values, [name, at]]) });
}

function bracketOf(name: string, root: Root, reader: Reader): [Fraction, Fraction] {
  const [{ lower }, { upper }] = [reader.number(root?.lower, name), reader.number(root?.upper, name)];
  return typeof lower === "number" || typeof upper === "number"
    ? malformed(`finite ends for ${name}`, root)
    : [lower, upper];
}

/** Whether the reader's values are an instance of the solution. */
export function isInstance(solution: Solution, reader: Reader): boolean {
  return Object.entries(solution).every(([name, given]) => {
    const value = reader.values.get(name) ?? new Fraction(0);
    if (typeof given === "string") {
      const span = quietly(() => reader.widened(reader.number(given, name)));
      return span !== undefined && overlap(span, point(value));
    }
    const [lower, upper] = bracketOf(name, given, reader);
    return overlap({ lower, upper }, point(value)) && overlap(polynomialOf(name, given, reader)(value), ZERO);
  });
}

/** `undefined` where the polynomial does not change its sign, as at a double root. */
function bisected(name: string, root: Root, reader: Reader): Fraction | undefined {
  const polynomial = polynomialOf(name, root, reader);
  const signAt = (at: Fraction) => Math.sign(new Fraction(polynomial(at).lower).compare(0));
  let [lower, upper] = bracketOf(name, root, reader);
  const rising = signAt(upper);
  if (signAt(lower) === rising) return undefined;
  for (let step = 0; step < BITS; step++) {
    const middle = lower.add(upper).div(2);
    if (signAt(middle) === rising) upper = middle;
    else lower = middle;
  }
  return upper;
}

export interface Instance {
  readonly values: Map<string, Fraction>;
  readonly isApproximate: boolean;
}

/** One instance of a solution. Free parameters keep the reader's values. */
export function instanceOf(solution: Solution, reader: Reader): Instance | undefined {
  const values = new Map(reader.values);
  let isApproximate = reader.tolerance > 0;
  for (const [name, given] of Object.entries(solution)) {
    if (typeof given === "string") reader.expression(given, name);
    const span = typeof given === "string" ? quietly(() => reader.number(given, name)) : undefined;
    const value = typeof given === "string" ? span?.lower : bisected(name, given, reader);
    if (value === undefined || typeof value === "number") return undefined;
    isApproximate ||= !span || !value.equals(span.upper);
    values.set(name, value);
  }
  return { values, isApproximate };
}

export function textsOf(values: Values): Record<string, string> {
  return Object.fromEntries([...values].map(([name, value]) => [name, value.toFraction()]));
}

export const shown = (values: Values) => writeValues([...values].map(([name, value]) => [name, showEnd(value)]));
