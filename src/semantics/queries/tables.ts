/** Lists of masses: the distribution of an expression, and the marginals that plots show. */

import { tryWithShare } from "../../algebra/control/meter.js";
import { sumAndCancel } from "../../algebra/forms/cancel.js";
import type { Form } from "../../algebra/forms/form.js";
import { max, min } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { roughValue } from "../operations/enumerate.js";
import { bySign, readBelow } from "../operations/restrict.js";
import { store } from "../operations/store.js";
import { gather, isOpen, marginalize, massOf, type Piece, PieceSum } from "../pieces/piece.js";
import { evaluate } from "../rules/expression.js";
import type { RunContext } from "../run/context.js";

export interface Table<Key> {
  readonly masses: [Key, Form][];
  /** The mass that is not listed. */
  readonly rest: Form;
}

/** An infinite distribution is listed until at most this share of it is left, or this many values are. */
export const UNLISTED_SHARE = 1e-4;
export const MAX_INFINITE_VALUES = 512;
const MAX_SYMBOLIC_VALUES = 8;
const MAX_FINITE_VALUES = 10_000;
const LISTING_SHARE = 0.1;

/** Pieces in which `slot` holds the value, divided by `unit`. */
interface Ray {
  readonly unit: Rational;
  pieces: Piece[];
}

export function distributionOf(expression: Expression, pieces: readonly Piece[], context: RunContext): Table<Rational> {
  const listed = new Map<string, [Rational, Form[]]>();
  const list = (value: Rational, piece: Piece): void => {
    const entry = listed.get(`${value}`) ?? [value, []];
    entry[1].push(massOf([piece]));
    listed.set(`${value}`, entry);
  };
  const slot = context.scope.temporaryOf(expression);
  const rays = splitIntoRays(expression, pieces, slot, context, list);
  const remaining = (): Form => massOf(rays.flatMap((ray) => ray.pieces));
  const total = remaining();
  const enough = listed.size + (total.isNumber ? MAX_INFINITE_VALUES : MAX_SYMBOLIC_VALUES);
  const sizeOf = (value: Rational): Rational => (value.sign < 0 ? value.negate() : value);
  const nearest = (): Rational | undefined =>
    rays
      .flatMap(({ unit, pieces: left }) =>
        left.map((piece) => sizeOf(unit).multiply(Rational.of(piece.state.get(slot)))),
      )
      .reduce<Rational | undefined>((least, value) => (least && least.compare(value) < 0 ? least : value), undefined);
  let from = nearest();
  for (
    let width = 8n;
    from && listed.size < enough && roughValue(remaining()) > UNLISTED_SHARE * roughValue(total);
    width += width / 2n
  ) {
    const bound = from.add(Rational.of(width));
    const read = (ray: Ray): [below: Piece[], rest: Piece[]] => {
      const limit = bound.divide(sizeOf(ray.unit)).ceiling();
      const below: Piece[] = [];
      const rest = gather((keep) => {
        for (const piece of ray.pieces) readBelow(piece, slot, limit, (part) => below.push(part), keep);
      });
      return [below, rest];
    };
    // A shorter list is no wrong one, and must not cost the other queries their answers.
    const parts = listed.size === 0 ? rays.map(read) : tryWithShare(LISTING_SHARE, () => rays.map(read));
    if (!parts) break;
    for (const [index, ray] of rays.entries()) {
      for (const part of parts[index][0]) list(ray.unit.multiply(Rational.of(part.state.get(slot))), part);
      ray.pieces = parts[index][1];
    }
    from = nearest();
  }
  const entries = [...listed.values()].sort(([left], [right]) => left.compare(right));
  // A value that the unread tails may also take would be listed with only a part of its mass.
  const isComplete = ([value]: [Rational, Form[]], index: number): boolean =>
    index < MAX_FINITE_VALUES && (!from || sizeOf(value).compare(from) < 0);
  return {
    masses: entries.filter(isComplete).map(([value, forms]) => [value, sumAndCancel(forms)]),
    rest: sumAndCancel([
      remaining(),
      ...entries.filter((entry, i) => !isComplete(entry, i)).flatMap(([, forms]) => forms),
    ]),
  };
}

function splitIntoRays(
  expression: Expression,
  pieces: readonly Piece[],
  slot: number,
  context: RunContext,
  list: (value: Rational, piece: Piece) => void,
): Ray[] {
  const rays = new Map<string, [Rational, PieceSum]>();
  for (const piece of pieces) {
    evaluate(expression, piece, context, (part, given) => {
      const value = given.on(part);
      if (value.isConstant) {
        list(value.constant, part);
        return;
      }
      const along =
        (sign: bigint) =>
        (half: Piece): void => {
          const unit = Rational.of(sign, value.denominator);
          const ray = rays.get(`${unit}`) ?? [unit, new PieceSum()];
          rays.set(`${unit}`, ray);
          const keep = (alone: Piece): void =>
            isOpen(alone, slot) ? ray[1].add(alone) : list(unit.multiply(Rational.of(alone.state.get(slot))), alone);
          store(half, value.times(unit.inverse()), { slot }, context, (stored) =>
            marginalize(stored, (other) => other !== slot, keep),
          );
        };
      bySign(part, value, context, along(-1n), along(1n));
    });
  }
  return [...rays.values()].map(([unit, sum]) => ({ unit, pieces: sum.pieces }));
}

const PLOTTED_SHARE = 0.999;
/** The most values along an axis, by the number of axes. */
const MAX_PLOTTED = [2048n, 96n];

/** The masses of the states of `slots`, the only variables of the pieces, in a box at the origin. */
export function gridOf(
  pieces: readonly Piece[],
  slots: readonly number[],
  extent: number | undefined,
): Table<bigint[]> {
  const total = massOf(pieces);
  const axes = [...new Set(slots)];
  const most = MAX_PLOTTED[axes.length - 1];
  const boxOf = (size: bigint): Piece[] =>
    axes.reduce<Piece[]>(
      (inside, slot) =>
        gather((emit) => {
          for (const piece of inside) readBelow(piece, slot, size, emit, undefined);
        }),
      [...pieces],
    );
  const corner = (piece: Piece): bigint => axes.reduce((far, slot) => max(far, piece.state.get(slot)), 0n);
  const hasFiniteSupport = pieces.every(({ form }) => form.variables.length === 0);
  let cells: Piece[];
  if (extent !== undefined && extent >= 1 && extent < most) cells = boxOf(BigInt(Math.floor(extent)));
  else if (hasFiniteSupport && !(extent !== undefined && extent < 1) && pieces.length <= MAX_FINITE_VALUES)
    cells = [...pieces];
  else {
    const wanted = (extent !== undefined && extent < 1 ? extent : PLOTTED_SHARE) * roughValue(total);
    let size = 8n;
    for (cells = boxOf(size); size < most && roughValue(massOf(cells)) < wanted; cells = boxOf(size))
      size = min(2n * size, most);
    cells.sort((left, right) => Number(corner(left) - corner(right)));
    let mass = 0;
    const last = cells.find((cell) => {
      mass += roughValue(cell.form);
      return mass >= wanted;
    });
    if (last) cells = cells.filter((cell) => corner(cell) <= corner(last));
  }
  const masses = cells.map(({ state, form }): [bigint[], Form] => [slots.map((slot) => state.get(slot)), form]);
  masses.sort(([left], [right]) => Number(left[0] - right[0]) || Number((left[1] ?? 0n) - (right[1] ?? 0n)));
  return { masses, rest: sumAndCancel([total, massOf(cells).negate()]) };
}
