/** The distribution of a draw at given operands, as the rules of the semantics give it. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge, tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import { substituteOne } from "../algebra/forms/substitute.js";
import type { Rational } from "../algebra/numbers/rational.js";
import { newVariable } from "../algebra/polynomials/symbols.js";
import type { Expression } from "../language/tree.js";
import { enumerateFinite } from "../semantics/operations/enumerate.js";
import { readBelow } from "../semantics/operations/restrict.js";
import { store } from "../semantics/operations/store.js";
import { gather, isOpen, marginalize, type Piece, type Sink, seriesOf } from "../semantics/pieces/piece.js";
import { State } from "../semantics/pieces/state.js";
import { addExtended, type Extended, polynomialMoment } from "../semantics/queries/moments.js";
import { evaluate } from "../semantics/rules/expression.js";
import { exactly, type RunContext } from "../semantics/run/context.js";

export interface Portion {
  readonly outcomes: readonly (readonly [value: bigint, mass: Form])[];
  /** What later portions hold. */
  readonly rest: readonly Piece[];
}

const FIRST_PORTION = 6;
const LISTING_SHARE = 0.02;

/** How many values of a series to list next. */
export const widthOfPortion = (index: number): bigint => BigInt(Math.ceil(FIRST_PORTION * 1.25 ** index));

export class Law {
  private readonly portions: Portion[] = [];
  private readonly tails = new Map<string, Extended>();

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly slot: number,
  ) {}

  /** The first has all values that are not in a series. A value may be listed twice. */
  portion(index: number): Portion {
    const { portions, slot } = this;
    while (portions.length <= index) {
      const outcomes: [bigint, Form][] = [];
      const list = ({ state, form }: Piece): void => void outcomes.push([state.get(slot), form]);
      const rest = gather((keep) => {
        for (const piece of this.from(portions.length)) {
          if (!isOpen(piece, slot)) list(piece);
          else readBelow(piece, slot, piece.state.get(slot) + widthOfPortion(portions.length), list, keep);
        }
      });
      portions.push({ outcomes, rest });
    }
    return portions[index];
  }

  /** All outcomes, with all the work that this takes. Nothing if they have no end. */
  listed(context: RunContext): Portion["outcomes"] | undefined {
    const outcomes: [bigint, Form][] = [];
    const list = ({ state, form }: Piece): void => void outcomes.push([state.get(this.slot), form]);
    for (const piece of this.pieces) {
      if (!isOpen(piece, this.slot)) list(piece);
      else if (!enumerateFinite(piece, [this.slot], exactly(context), list)) return undefined;
    }
    return outcomes;
  }

  /** The sum of `mass * value^power` over the portions from `index` on. */
  tailMoment(index: number, power: number): Extended {
    const key = `${index} ${power}`;
    const sum = this.tails.get(key) ?? this.sumOf(this.from(index), Form.symbol(this.slot).power(power));
    this.tails.set(key, sum);
    return sum;
  }

  /** The mean of `value * (value - 1) * …`, with `order` factors. */
  factorialMoment(order: number): Form {
    const key = `${order}`;
    const sum = this.tails.get(key) ?? this.sumOf(this.pieces, falling(Form.symbol(this.slot), order));
    this.tails.set(key, sum);
    if (typeof sum === "string") throw new NoClosedForm("a draw has an infinite moment");
    return sum;
  }

  massAt(value: bigint): Form {
    const masses: Form[] = [];
    const collect = ({ state, form }: Piece): void => void (state.get(this.slot) === value && masses.push(form));
    for (const piece of this.pieces) readBelow(piece, this.slot, value + 1n, collect, undefined);
    return Form.sum(masses);
  }

  /** The mean of `point^value`, for a positive point. Nothing where that may be infinite. */
  at(point: Rational): Form | undefined {
    if (point.isOne) return Form.ONE;
    if (point.numerator > point.denominator && this.pieces.some((piece) => isOpen(piece, this.slot))) return undefined;
    return substituteOne(seriesOf(this.pieces), this.slot, Form.rational(point));
  }

  private from(index: number): readonly Piece[] {
    return index === 0 ? this.pieces : this.portion(index - 1).rest;
  }

  private sumOf(pieces: readonly Piece[], polynomial: Form): Extended {
    return addExtended(pieces.map((piece) => polynomialMoment(piece, polynomial, true)));
  }
}

/** `value * (value - 1) * …`, with `order` factors. */
export function falling(value: Form, order: number): Form {
  return Form.product(Array.from({ length: order }, (_, index) => value.subtract(Form.integer(index))));
}

export class Laws {
  private readonly slot = newVariable("drawn");
  private readonly known = new Map<Expression, { slots: number[]; byValues: Map<string, Law> }>();

  constructor(private readonly context: RunContext) {}

  /** The draw is a natural number. */
  of(draw: Expression, valueIn: (slot: number) => number | bigint): Law {
    const { context, slot } = this;
    let entry = this.known.get(draw);
    if (!entry) {
      entry = { slots: context.scope.slotsOf(context.scope.reads(draw)), byValues: new Map() };
      this.known.set(draw, entry);
    }
    const key = entry.slots.map(valueIn).join();
    let law = entry.byValues.get(key);
    if (!law) {
      charge(60);
      const start = { state: State.of(entry.slots.map((own) => [own, BigInt(valueIn(own))])), form: Form.ONE };
      const exact = exactly(context);
      const pieces = gather((emit) =>
        evaluate(draw, start, exact, (part, value) =>
          store(part, value, { slot }, exact, (stored) => marginalize(stored, (other) => other !== slot, emit)),
        ),
      );
      law = new Law(
        gather((emit) => {
          for (const piece of pieces) this.list(piece, emit);
        }),
        slot,
      );
      entry.byValues.set(key, law);
    }
    return law;
  }

  /** A wide uniform draw comes as a series, although it has an end. */
  private list(piece: Piece, emit: Sink): void {
    const listed: Piece[] = [];
    const isListed =
      isOpen(piece, this.slot) &&
      tryWithShare(LISTING_SHARE, () => enumerateFinite(piece, [this.slot], this.context, (part) => listed.push(part)));
    (isListed ? listed : [piece]).forEach(emit);
  }
}
