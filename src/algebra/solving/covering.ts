/** Large and sparse linear programs whose objective is the sum of the unknowns, by the dual simplex method. */

import { charge } from "../control/meter.js";
import { Rational } from "../numbers/rational.js";
import { Affine } from "./affine.js";

/** After this many pivots for each row, Bland's rule takes over, which cannot cycle. */
const BOLD_PIVOTS = 4;

/** The point with the least sum at which every constraint and every unknown is at least 0. */
export function leastSolution(constraints: readonly Affine[]): Map<number, Rational> | undefined {
  // From each basic variable to its value in terms of the others. The slack of a row has a negative index.
  const rows = new Map(constraints.map((row, index) => [-1 - index, row]));
  const unknowns = new Set(constraints.flatMap((row) => row.unknowns));
  let cost = new Affine(Rational.ZERO, new Map([...unknowns].map((index) => [index, Rational.ONE])));
  for (let pivots = 0; ; pivots++) {
    charge(rows.size / 4);
    const broken = [...rows].filter(([, { offset }]) => offset.sign < 0);
    if (broken.length === 0) return new Map([...rows].map(([variable, { offset }]) => [variable, offset]));
    if (broken.some(([, row]) => [...row.coefficients.values()].every(({ sign }) => sign < 0))) return undefined;
    const rankOf = ([variable, row]: [number, Affine]): number =>
      pivots < BOLD_PIVOTS * constraints.length ? row.coefficients.size : variable;
    const [leaving, row] = broken.reduce((best, own) => (rankOf(own) < rankOf(best) ? own : best));
    const [entering, slope] = cheapest(row, cost);
    const solved = Affine.unknown(leaving).subtract(row).times(slope.inverse());
    const eliminated = (form: Affine): Affine => {
      const factor = form.coefficients.get(entering);
      if (factor) charge(solved.coefficients.size + form.coefficients.size / 4);
      return factor ? form.add(solved, factor) : form;
    };
    rows.delete(leaving);
    for (const [variable, other] of rows) rows.set(variable, eliminated(other));
    cost = eliminated(cost);
    rows.set(entering, solved.add(Affine.unknown(entering)));
  }
}

/** The variable that raises the row at the least cost, with its coefficient there. */
function cheapest(row: Affine, cost: Affine): [number, Rational] {
  const priced = [...row.coefficients]
    .filter(([, { sign }]) => sign > 0)
    .map(([variable, slope]) => ({
      variable,
      slope,
      price: (cost.coefficients.get(variable) ?? Rational.ZERO).divide(slope),
    }));
  const { variable, slope } = priced.reduce((best, own) =>
    (own.price.compare(best.price) || own.variable - best.variable) < 0 ? own : best,
  );
  return [variable, slope];
}
