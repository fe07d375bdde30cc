/**
 * Which variables of a loop are folded. From a threshold on, the values of a folded variable that are congruent modulo
 * a period are one control state, and the rest of the value lives in the generating function.
 */
import { NoClosedForm } from "../../algebra/control/failures.js";
import { isRanged, type Slot } from "../../semantics/pieces/scope.js";

export interface Fold {
  readonly threshold: bigint;
  readonly period: number;
}

/** The folding has changed, so the exploration starts again. */
export class Refolded {}

/** The loop is outside every class, at least while `slot` is folded. */
export class Unsolved extends NoClosedForm {
  constructor(
    reason: string,
    readonly slot?: number,
    /** Whether the variable is known to take infinitely many values, so that listing them is no way out. */
    readonly unbounded: boolean = false,
  ) {
    super(reason);
  }
}

/** A variable is folded when it has taken this many values above those that it came with. */
const GROWTH = 10;
/** Or when it has taken this many in all, as a countdown from a large number does. */
const CROWD = 2500;
const MAX_REFINEMENTS = 6;
/** A variable that cannot be folded is given up past this value, or after far more values than the loop's constants. */
const MAX_VALUE = 1n << 192n;
const MIN_STATES_BEFORE_GIVING_UP = 300;

interface Usage {
  readonly values: Set<bigint>;
  ceiling: bigint;
  above: number;
}

export class Folding {
  private readonly folds = new Map<number, Fold & { readonly refinements: number }>();
  /** The variables for which folding has failed, with the reason. */
  private readonly unfoldable = new Map<number, string>();
  private usage = new Map<number, Usage>();

  /** `horizon` is the number of values that the loop's constants and inputs can explain. */
  constructor(
    private readonly control: readonly Slot[],
    private readonly horizon: number,
  ) {}

  get isEmpty(): boolean {
    return this.folds.size === 0;
  }

  of(slot: number): Fold | undefined {
    return this.folds.get(slot);
  }

  nameOf(slot: number): string {
    return `\`${this.slotOf(slot).variable.name}\``;
  }

  /** Throws `Refolded` if the variable can be folded. */
  tryToFold(slot: number): void {
    const { variable } = this.slotOf(slot);
    if (this.unfoldable.has(slot) || variable.upper !== undefined) return;
    this.set(slot, { threshold: isRanged(variable) ? variable.lower : 0n, period: 1 }, 0);
  }

  whyUnfolded(slot: number): string {
    return this.unfoldable.get(slot) ?? `${this.nameOf(slot)} takes too many values`;
  }

  /** Counts a value of an unfolded variable, and folds the variable if it seems to be unbounded. */
  notice(slot: number, value: bigint, isInput: boolean, states: number): void {
    const usage = this.usage.get(slot) ?? { values: new Set(), ceiling: 0n, above: 0 };
    this.usage.set(slot, usage);
    if (usage.values.has(value)) return;
    usage.values.add(value);
    if (value > usage.ceiling && isInput) usage.ceiling = value;
    else if (value > usage.ceiling) usage.above++;
    if (usage.above > GROWTH || usage.values.size > CROWD) this.tryToFold(slot);
    const isHopeless = value > MAX_VALUE || (usage.above > this.horizon && states > MIN_STATES_BEFORE_GIVING_UP);
    if (isHopeless && this.slotOf(slot).variable.upper === undefined)
      throw new Unsolved(this.whyUnfolded(slot), slot, true);
  }

  refine(slot: number, threshold: bigint, stride: number): never {
    const fold = this.folds.get(slot) as Fold & { refinements: number };
    if (fold.refinements >= MAX_REFINEMENTS)
      throw new Unsolved(`no threshold bounds how ${this.nameOf(slot)} is used`, slot);
    return this.set(slot, { threshold, period: fold.period * stride }, fold.refinements + 1);
  }

  /** Unfolds the variable to blame, or else the latest one, for good. False if there is none. */
  retreat(reason: string, blamed: number | undefined): boolean {
    const slot = blamed ?? [...this.folds.keys()].pop();
    if (slot === undefined || !this.folds.delete(slot)) return false;
    this.unfoldable.set(slot, reason);
    this.usage = new Map();
    return true;
  }

  private set(slot: number, fold: Fold, refinements: number): never {
    this.folds.set(slot, { ...fold, refinements });
    this.usage = new Map();
    throw new Refolded();
  }

  private slotOf(slot: number): Slot {
    return this.control.find((candidate) => candidate.slot === slot) as Slot;
  }
}
