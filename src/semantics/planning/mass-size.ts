/** Each history of observed rates leaves factors of its own below the line, and the mass has them all. */
import { Singular, unless } from "../../algebra/control/failures.js";
import { commonDenominator, NO_DENOMINATOR } from "../../algebra/forms/denominator.js";
import { Form, hasExponentials, ringOf } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { Polynomial } from "../../algebra/polynomials/polynomial.js";
import type { Piece } from "../pieces/piece.js";

/** Roughly, and rather too few: the terms of the expanded denominator of the mass, as far as it has exponentials. */
export function termsOfMass(pieces: readonly Piece[]): number {
  let common = NO_DENOMINATOR;
  for (const { form } of pieces) {
    const powers = form.denominator.filter(({ factor }) => hasExponentials(factor.polynomial));
    if (powers.length === 0) continue;
    const ones = new Map(form.variables.map((variable) => [variable, Form.ONE]));
    const summed = unless(Singular, () => substitute(Form.of(Polynomial.ONE, undefined, powers), ones));
    common = commonDenominator(common, summed?.denominator ?? NO_DENOMINATOR);
  }
  const lifted = ringOf(common.map(({ factor }) => factor.polynomial))?.lifted ?? [];
  const degreeIn = (symbol: number): number =>
    lifted.reduce((degree, factor, i) => degree + common[i].exponent * factor.degreeIn(symbol), 0);
  const dense = Math.max(0, ...lifted.flatMap(({ symbols }) => symbols.map(degreeIn)));
  const sparse = common.reduce((terms, { exponent }) => terms * (exponent + 1), 1);
  return Math.min(dense, sparse);
}
