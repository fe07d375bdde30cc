/** The final terms of one pass, normalized, and what queries ask of them. */

import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { binary, number } from "../../language/build.js";
import type { Expression } from "../../language/tree.js";
import { between, intersection, minus, ONE, roughly, UNIT, varianceOf, ZERO } from "../../moments/ends.js";
import type { ValueBounds } from "../../semantics/queries/values.js";
import { Mass } from "../numbers/mass.js";
import type { Pass } from "../terms/pass.js";
import { massOfAll, type Term } from "../terms/term.js";
import { type Entry, type Listing, listingOf, shown } from "./listing.js";
import { expectationOf, type Part, probabilityOf } from "./sums.js";

const NOT_NEGATIVE: ValueBounds = { low: Form.ZERO, high: "oo" };

function boundsOf(mass: Mass): ValueBounds {
  const [low, high] = mass.ends.map(Form.rational);
  return between(low, high);
}

/** About a value near the mean, since the squares would cancel. That is the same only if the final mass `isWhole`. */
export function varianceAbout(
  quantity: Expression,
  expectation: (own: Expression) => ValueBounds,
  isWhole: boolean,
): ValueBounds {
  const mean = expectation(quantity);
  const middle = Math.round(roughly(mean.low));
  const centre = BigInt(isWhole && Number.isSafeInteger(middle) ? middle : 0);
  const moved = centre < 0n ? binary(quantity, "+", number(-centre)) : binary(quantity, "-", number(centre));
  const shift = Form.rational(Rational.of(centre));
  const square = intersection(expectation(binary(moved, "^", number(2n))), NOT_NEGATIVE);
  return varianceOf(minus(mean, between(shift, shift)), square);
}

export interface Masses {
  readonly masses: readonly (readonly [at: readonly Rational[], mass: ValueBounds])[];
  readonly rest: ValueBounds;
  /** Of the widest, roughly. */
  readonly width: number;
}

export interface Ending {
  readonly terms: readonly Term[];
  readonly divergence: Mass;
  readonly mayViolate: boolean;
}

export class TablePosterior {
  /** `1 - violation`. */
  readonly survival: Mass;
  private readonly divisor: Mass;

  constructor(
    private readonly ending: Ending,
    private readonly normalize: boolean,
    private readonly pass: Pass,
  ) {
    this.survival = ending.mayViolate ? massOfAll(ending.terms).plus(ending.divergence) : Mass.ONE;
    this.divisor = normalize ? this.survival : Mass.ONE;
  }

  get violation(): ValueBounds {
    return this.ending.mayViolate ? intersection(minus(ONE, boundsOf(this.survival)), UNIT) : ZERO;
  }

  get divergence(): ValueBounds {
    return intersection(boundsOf(this.ending.divergence), UNIT);
  }

  probability(condition: Expression): ValueBounds {
    return this.share(probabilityOf(condition, this.ending.terms, this.pass));
  }

  expectation(quantity: Expression): ValueBounds {
    const [gain, loss] = expectationOf(quantity, this.ending.terms, this.pass).map((part) => this.sum(part));
    return minus(gain, loss);
  }

  variance(quantity: Expression): ValueBounds {
    const isWhole = this.ending.divergence.isZero && (this.normalize || !this.ending.mayViolate);
    return varianceAbout(quantity, (own) => this.expectation(own), isWhole);
  }

  masses(quantities: readonly Expression[], choose: (listing: Listing) => ReadonlySet<Entry>): Masses {
    const listing = listingOf(quantities, this.ending.terms, this.pass);
    const [entries, rest] = shown(listing, choose(listing));
    const widths = [rest, ...entries.map(({ mass }) => mass)].map((mass) => mass.over(this.divisor)?.roughWidth ?? 1);
    return {
      masses: entries.map(({ at, mass }) => [at, this.share(mass)]),
      rest: this.share(rest),
      width: Math.min(
        1,
        widths.reduce((left, right) => Math.max(left, right)),
      ),
    };
  }

  private share(mass: Mass): ValueBounds {
    const bounds = this.sum({ sum: mass, isBounded: true });
    return roughly(bounds.high) < 0.999 ? bounds : intersection(bounds, UNIT);
  }

  private sum({ sum, isBounded }: Part): ValueBounds {
    const quotient = sum.over(this.divisor);
    // A quotient that far above 1 says nothing, and would be very long.
    if (!quotient || quotient.exponent > MAX_EXPONENT) return NOT_NEGATIVE;
    return isBounded ? boundsOf(quotient) : { low: boundsOf(quotient).low, high: "oo" };
  }
}

const MAX_EXPONENT = 100_000;
