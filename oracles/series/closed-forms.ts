/** Rigorous values and Taylor coefficients of the closed forms that an engine prints. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import type { Expression } from "../../src/language/written-tree.js";
import { Enclosure, Imprecise } from "../numbers/enclosures.js";
import { bitLength, type Interval } from "../numbers/fractions.js";
import { intervalOf, type Real, Reals } from "../numbers/reals.js";
import type { State } from "../states/state.js";
import { expand } from "./expand.js";
import { SeriesRing } from "./ring.js";
import { type Series, WorkAllowance } from "./series.js";

export interface EnclosureOptions {
  /** An interval aims for the relative width `2^-bits`. It is wider only around 0 or after extreme cancellation. */
  readonly bits?: number;
  /** Values for names. */
  readonly values?: ReadonlyMap<string, Fraction>;
  /** The limit on work. */
  readonly work?: number;
}

const DEFAULT_BITS = 64;
const GUARD_BITS = 48;
const WORK = 400_000;
/** Larger rational Taylor coefficients are enclosed. */
const EXACT_COEFFICIENT_BITS = 4096;

function isNarrow(real: Real, bits: number): boolean {
  return !(real instanceof Enclosure) || bitLength(real.high - real.low) + real.exponent + bits + 2 <= real.magnitude;
}

/** Each attempt has four times the precision of the one before. */
function refining(
  expression: Expression,
  variables: readonly string[],
  { bits = DEFAULT_BITS, values, work = WORK }: EnclosureOptions,
  { attempts, exactBits }: { attempts: number; exactBits: number },
): (state: State) => Interval {
  const allowance = new WorkAllowance(work);
  const expansions: Series[] = [];
  const expansion = (attempt: number): Series => {
    const ring = new SeriesRing(variables.length, new Reals((bits + GUARD_BITS) * 4 ** attempt, exactBits), allowance);
    return expand(expression, ring, (name) => {
      if (variables.includes(name)) return ring.variable(variables.indexOf(name));
      const value = values?.get(name);
      return value && ring.constant(value);
    });
  };
  return (state) => {
    const monomial = state.map(Number);
    if (!monomial.every(Number.isSafeInteger)) throw new CredipError("limit", "An exponent is too large.");
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt === attempts - 1;
      try {
        expansions[attempt] ??= expansion(attempt);
        const coefficient = expansions[attempt].at(monomial);
        if (isLast || isNarrow(coefficient, bits)) return intervalOf(coefficient);
      } catch (error) {
        if (isLast || !(error instanceof Imprecise)) throw error;
      }
    }
  };
}

/** The value of an expression with `exp`, `log` and `sqrt`: a point if every step is rational. */
export function enclose(expression: Expression, options: EnclosureOptions = {}): Interval {
  return refining(expression, [], options, { attempts: 4, exactBits: DEFAULT_LIMITS.bits })([]);
}

/** The same, but long fractions are enclosed too, so that `x^1000000` at a fraction costs little. */
export function encloseCheaply(expression: Expression, options: EnclosureOptions = {}): Interval {
  return refining(expression, [], options, { attempts: 2, exactBits: EXACT_COEFFICIENT_BITS })([]);
}

/** The coefficient of each state in a generating function. All calls together share one limit on work. */
export function taylorCoefficients(
  expression: Expression,
  variables: readonly string[],
  options: EnclosureOptions = {},
): (state: State) => Interval {
  return refining(expression, variables, options, { attempts: 2, exactBits: EXACT_COEFFICIENT_BITS });
}
