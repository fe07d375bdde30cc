import { charge } from "../../algebra/control/meter.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import type { Expression, ExpressionOf, Variable } from "../../language/tree.js";

/** A set of the variables of one scope, one bit for each. */
export type VariableSet = bigint;

export interface Slot {
  /** The variable's indeterminate, and its key in a state. */
  readonly slot: number;
  readonly bit: VariableSet;
  readonly variable: Variable;
}

/** The variables of the program, or those of a function at one place where it is called. */
export class SlotScope {
  readonly slots: Slot[] = [];
  /** The variables that the user wrote; the engine may add its own. */
  readonly declared: VariableSet;
  /** Slots that hold parts of an expression's value until its statement ends. */
  readonly temporaries = new Set<number>();
  private readonly byName = new Map<string, Slot>();
  private readonly drawn = { value: new Map<Expression, number>(), count: new Map<Expression, number>() };
  private readonly callees = new Map<Expression, SlotScope>();

  constructor(variables: readonly Variable[]) {
    for (const variable of variables) this.declare(variable);
    this.declared = this.everything;
  }

  /** An unknown name is a helper of the engine's, or of an invariant for a loop in a function. */
  lookUp(name: string): Slot {
    return this.byName.get(name) ?? this.declare({ name, type: "nat", lower: 0n });
  }

  get everything(): VariableSet {
    return (1n << BigInt(this.slots.length)) - 1n;
  }

  members(set: VariableSet): Slot[] {
    const members: Slot[] = [];
    if (set === 0n) return members;
    const bits = set.toString(2);
    charge(bits.length / 64);
    for (let i = bits.lastIndexOf("1"); i >= 0; i = i === 0 ? -1 : bits.lastIndexOf("1", i - 1)) {
      members.push(this.slots[bits.length - 1 - i]);
    }
    return members;
  }

  slotsOf(set: VariableSet): number[] {
    return this.members(set).map(({ slot }) => slot);
  }

  /** The variables that an expression reads. */
  reads(expression: Expression): VariableSet {
    switch (expression.kind) {
      case "variable":
        return this.lookUp(expression.name).bit;
      case "unary":
        return this.reads(expression.operand);
      case "binary":
        return this.reads(expression.left) | this.reads(expression.right);
      case "draw":
        return this.readsAll(expression.operands);
      case "categorical":
        return this.readsAll(expression.outcomes.flatMap(({ value, probability }) => [value, probability]));
      case "iid":
        return this.reads(expression.summand) | this.reads(expression.count);
      case "call":
        return this.readsAll(expression.bindings.map(({ value }) => value));
      default:
        return 0n;
    }
  }

  readsAll(expressions: readonly Expression[]): VariableSet {
    let set = 0n;
    for (const expression of expressions) set |= this.reads(expression);
    return set;
  }

  /** The slot that holds the value of a draw, or a copy of its count. */
  temporaryOf(draw: Expression, role: "value" | "count" = "value"): number {
    let slot = this.drawn[role].get(draw);
    if (slot === undefined) {
      slot = newVariable(role);
      this.drawn[role].set(draw, slot);
      this.temporaries.add(slot);
    }
    return slot;
  }

  calleeOf(call: ExpressionOf<"call">): SlotScope {
    const scope = this.callees.get(call) ?? new SlotScope(call.callee.variables);
    this.callees.set(call, scope);
    return scope;
  }

  private declare(variable: Variable): Slot {
    // Sets of variables take room in proportion to their number.
    charge(this.slots.length / 64);
    const slot = { slot: newVariable(variable.name), bit: 1n << BigInt(this.slots.length), variable };
    this.slots.push(slot);
    this.byName.set(variable.name, slot);
    return slot;
  }
}

export const isRanged = ({ lower, upper }: Variable): boolean => lower > 0n || upper !== undefined;
