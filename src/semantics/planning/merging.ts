import type { AffineValue, ValueSink } from "../pieces/affine.js";
import { type Piece, PieceSum } from "../pieces/piece.js";

/** The outcomes of `produce`, with those of equal value added up: a sum of `n` coins has `n + 1`, not `2^n`. */
export function merged(produce: (emit: ValueSink) => void): [Piece, AffineValue][] {
  const byValue = new Map<string, [AffineValue, PieceSum]>();
  produce((piece, value) => {
    const key = `${value.constant} ${value.terms}`;
    const entry = byValue.get(key) ?? [value, new PieceSum()];
    byValue.set(key, entry);
    entry[1].add(piece);
  });
  return [...byValue.values()].flatMap(([value, sum]) =>
    sum.pieces.map((piece): [Piece, AffineValue] => [piece, value]),
  );
}
