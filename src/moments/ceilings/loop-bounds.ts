/** Searches the bounds of one quantity in the places of one covering: nest by nest, and moment by moment. */

import { unless } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { componentsOf } from "../../algebra/solving/components.js";
import type { Values } from "../../flow/evaluate.js";
import type { Head } from "../../flow/flow.js";
import { roundedUp, up } from "../../numeric/arithmetic.js";
import { termsOf } from "../system/polynomials.js";
import type { Moment } from "../system/system.js";
import { fedBy } from "./averages.js";
import { decayingBounds, type Slope } from "./decay.js";
import { largerOf, NoCeiling, positiveTerms } from "./magnitudes.js";
import { ByMoment, type Problem, polynomialBounds } from "./park.js";
import type { Place } from "./places.js";

const MAX_DEGREE = 4;

/** The smallest base that works gives the tightest bound. */
const BASES = [2n, 3n, 5n, 10n, 30n, 100n, 400n].map((steps) => Rational.of(steps - 1n, steps));

/** The most variables whose differences are tried as heights. */
const MAX_PAIRED = 3;

interface Decay extends Slope {
  readonly factors: ByMoment<Place, Form>;
}

export class LoopBounds {
  private readonly polynomials = new ByMoment<Place, Form | NoCeiling>();
  private readonly decays = new Map<number, Decay | undefined>();
  private readonly byHead = new Map<Head, Place[]>();
  /** The moments that feed each other. */
  private readonly groups: Moment[][];

  constructor(private readonly given: Omit<Problem, "sought" | "atPlace">) {
    const { system, places } = given;
    for (const place of places.all) this.byHead.set(place.head, [...this.placesAt(place.head), place]);
    const transfers = system.flow.instructions
      .flatMap((instruction) => instruction.next.map((_, successor) => system.transferOf(instruction, successor)))
      .filter(({ isIdentity }) => !isIdentity);
    const feeds = (moment: Moment): Moment[] => transfers.flatMap((own) => fedBy(moment, own).map(([later]) => later));
    this.groups = componentsOf(system.monomials.keys(), feeds);
  }

  majorantAt(head: Head, moment: Moment): Form {
    return this.placesAt(head).reduce(
      (most, place) => largerOf(most, positiveTerms(this.atPlace(place, moment))),
      Form.ZERO,
    );
  }

  /** True if there is a bound that falls where the runs of this nest escape to. */
  seekDecay(nest: number): boolean {
    if (!this.decays.has(nest)) {
      // So that a failure for want of work is not repeated.
      this.decays.set(nest, undefined);
      this.decays.set(nest, this.findDecay(nest));
    }
    return this.decays.get(nest) !== undefined;
  }

  /** Infinite where `seekDecay` has found nothing. */
  decayAt(head: Head, moment: Moment, values: Values): number {
    const decay = this.decays.get(head.nest);
    if (!decay) return Infinity;
    const valueIn = (slot: number): number => values[this.given.weights.indexOf(slot)];
    const holds = ({ sides }: Place): boolean =>
      sides.every(({ slot, least, isOpen }) => (isOpen ? valueIn(slot) >= least : valueIn(slot) === Number(least)));
    const factors = this.placesAt(head)
      .filter(holds)
      .map((place) => roundedUp(decay.factors.get(place, moment) as Form));
    const control = this.given.system.controlAt(head);
    const height = termsOf(decay.height).reduce(
      (sum, [[slot], { scale }]) => sum + (control.includes(slot) ? scale.sign * valueIn(slot) : 0),
      0,
    );
    const factor = Math.min(...factors);
    if (factor === 0 || !Number.isSafeInteger(height)) return factor && Infinity;
    return up(
      factor * powerUp(roundedUp(Form.rational(height < 0 ? decay.base.inverse() : decay.base)), Math.abs(height)),
    );
  }

  private placesAt(head: Head): Place[] {
    return this.byHead.get(head) ?? [];
  }

  private problemOf(nest: number, moments: readonly Moment[]): Problem {
    const { system, places } = this.given;
    const sought = places.all
      .filter(({ head }) => head.nest === nest)
      .flatMap((place) =>
        moments.filter((own) => system.momentsAt(place.head).has(own)).map((own) => [place, own] as const),
      );
    return { ...this.given, sought, atPlace: (place, moment) => this.atPlace(place, moment) };
  }

  private atPlace(place: Place, moment: Moment): Form {
    if (!this.polynomials.get(place, moment)) {
      const problem = this.problemOf(place.head.nest, this.groups.find((group) => group.includes(moment)) ?? []);
      const found = this.findPolynomials(problem, place.head);
      problem.sought.forEach(([own, its], index) => {
        this.polynomials.set(own, its, found instanceof NoCeiling ? found : found[index]);
      });
    }
    const bound = this.polynomials.get(place, moment) ?? Form.ZERO;
    if (bound instanceof Form) return bound;
    const decay = this.seekDecay(place.head.nest) ? this.decays.get(place.head.nest) : undefined;
    if (!decay || termsOf(decay.height).some(([, { scale }]) => scale.sign < 0)) throw bound;
    return decay.factors.get(place, moment) as Form;
  }

  private findPolynomials(problem: Problem, { at }: Head): Form[] | NoCeiling {
    const isOpen = problem.sought.some(([{ sides }]) => sides.some((side) => side.isOpen));
    try {
      for (let degree = 0; degree <= (isOpen ? MAX_DEGREE : 0); degree++) {
        const found = polynomialBounds(problem, degree);
        if (found) return found;
      }
    } catch (error) {
      if (error instanceof NoCeiling) return error;
      throw error;
    }
    return new NoCeiling(`no polynomial bounds what the loop${at ? ` on line ${at.line}` : ""} may still add`);
  }

  private findDecay(nest: number): Decay | undefined {
    const problem = this.problemOf(nest, [...this.given.system.monomials.keys()]);
    const open = problem.sought.flatMap(([{ sides }]) => sides.filter(({ isOpen }) => isOpen).map(({ slot }) => slot));
    const variables = [...new Set(open)].map((slot) => Form.symbol(slot));
    const paired = variables.length <= MAX_PAIRED ? variables : [];
    const differences = paired.flatMap((left) => paired.filter((own) => own !== left).map((own) => left.subtract(own)));
    const heights = [...(variables.length > 1 ? [Form.sum(variables)] : []), ...variables, ...differences];
    // With no height, the factors still tell the places that no run leaves.
    const slopes = [
      ...heights.flatMap((height) => BASES.map((base) => ({ base, height }))),
      { base: BASES[0], height: Form.ZERO },
    ];
    for (const slope of slopes) {
      const found = unless(NoCeiling, () => decayingBounds(problem, slope));
      if (!found) continue;
      const factors = new ByMoment<Place, Form>();
      for (const [index, [place, moment]] of problem.sought.entries()) factors.set(place, moment, found[index]);
      return { ...slope, factors };
    }
    return undefined;
  }
}

export function powerUp(base: number, exponent: number): number {
  if (exponent <= 1) return exponent === 0 ? 1 : base;
  const half = powerUp(base, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? up(half * half) : up(up(half * half) * base);
}
