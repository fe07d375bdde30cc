/** A generating function as a product of independent factors, which are multiplied out only when a statement needs it. */

import { charge, requireStates } from "../../algebra/control/meter.js";
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { isOpen, marginal, massOf, type Piece, UNIT_PIECE } from "../pieces/piece.js";
import type { SlotScope, VariableSet } from "../pieces/scope.js";
import { State } from "../pieces/state.js";

const LARGE_PRODUCT = 512;
const MANY_VARIABLES = 4;

export class IndependentFactor {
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
  if (factors.length <= 1) return factors.length === 0 ? [UNIT_PIECE] : [...factors[0]];
  // By halves, so that a state of many variables is not copied once for each of them.
  const [left, right] = [factors.slice(0, factors.length >> 1), factors.slice(factors.length >> 1)].map(multiplyOut);
  return left.flatMap((a) => right.map((b) => ({ state: a.state.join(b.state), form: a.form.multiply(b.form) })));
}

/** A variable in no factor is 0. */
export class Product {
  private bySlot = new Map<number, IndependentFactor>();
  /** The masses of the factors whose variables have all died. */
  private scale = Form.ONE;
  private knownMass: Form | undefined = undefined;

  constructor(private readonly scope: SlotScope) {}

  get isZero(): boolean {
    return this.scale.isZero;
  }

  get mass(): Form {
    this.knownMass ??= this.massWithout([]);
    return this.knownMass;
  }

  copy(): Product {
    const copy = new Product(this.scope);
    copy.bySlot = new Map(this.bySlot);
    copy.scale = this.scale;
    return copy;
  }

  /** Whether multiplying out the factors that have these variables would be expensive. */
  isLargeOn(variables: VariableSet): boolean {
    const involved = this.bySlot.size < 3 ? [] : this.factorsOf(variables);
    return involved.length >= 3 && involved.reduce((size, { pieces }) => size * pieces.length, 1) >= LARGE_PRODUCT;
  }

  /** Whether these variables lie in so many factors that even a product of single pieces is long. */
  isWideOn(variables: VariableSet): boolean {
    return this.bySlot.size > MANY_VARIABLES && this.factorsOf(variables).length > MANY_VARIABLES;
  }

  /** The product of the masses of the factors that have none of these variables. */
  massApartFrom(variables: VariableSet): Form {
    const own = this.factorsOf(variables);
    const isFew = this.bySlot.size > MANY_VARIABLES + 2 * own.length;
    // Dividing the whole spares each of many queries a product of all the others. A symbolic mass could be 0.
    if (!isFew || own.some(({ mass }) => !mass.isRational || mass.isZero)) return this.massWithout(own);
    return own.reduce((rest, { mass }) => rest.times(mass.scale.inverse()), this.mass);
  }

  private massWithout(own: readonly IndependentFactor[]): Form {
    charge(this.bySlot.size);
    const others = new Set(this.bySlot.values());
    for (const factor of own) others.delete(factor);
    return [...others].reduce((product, factor) => cancel(product.multiply(factor.mass)), this.scale);
  }

  /** Removes the factors that have any of these variables, and gives their product. */
  take(variables: VariableSet): IndependentFactor {
    charge(8);
    this.knownMass = undefined;
    const taken = this.factorsOf(variables);
    const united = taken.reduce((set, factor) => set | factor.variables, variables);
    for (const slot of this.scope.slotsOf(united)) this.bySlot.delete(slot);
    return new IndependentFactor(
      united,
      taken.length === 1 ? taken[0].pieces : multiplyOut(taken.map((factor) => factor.pieces)),
    );
  }

  /** Those of the `changed` variables that have a single value become factors of their own. */
  put(variables: VariableSet, given: Piece[], changed: VariableSet): void {
    this.knownMass = undefined;
    let pieces = given;
    let rest = variables;
    for (const { slot, bit } of pieces.length === 0 ? [] : this.scope.members(changed & variables)) {
      const value = pieces[0].state.get(slot);
      if (pieces.some((piece) => isOpen(piece, slot) || piece.state.get(slot) !== value)) continue;
      rest &= ~bit;
      if (value === 0n) continue;
      pieces = pieces.map(({ state, form }) => ({ state: state.with(slot, 0n), form }));
      this.bySlot.set(slot, new IndependentFactor(bit, [{ state: State.EMPTY.with(slot, value), form: Form.ONE }]));
    }
    const factor = new IndependentFactor(rest, pieces);
    if (rest === 0n || pieces.length === 0) this.scale = cancel(this.scale.multiply(factor.mass));
    else for (const slot of this.scope.slotsOf(rest)) this.bySlot.set(slot, factor);
  }

  /** The factors of the marginal on these variables, whose product lacks only `massApartFrom` them. */
  marginalFactors(variables: VariableSet): Piece[][] {
    const kept = new Set(this.scope.slotsOf(variables));
    return this.factorsOf(variables).map(({ variables: own, pieces }) =>
      (own & ~variables) === 0n ? pieces : marginal(pieces, (slot) => !kept.has(slot)),
    );
  }

  private factorsOf(variables: VariableSet): IndependentFactor[] {
    return [...new Set(this.scope.slotsOf(variables).map((slot) => this.bySlot.get(slot)))].filter(
      (factor) => factor !== undefined,
    );
  }
}
