/** Exact linear programming over unknowns that are not negative, with Bland's rule against cycling. */
import { charge } from "../control/meter.js";
import { Rational } from "../numbers/rational.js";
import type { Affine } from "./affine.js";

export type Maximum =
  | { readonly kind: "infeasible" }
  /** The objective grows for ever along `direction`. */
  | { readonly kind: "unbounded"; readonly direction: ReadonlyMap<number, Rational> }
  | { readonly kind: "finite"; readonly value: Rational; readonly point: ReadonlyMap<number, Rational> };

/** Each row gives a basic variable as a constant, in column 0, plus multiples of the others. */
class Dictionary {
  /** Unknowns keep their indices; the slack of a row has a negative one. */
  private readonly basic: number[];
  private readonly columns: number[];
  private readonly rows: Rational[][];
  private readonly objective: Rational[];

  constructor(objective: Affine, constraints: readonly Affine[]) {
    const unknowns = [...new Set([objective, ...constraints].flatMap((form) => form.unknowns))];
    const rowOf = ({ offset, coefficients }: Affine): Rational[] => [
      offset,
      ...unknowns.map((index) => coefficients.get(index) ?? Rational.ZERO),
    ];
    this.basic = constraints.map((_, i) => -1 - i);
    this.columns = [Number.NaN, ...unknowns];
    this.rows = constraints.map(rowOf);
    this.objective = rowOf(objective);
    charge(4 + (this.rows.length * this.columns.length) / 4);
  }

  /** The dual simplex method with an objective of 0, which every basis suits. */
  makeFeasible(): boolean {
    for (;;) {
      const row = lowest(this.basic, 0, (i) => this.rows[i][0].sign < 0);
      if (row === undefined) return true;
      const column = lowest(this.columns, 1, (j) => this.rows[row][j].sign > 0);
      if (column === undefined) return false;
      this.pivot(row, column);
    }
  }

  optimize(): Maximum {
    for (;;) {
      const column = lowest(this.columns, 1, (j) => this.objective[j].sign > 0);
      if (column === undefined) return { kind: "finite", value: this.objective[0], point: this.read(0) };
      const room = this.rows.map((row) => (row[column].sign < 0 ? row[0].divide(row[column]).negate() : undefined));
      const isTightest = (own: Rational): boolean => room.every((other) => !other || own.compare(other) <= 0);
      const row = lowest(this.basic, 0, (i) => room[i] !== undefined && isTightest(room[i]));
      if (row === undefined) {
        return { kind: "unbounded", direction: this.read(column).set(this.columns[column], Rational.ONE) };
      }
      this.pivot(row, column);
    }
  }

  private read(column: number): Map<number, Rational> {
    return new Map(this.basic.map((variable, i) => [variable, this.rows[i][column]]));
  }

  private pivot(row: number, column: number): void {
    charge((this.rows.length * this.columns.length) / 2);
    const reciprocal = this.rows[row][column].inverse();
    const solved = this.rows[row].map((entry, j) => (j === column ? reciprocal : entry.multiply(reciprocal).negate()));
    this.rows[row] = solved;
    for (const other of [...this.rows, this.objective]) {
      const factor = other[column];
      if (other === solved || factor.isZero) continue;
      other[column] = Rational.ZERO;
      for (let j = 0; j < other.length; j++) other[j] = other[j].add(solved[j].multiply(factor));
    }
    [this.basic[row], this.columns[column]] = [this.columns[column], this.basic[row]];
  }
}

/** The position of the lowest variable among those that qualify. */
function lowest(variables: readonly number[], from: number, qualifies: (at: number) => boolean): number | undefined {
  let best: number | undefined;
  for (let at = from; at < variables.length; at++) {
    if ((best === undefined || variables[at] < variables[best]) && qualifies(at)) best = at;
  }
  return best;
}

/** The maximum where every constraint and every unknown is at least 0. */
export function maximize(objective: Affine, constraints: readonly Affine[]): Maximum {
  const dictionary = new Dictionary(objective, constraints);
  return dictionary.makeFeasible() ? dictionary.optimize() : { kind: "infeasible" };
}

export function isFeasible(constraints: readonly Affine[]): boolean {
  return constraints.length === 0 || new Dictionary(constraints[0], constraints).makeFeasible();
}
