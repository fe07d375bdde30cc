/** The language's distributions, each by its mass function. */
import Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import type { Distribution as Family, Position } from "../../src/language/tree.js";
import { coprime, difference, negative, ONE, product, reciprocal, total } from "../numbers/fractions.js";
import { negate, type Real, Reals } from "../numbers/reals.js";
import type { Masses } from "../series/masses.js";
import type { Monomial } from "../series/series.js";
import { BINARY, compare, isInteger, natural, show, toFraction, type Value } from "../states/values.js";
import { Distribution, type Enumeration, listed, SCALE } from "./distribution.js";

const FINITE = new Reals(SCALE + 64, 16_384);
/** An infinite support is never listed in full, so long fractions would gain nothing. */
const INFINITE = new Reals(SCALE + 64, 256);

function need(holds: boolean, what: string, value: Value, at?: Position): Fraction {
  if (holds) return toFraction(value);
  throw new CredipError("domain", `${what}, not ${show(value)}.`, at);
}

function probability(p: Value, at?: Position): Fraction {
  return need(compare(p, 0) >= 0 && compare(p, 1) <= 0, "A probability must lie in [0, 1]", p, at);
}

/** `P(k + 1) = P(k) * ratio(k)`, from `k = from` on, until the ratio is 0. */
function* byRatios(reals: Reals, from: number, first: Real, ratio: (k: bigint) => Fraction): Enumeration {
  let mass = first;
  for (let k = from; ; k++) {
    yield [k, mass];
    const factor = ratio(BigInt(k));
    if (factor.n === 0n) return true;
    mass = reals.multiply(mass, factor);
  }
}

function binomial(trials: Value, p: Fraction): Distribution {
  const [n, q] = [toFraction(trials), difference(ONE, p)];
  if (q.n === 0n) return listed([[trials, ONE]]);
  const ratio = (k: bigint): Fraction => new Fraction((n.n - k) * p.n, (k + 1n) * q.n);
  return new Distribution(byRatios(FINITE, 0, FINITE.power(q, n), ratio));
}

/** Failures before this many successes. */
function negativeBinomial(successes: Fraction, p: Fraction): Distribution {
  const q = difference(ONE, p);
  const ratio = (k: bigint): Fraction =>
    successes.n === 1n ? q : new Fraction((successes.n + k) * q.n, (k + 1n) * q.d);
  return new Distribution(byRatios(INFINITE, 0, INFINITE.power(p, successes), ratio), q.n > 0n);
}

function poisson(rate: Fraction): Distribution {
  const ratio = (k: bigint): Fraction => product(rate, coprime(1n, k + 1n));
  return new Distribution(byRatios(INFINITE, 0, INFINITE.exp(negative(rate)), ratio), rate.n > 0n);
}

function logarithmic(p: Fraction): Distribution {
  const reals = new Reals(INFINITE.precision + p.d.toString(2).length, INFINITE.exactBits);
  const first = reals.divide(p, negate(reals.log(difference(ONE, p))));
  const ratio = (k: bigint): Fraction => product(p, coprime(k, k + 1n));
  return new Distribution(byRatios(INFINITE, 1, first, ratio), true);
}

function* uniform(low: Value, high: Value): Enumeration {
  const each = reciprocal(toFraction(high).sub(toFraction(low)).add(ONE));
  for (let value = low; compare(value, high) <= 0; value = BINARY["+"](value, 1)) yield [value, each];
  return true;
}

/** The families in which a sum of independent draws has a mass function as simple as one draw. */
export const SUMMABLE: ReadonlySet<Family> = new Set(["bernoulli", "binomial", "geometric", "poisson"]);

/** The sum of `copies` independent draws. More than one copy needs a family in `SUMMABLE`. */
export function distributionOf(family: Family, [a, b]: readonly Value[], copies: Value, at?: Position): Distribution {
  switch (family) {
    case "bernoulli":
      return binomial(copies, probability(a, at));
    case "binomial":
      return binomial(BINARY["*"](natural(a, at), copies), probability(b, at));
    case "geometric": {
      const p = need(compare(a, 0) > 0 && compare(a, 1) <= 0, "geometric needs a probability in (0, 1]", a, at);
      return negativeBinomial(toFraction(copies), p);
    }
    case "poisson":
      return poisson(
        product(need(compare(a, 0) >= 0, "poisson needs a rate of at least 0", a, at), toFraction(copies)),
      );
    case "logdist":
      return logarithmic(need(compare(a, 0) > 0 && compare(a, 1) < 0, "logdist needs a probability in (0, 1)", a, at));
    case "unif":
      for (const end of [a, b]) need(isInteger(end), "The ends of unif must be integers", end, at);
      need(compare(a, b) <= 0, `The upper end of unif must be at least ${show(a)}`, b, at);
      return new Distribution(uniform(a, b));
  }
}

/** The index of the outcome that is drawn. */
export function categorical(probabilities: readonly Value[], at?: Position): Distribution {
  const masses = probabilities.map((p) => probability(p, at));
  const sum = total(masses);
  need(sum.equals(ONE), "The probabilities must sum to 1", sum, at);
  return listed(masses.map((mass, index) => [index, mass]));
}

/** The outcome that stands for the mass that a prior lacks. */
export const MISSING = -1;
const COEFFICIENT_COST = 12;

export function ofGeneratingFunction({ missing, terms }: Masses, label: (monomial: Monomial) => Value): Distribution {
  function* enumeration(): Enumeration {
    if (missing) yield [MISSING, missing];
    for (;;) {
      const { done, value } = terms.next();
      if (done) return value && missing !== undefined;
      yield [label(value.monomial), value.coefficient];
    }
  }
  return new Distribution(enumeration(), false, COEFFICIENT_COST);
}
