/** A generating function as a product of independent factors, which are multiplied out only when a statement needs it. */
import { cancel } from "../algebra/cancel.js";
import { Form } from "../algebra/form.js";
import { charge, requireStates } from "../algebra/meter.js";
import { isOpen, marginal, massOf, type Piece, UNIT_PIECE } from "./piece.js";
import type { Scope, VariableSet } from "./scope.js";
import { State } from "./state.js";

const LARGE_PRODUCT = 512;

export class Factor {
  private knownMass: Form | undefined;

  constructor(
    readonly variables: VariableSet,
    readonly pieces: Piece[],
  ) {}

  get mass(): Form {
    this.knownMass ??= massOf(this.pieces);
    return this.knownMass;
  }
}

export function multiplyOut(factors: readonly (readonly Piece[])[]): Piece[] {
  const size = factors.reduce((product, pieces) => product * pieces.length, 1);
  requireStates(size);
  charge(4 * size);
  return factors.reduce<Piece[]>(
    (product, pieces) =>
      product.flatMap((left) =>
        pieces.map((right) => ({ state: left.state.join(right.state), form: left.form.multiply(right.form) })),
      ),
    [UNIT_PIECE],
  );
}

/** A variable in no factor is 0. */
export class Product {
  factors: Factor[] = [];
  /** The masses of the factors whose variables have all died. */
  private scale = Form.ONE;

  constructor(private readonly scope: Scope) {}

  get isZero(): boolean {
    return this.scale.isZero;
  }

  get mass(): Form {
    return this.massApartFrom(0n);
  }

  copy(): Product {
    const copy = new Product(this.scope);
    copy.factors = [...this.factors];
    copy.scale = this.scale;
    return copy;
  }

  /** Whether multiplying out the factors that have these variables would be expensive. */
  isLargeOn(variables: VariableSet): boolean {
    if (this.factors.length < 3) return false;
    const involved = this.factors.filter((factor) => (factor.variables & variables) !== 0n);
    return involved.length >= 3 && involved.reduce((size, { pieces }) => size * pieces.length, 1) >= LARGE_PRODUCT;
  }

  /** The product of the masses of the factors that have none of these variables. */
  massApartFrom(variables: VariableSet): Form {
    const others = this.factors.filter((factor) => (factor.variables & variables) === 0n);
    return others.reduce((product, factor) => cancel(product.multiply(factor.mass)), this.scale);
  }

  /** Removes the factors that have any of these variables, and gives their product. */
  take(variables: VariableSet): Factor {
    charge(this.factors.length / 4);
    const taken = this.factors.filter((factor) => (factor.variables & variables) !== 0n);
    if (taken.length > 0) this.factors = this.factors.filter((factor) => !taken.includes(factor));
    const united = taken.reduce((set, factor) => set | factor.variables, variables);
    return new Factor(united, taken.length === 1 ? taken[0].pieces : multiplyOut(taken.map((factor) => factor.pieces)));
  }

  /** Those of the `changed` variables that have a single value become factors of their own. */
  put(variables: VariableSet, given: Piece[], changed: VariableSet): void {
    let pieces = given;
    let rest = variables;
    for (const { slot, bit } of pieces.length === 0 ? [] : this.scope.members(changed & variables)) {
      const value = pieces[0].state.get(slot);
      if (pieces.some((piece) => isOpen(piece, slot) || piece.state.get(slot) !== value)) continue;
      rest &= ~bit;
      if (value === 0n) continue;
      pieces = pieces.map(({ state, form }) => ({ state: state.with(slot, 0n), form }));
      this.factors.push(new Factor(bit, [{ state: State.EMPTY.with(slot, value), form: Form.ONE }]));
    }
    if (rest === 0n || pieces.length === 0) this.scale = cancel(this.scale.multiply(massOf(pieces)));
    else this.factors.push(new Factor(rest, pieces));
  }

  /** The factors of the marginal on these variables, whose product lacks only `massApartFrom` them. */
  marginalFactors(variables: VariableSet): Piece[][] {
    const kept = new Set(this.scope.slotsOf(variables));
    return this.factors
      .filter((factor) => (factor.variables & variables) !== 0n)
      .map((factor) =>
        (factor.variables & ~variables) === 0n ? factor.pieces : marginal(factor.pieces, (slot) => !kept.has(slot)),
      );
  }
}
