/** Generating functions as text, reduced and as the paper writes them. */

import { LimitExceeded, unless } from "../../algebra/control/failures.js";
import { charge, withShare } from "../../algebra/control/meter.js";
import { cancel, groupByDenominator, reduce, sumAndCancel } from "../../algebra/forms/cancel.js";
import type { Form } from "../../algebra/forms/form.js";
import { joinSummands, printForm } from "../../algebra/forms/print.js";
import { nameOf } from "../../algebra/polynomials/symbols.js";
import { formOf, type Piece, weighted } from "../pieces/piece.js";
import { multiplyOut, type Product } from "../planning/product.js";

/** Up to this size, independent factors are multiplied out and fractions are brought to one denominator. */
const MAX_EXPANDED_PIECES = 256;
const MAX_COMBINED_FRACTIONS = 8;

/** The product's variables that are in `kept`, times `factor`. `printed` receives the forms as they are written. */
export function printProduct(product: Product, kept: bigint, factor: Form, printed?: Form[]): string {
  const scale = cancel(product.massApartFrom(kept).multiply(factor));
  if (scale.isZero) return "0";
  const factors = product.marginalFactors(kept);
  const size = factors.reduce((total, pieces) => total * pieces.length, 1);
  const scaled = (pieces: readonly Piece[]): Piece[] => pieces.map((piece) => weighted(piece, scale));
  if (factors.length <= 1 || size <= MAX_EXPANDED_PIECES) return printPieces(scaled(multiplyOut(factors)), printed);
  return factors.map((pieces, i) => `(${printPieces(i === 0 ? scaled(pieces) : pieces, printed)})`).join("*");
}

export function printPieces(pieces: readonly Piece[], printed?: Form[]): string {
  const isHuge = ({ state }: Piece): boolean => state.values.some((value) => value > Number.MAX_SAFE_INTEGER / 4);
  const ordinary = pieces.filter((piece) => !isHuge(piece));
  const finite = ordinary.filter(({ form }) => form.variables.length === 0);
  const fractions = groupByDenominator(ordinary.filter(({ form }) => form.variables.length > 0).map(formOf));
  const apart = joinSummands([
    ...printFinite(finite),
    ...fractions.map(printForm),
    ...pieces.filter(isHuge).map(printState),
  ]);
  const isSmall = fractions.length <= MAX_COMBINED_FRACTIONS && finite.length <= MAX_EXPANDED_PIECES;
  const mayCombine = isSmall && ordinary.length === pieces.length && fractions.length + finite.length >= 2;
  const combine = (): [Form, string] => {
    const sum = reduce(sumAndCancel([...finite.map(formOf), ...fractions]));
    return [sum, printForm(sum)];
  };
  const together = mayCombine ? unless(LimitExceeded, () => withShare(0.05, combine)) : undefined;
  if (together && together[1].length <= apart.length) {
    printed?.push(together[0]);
    return together[1];
  }
  if (printed)
    for (const form of [...[...finite, ...pieces.filter(isHuge)].map((own) => own.form), ...fractions])
      printed.push(form);
  return apart;
}

/** One term for each state, lowest sums first. */
function printFinite(pieces: readonly Piece[]): string[] {
  return pieces
    .map((piece) => ({ piece, sum: piece.state.sum }))
    .sort((left, right) => Number(left.sum - right.sum) || compareStates(left.piece, right.piece))
    .map(({ piece }) => printState(piece));
}

function compareStates({ state: left }: Piece, { state: right }: Piece): number {
  const index = left.slots.findIndex((slot, i) => slot !== right.slots[i] || left.values[i] !== right.values[i]);
  return index < 0 ? 0 : left.slots[index] - right.slots[index] || Number(right.values[index] - left.values[index]);
}

/** Without a monomial, which is slower and cannot hold an exponent beyond 2^53. */
function printState({ state, form }: Piece): string {
  charge(12 + 4 * state.slots.length);
  const powers = state.slots.map((slot, i) => {
    const name = nameOf(slot);
    return state.values[i] === 1n ? name : `${name}^${state.values[i]}`;
  });
  const weight = printForm(form);
  if (powers.length === 0) return weight;
  if (!form.isRational) return `${/^[^ /]*$/.test(weight) ? weight : `(${weight})`}*${powers.join("*")}`;
  const [above, below] = weight.split("/");
  return [...(above === "1" ? [] : [above]), ...powers].join("*") + (below ? `/${below}` : "");
}
