/** A given generating function, read as a distribution. */
import { CredipError } from "../../src/language/errors.js";
import type { Expression, ExpressionOf, Position, Variable } from "../../src/language/written-tree.js";
import { negative, ONE, ZERO } from "../numbers/fractions.js";
import { isSurelyNegative, isZero, mayBeZero, type Real, Reals, scaledDown } from "../numbers/reals.js";
import { expand } from "./expand.js";
import { SeriesRing } from "./ring.js";
import { monomialsOf, type Term, WorkAllowance } from "./series.js";

export interface Masses {
  /** What the coefficients lack of 1. Absent if the limit of the closed form at 1 could not be found. */
  readonly missing?: Real;
  /** Some coefficients are 0. The generator returns whether it has given all of them. */
  readonly terms: Generator<Term, boolean>;
}

const REALS = new Reals(192, 1024);
const LEAST_WORK = 20_000;
/** An infinite series is cut off once its tail is below 2 to minus this. */
const NEGLIGIBLE_BITS = 64;
/** Once the mass is used up, this many more coefficients are checked to be 0. */
const PROBES = 32;

function placed(error: unknown, at?: Position): unknown {
  return error instanceof CredipError && !error.at ? new CredipError(error.code, error.message, at) : error;
}

/** The limit as all variables rise to 1: the first coefficient in `t` after putting `1 - t` for each. */
function massOf(expression: Expression, names: readonly string[]): Real | undefined {
  const ring = new SeriesRing(1, REALS, new WorkAllowance(LEAST_WORK));
  const nearOne = ring.sum([ring.one, ring.product(ring.constant(negative(ONE)), ring.variable(0))]);
  for (const point of [ring.one, nearOne]) {
    try {
      return expand(expression, ring, (name) => (names.includes(name) ? point : undefined)).at(ring.origin);
    } catch (error) {
      if (!(error instanceof CredipError)) throw error;
    }
  }
  return undefined;
}

function* termsOf(
  expression: Expression,
  names: readonly string[],
  mass: Real,
  work: number,
): Generator<Term, boolean> {
  const ring = new SeriesRing(names.length, REALS, new WorkAllowance(LEAST_WORK + work));
  let rest = mass;
  let probes = PROBES;
  try {
    const series = expand(expression, ring, (name) =>
      names.includes(name) ? ring.variable(names.indexOf(name)) : undefined,
    );
    for (const monomial of monomialsOf(series)) {
      const coefficient = series.at(monomial);
      rest = REALS.subtract(rest, coefficient);
      if (isSurelyNegative(coefficient) || isSurelyNegative(rest)) {
        throw new CredipError(
          "domain",
          "A generating function needs coefficients of at least 0 and a mass of at most 1.",
        );
      }
      const isSpent = isZero(rest) && !series.terms;
      if (isSpent && probes-- === 0) break;
      if (!isSpent || !isZero(coefficient)) yield { monomial, coefficient };
      if (!isSpent && !series.terms && scaledDown(rest, NEGLIGIBLE_BITS) <= 0n) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof CredipError && error.code === "limit") return false;
    throw placed(error, expression.at);
  }
}

export function massesOfDraw({ series, formal, at }: ExpressionOf<"pgf">, work: number): Masses {
  const mass = massOf(series, [formal]);
  if (mass && !mayBeZero(REALS.subtract(ONE, mass))) {
    throw new CredipError("domain", "The coefficients of a generating function must sum to 1.", at);
  }
  return { missing: ZERO, terms: termsOf({ at, ...series }, [formal], ONE, work) };
}

function* withinRanges(terms: Masses["terms"], variables: readonly Variable[], at?: Position): Masses["terms"] {
  for (;;) {
    const { done, value } = terms.next();
    if (done) return value;
    const outside = variables.find(({ upper }, index) => upper !== undefined && value.monomial[index] > upper);
    if (outside && !mayBeZero(value.coefficient)) {
      throw new CredipError("domain", `The prior puts mass above the range of ${outside.name}.`, at);
    }
    yield value;
  }
}

export function massesOfPrior(prior: Expression, variables: readonly Variable[], work: number): Masses {
  const names = variables.map((variable) => variable.name);
  const mass = massOf(prior, names);
  const missing = mass && REALS.subtract(ONE, mass);
  if (missing && isSurelyNegative(missing)) throw new CredipError("domain", "The prior has a mass above 1.", prior.at);
  return { missing, terms: withinRanges(termsOf(prior, names, mass ?? ONE, work), variables, prior.at) };
}
