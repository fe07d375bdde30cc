/** Arithmetic on power series, each operation by the textbook recurrence for its coefficients. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import { Enclosure } from "../numbers/enclosures.js";
import { bitsOf, coprime, negative, ONE, ZERO } from "../numbers/fractions.js";
import { isZero, mayBeZero, type Real, type Reals } from "../numbers/reals.js";
import {
  areSame,
  compareMonomials,
  degreeOf,
  divides,
  keyOf,
  type Monomial,
  type MonomialKey,
  monomialsOf,
  over,
  polynomial,
  recurrent,
  type Series,
  type Support,
  type Term,
  times,
  type WorkAllowance,
} from "./series.js";

/** How many terms past the seeds are tested for a pole. */
const POLE_PROBES = 48;
/** Higher powers of a polynomial are cheaper by their recurrence. */
const LARGEST_EXPANDED_POWER = 16n;

function noPowerSeries(): CredipError {
  return new CredipError("domain", "This is no generating function: it has no power series at 0.");
}

const degreeAsReal = (monomial: Monomial): Fraction => coprime(BigInt(degreeOf(monomial)), 1n);

export class SeriesRing {
  readonly origin: Monomial;
  readonly one: Series;

  constructor(
    variables: number,
    readonly reals: Reals,
    readonly allowance: WorkAllowance,
  ) {
    this.origin = new Array<number>(variables).fill(0);
    this.one = this.constant(ONE);
  }

  constant(value: Real): Series {
    return polynomial(isZero(value) ? [] : [{ monomial: this.origin, coefficient: value }]);
  }

  variable(index: number): Series {
    return polynomial([{ monomial: this.origin.with(index, 1), coefficient: ONE }]);
  }

  /** The value of a series that holds no variable. */
  constantOf(f: Series): Real | undefined {
    return f.terms?.every((term) => degreeOf(term.monomial) === 0) ? f.at(this.origin) : undefined;
  }

  sum(parts: readonly Series[]): Series {
    const finite = this.collect(parts.flatMap((part) => part.terms ?? []));
    const all = [finite, ...parts.filter((part) => !part.terms)];
    if (all.length === 1) return finite;
    const support = { seeds: all.flatMap((part) => part.seeds), steps: all.flatMap((part) => part.steps) };
    return recurrent(support, this.allowance, (monomial) =>
      all.reduce<Real>((sum, part) => this.reals.add(sum, part.at(monomial)), ZERO),
    );
  }

  product(f: Series, g: Series): Series {
    if (f === this.one || g === this.one) return f === this.one ? g : f;
    this.allowance.spend(f.seeds.length * g.seeds.length);
    const { terms } = g;
    if (f.terms?.length === 1 && terms?.length === 1) return this.collect([this.termProduct(f.terms[0], terms[0])]);
    if (f.terms && terms) return this.collect(f.terms.flatMap((a) => terms.map((b) => this.termProduct(a, b))));
    const [sparser, denser] = f.steps.length <= g.steps.length ? [f, g] : [g, f];
    const seeds = f.seeds.flatMap((a) => g.seeds.map((b) => times(a, b)));
    const [inF, inG] = [this.variablesOf(f), this.variablesOf(g)];
    const areIndependent = !sparser.terms && !inF.some((occurs, index) => occurs && inG[index]);
    return recurrent({ seeds, steps: [...f.steps, ...g.steps] }, this.allowance, (monomial) => {
      if (!areIndependent) return this.convolve(sparser, denser, monomial);
      const part = monomial.map((exponent, index) => (inF[index] ? exponent : 0));
      return this.multiply(f.at(part), g.at(over(monomial, part)));
    });
  }

  /** Long division by the lowest term of `g`, which need not be the constant one. */
  quotient(f: Series, g: Series): Series {
    if (g === this.one) return f;
    const lowest = this.lowestTerm(g);
    const scale = this.reals.invert(lowest.coefficient);
    if (f.terms && g.terms?.length === 1) {
      if (!f.seeds.every((seed) => divides(lowest.monomial, seed))) throw noPowerSeries();
      const inverse = { monomial: over(this.origin, lowest.monomial), coefficient: scale };
      return polynomial(f.terms.map((term) => this.termProduct(term, inverse)));
    }
    const result = recurrent(this.quotientSupport(f, g, lowest.monomial), this.allowance, (monomial, self) => {
      const target = times(monomial, lowest.monomial);
      const known = this.convolve(g, self, target, lowest.monomial);
      return this.reals.multiply(this.reals.subtract(f.at(target), known), scale);
    });
    if (degreeOf(lowest.monomial) > 0) this.refusePoles(f, g, result);
    return result;
  }

  /** `n h_n = sum of k f_k h_(n-k)`, where `n` and `k` are total degrees. */
  exp(f: Series): Series {
    return this.functionOf(f, this.reals.exp(f.at(this.origin)), (monomial, self) => {
      const sum = this.convolve(f, self, monomial, this.origin, degreeAsReal);
      return this.reals.divide(sum, degreeAsReal(monomial));
    });
  }

  /** `n f_0 h_n = n f_n - sum of (n - k) f_k h_(n-k)`. */
  log(f: Series): Series {
    const { reals } = this;
    const first = f.at(this.origin);
    return this.functionOf(f, reals.log(first), (monomial, self) => {
      const sum = this.convolve(f, self, monomial, this.origin, (part) => degreeAsReal(over(monomial, part)));
      return reals.divide(reals.subtract(f.at(monomial), reals.divide(sum, degreeAsReal(monomial))), first);
    });
  }

  /** `n f_0 h_n = sum of ((a + 1) k - n) f_k h_(n-k)` for `h = f^a`. */
  power(f: Series, exponent: Fraction): Series {
    const { reals } = this;
    const first = f.at(this.origin);
    if (f.terms?.length === 0) return this.constant(reals.power(ZERO, exponent));
    if (f.terms?.length === 1) return this.termPower(f.terms[0], exponent);
    const isNatural = exponent.d === 1n && exponent.s > 0n;
    const expands = mayBeZero(first) || (f.terms && exponent.n <= LARGEST_EXPANDED_POWER);
    if (isNatural && expands) return this.naturalPower(f, exponent.n);
    if (isZero(first)) {
      const lowest = this.lowestTerm(f);
      return this.product(
        this.termPower(lowest, exponent),
        this.power(this.quotient(f, polynomial([lowest])), exponent),
      );
    }
    const successor = exponent.add(ONE);
    return this.functionOf(f, reals.power(first, exponent), (monomial, self) => {
      const degree = degreeAsReal(monomial);
      const weight = (part: Monomial): Real =>
        reals.add(reals.multiply(successor, degreeAsReal(part)), negative(degree));
      return reals.divide(this.convolve(f, self, monomial, this.origin, weight), reals.multiply(degree, first));
    });
  }

  private naturalPower(f: Series, exponent: bigint): Series {
    let result = this.one;
    for (const digit of exponent.toString(2)) {
      result = this.product(result, result);
      if (digit === "1") result = this.product(result, f);
    }
    return result;
  }

  private termPower(term: Term, exponent: Fraction): Series {
    const monomial = term.monomial.map((power) => {
      const scaled = BigInt(power) * exponent.s * exponent.n;
      if (scaled < 0n || scaled % exponent.d !== 0n) throw noPowerSeries();
      return Number(scaled / exponent.d);
    });
    return this.collect([{ monomial, coefficient: this.reals.power(term.coefficient, exponent) }]);
  }

  private termProduct(a: Term, b: Term): Term {
    return { monomial: times(a.monomial, b.monomial), coefficient: this.multiply(a.coefficient, b.coefficient) };
  }

  private multiply(a: Real, b: Real): Real {
    const result = this.reals.multiply(a, b);
    this.allowance.spend(result instanceof Enclosure ? 1 : 1 + (bitsOf(result) >> 7));
    return result;
  }

  private collect(terms: readonly Term[]): Series {
    if (terms.some(({ monomial }) => !Number.isSafeInteger(degreeOf(monomial)))) {
      throw new CredipError("limit", "An exponent is too large.");
    }
    if (terms.length === 1 && !isZero(terms[0].coefficient)) return polynomial(terms);
    const merged = new Map<MonomialKey, Term>();
    for (const term of terms) {
      const { monomial } = term;
      const key = keyOf(monomial);
      const same = merged.get(key);
      merged.set(key, same ? { monomial, coefficient: this.reals.add(same.coefficient, term.coefficient) } : term);
    }
    return polynomial([...merged.values()].filter((term) => !isZero(term.coefficient)));
  }

  /** The sum of `weight(k) f_k g_(target - k)` over all `k` but `skipped`. */
  private convolve(f: Series, g: Series, target: Monomial, skipped?: Monomial, weight?: (k: Monomial) => Real): Real {
    let sum: Real = ZERO;
    for (const part of f.terms ? f.seeds : monomialsOf(f, target)) {
      this.allowance.spend(0.25);
      if (!divides(part, target) || (skipped && areSame(skipped, part))) continue;
      const left = f.at(part);
      if (isZero(left)) continue;
      const right = g.at(over(target, part));
      if (isZero(right)) continue;
      sum = this.reals.add(sum, this.multiply(weight ? this.reals.multiply(weight(part), left) : left, right));
    }
    return sum;
  }

  private functionOf(f: Series, first: Real, later: (monomial: Monomial, self: Series) => Real): Series {
    const steps = [...f.seeds, ...f.steps].filter((monomial) => degreeOf(monomial) > 0);
    if (steps.length === 0) return this.constant(first);
    return recurrent({ seeds: [this.origin], steps }, this.allowance, (monomial, self) =>
      degreeOf(monomial) === 0 ? first : later(monomial, self),
    );
  }

  private lowestTerm(f: Series): Term {
    if (f.terms?.length === 1) return f.terms[0];
    const waiting = [...f.seeds];
    const seen = new Set<MonomialKey>();
    for (;;) {
      this.allowance.spend(waiting.length);
      const monomial = waiting.sort(compareMonomials).shift();
      if (!monomial) throw new CredipError("domain", "Division by zero.");
      if (seen.has(keyOf(monomial))) continue;
      seen.add(keyOf(monomial));
      const coefficient = f.at(monomial);
      if (!isZero(coefficient)) return { monomial, coefficient };
      waiting.push(...f.steps.map((step) => times(monomial, step)));
    }
  }

  private quotientSupport(f: Series, g: Series, lowest: Monomial): Support {
    const seeds = [...f.seeds, ...g.seeds];
    const steps = [...f.steps, ...g.steps];
    if (seeds.every((seed) => divides(lowest, seed))) {
      const rises = g.seeds.map((seed) => over(seed, lowest)).filter((rise) => degreeOf(rise) > 0);
      return { seeds: f.seeds.map((seed) => over(seed, lowest)), steps: [...steps, ...rises] };
    }
    const units = this.variablesOf({ seeds, steps }).flatMap((occurs, index) =>
      occurs ? [this.origin.with(index, 1)] : [],
    );
    return { seeds: [this.origin], steps: units };
  }

  /** For each variable, whether it occurs. */
  private variablesOf({ seeds, steps }: Support): boolean[] {
    const monomials = [...seeds, ...steps];
    return this.origin.map((_, index) => monomials.some((monomial) => monomial[index] > 0));
  }

  /** Long division never looks at the terms that its divisor does not divide. A remainder there is a pole. */
  private refusePoles(f: Series, g: Series, quotient: Series): void {
    let probes = f.seeds.length + POLE_PROBES;
    for (const monomial of monomialsOf(f)) {
      if (probes-- === 0) return;
      if (!mayBeZero(this.reals.subtract(f.at(monomial), this.convolve(g, quotient, monomial)))) throw noPowerSeries();
    }
  }
}
