/**
 * The linear system that the moments of a program obey. At each instruction, a variable is **control** if its value is
 * needed: by a test, a probability or an atom. Of the others, the **data**, only the means of falling products are.
 */

import { NoClosedForm, unless } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { exponentOf, type Monomial, mapExponents, powersOf, UNIT } from "../../algebra/polynomials/monomial.js";
import { type Flow, flowOf, type Instruction } from "../../flow/flow.js";
import { falling, Laws } from "../../flow/laws.js";
import type { Block, Expression } from "../../language/tree.js";
import { namesIn, sliceFor } from "../../loops/ranking/slice.js";
import type { VariableSet } from "../../semantics/pieces/scope.js";
import type { RunContext } from "../../semantics/run/context.js";
import { Atoms } from "./atoms.js";
import { type Compound, compoundOf, factorialMomentOf } from "./draws.js";
import { degreeOf, fallingProduct, fallingTermsOf } from "./polynomials.js";

/** A falling product of data, by its number. */
export type Moment = number;

/** The empty product, whose mean is the mass. */
export const MASS: Moment = 0;

/** A sum of moments. Each coefficient is a polynomial in control variables and atoms. */
export type Combination = readonly (readonly [moment: Moment, coefficient: Form])[];

/** The way from an instruction to one of its successors: each moment after it, in terms of those before. */
export interface Transfer {
  readonly rows: Map<Moment, Combination>;
  isIdentity: boolean;
}

const MAX_DEGREE = 16;
const MAX_MOMENTS = 300;

class TooManyMoments {}

export class MomentSystem {
  readonly laws: Laws;
  readonly atoms: Atoms;
  readonly monomials: Monomial[] = [UNIT];
  /** For each quantity, its value at the end. */
  readonly rewards: readonly Combination[];
  private readonly numbers = new Map<string, Moment>([["", MASS]]);
  private readonly live: VariableSet[];
  private readonly controlSlots: (readonly number[])[];
  private readonly needed: Set<Moment>[];
  private readonly transfers: Transfer[][];
  private readonly compounds = new Map<Instruction, Compound>();
  private readonly counts = new Map<Instruction, Form>();

  /** The block must be `inlined`. The quantities are expressions in the final state. */
  static of(block: Block, quantities: readonly Expression[], context: RunContext): MomentSystem {
    const flow = flowOf(sliceFor(block, quantities.flatMap(namesIn)).body, context);
    // Products that feed each other need ever higher moments. Their factors then become control.
    const system =
      unless(TooManyMoments, () => new MomentSystem(flow, quantities, context, MAX_DEGREE)) ??
      unless(TooManyMoments, () => new MomentSystem(flow, quantities, context, 1)) ??
      unless(TooManyMoments, () => new MomentSystem(flow, quantities, context, 0));
    if (!system) throw new NoClosedForm("the query has too many terms");
    return system;
  }

  private constructor(
    readonly flow: Flow,
    quantities: readonly Expression[],
    readonly context: RunContext,
    private readonly maxDegree: number,
  ) {
    const { instructions, end } = flow;
    this.laws = new Laws(context);
    this.atoms = new Atoms(context, this.laws);
    const polynomials = quantities.map((quantity) => this.atoms.polynomialOf(quantity));
    this.live = this.backwards(context.scope.readsAll(quantities), () => 0n);
    const atEnd = polynomials.reduce((set, polynomial) => set | this.atoms.readBy(polynomial), 0n);
    this.controlSlots = this.backwards(atEnd, (own) => this.readForData(own)).map((set) => context.scope.slotsOf(set));
    this.rewards = polynomials.map((polynomial) => this.combinationOf(polynomial, end));
    this.needed = instructions.map(() => new Set([MASS]));
    this.transfers = instructions.map(({ next }) => next.map(() => ({ rows: new Map(), isIdentity: true })));
    for (const [moment] of this.rewards.flat()) this.needed[end.id].add(moment);
    while (instructions.filter((instruction) => this.pullBack(instruction)).length > 0) charge(instructions.length);
  }

  /** The slots of the control variables before the instruction. */
  controlAt({ id }: Instruction): readonly number[] {
    return this.controlSlots[id];
  }

  get liveAtEntry(): VariableSet {
    return this.live[this.flow.entry.id];
  }

  momentsAt({ id }: Instruction): ReadonlySet<Moment> {
    return this.needed[id];
  }

  transferOf({ id }: Instruction, successor: number): Transfer {
    return this.transfers[id][successor];
  }

  compoundAt(instruction: Instruction): Compound | undefined {
    if (instruction.kind !== "draw") return undefined;
    const compound = this.compounds.get(instruction) ?? compoundOf(instruction.value);
    this.compounds.set(instruction, compound);
    return compound;
  }

  /** The slot of the control variable that the instruction sets, if it sets one. */
  controlSetBy(instruction: Instruction): number | undefined {
    if (!("target" in instruction)) return undefined;
    const { slot } = this.context.scope.lookUp(instruction.target);
    return this.controlAt(instruction.next[0]).includes(slot) ? slot : undefined;
  }

  /** The variables that tests and the end need, and all that those are computed from. `besides` is for other assignments. */
  private backwards(atEnd: VariableSet, besides: (instruction: Instruction) => VariableSet): VariableSet[] {
    const { scope } = this.context;
    const { instructions, end } = this.flow;
    const sets = instructions.map((instruction) => (instruction === end ? atEnd : 0n));
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      charge(4 * instructions.length);
      for (const instruction of instructions) {
        let set = instruction.next.reduce((all, { id }) => all | sets[id], 0n);
        if (instruction.kind === "test") set |= scope.reads(instruction.value);
        if (instruction.kind === "head" && instruction.guard) set |= scope.reads(instruction.guard);
        if ("target" in instruction) {
          const { bit } = scope.lookUp(instruction.target);
          set = (set & ~bit) | (set & bit ? scope.reads(instruction.value) : besides(instruction));
        }
        hasGrown ||= (set & ~sets[instruction.id]) !== 0n;
        sets[instruction.id] |= set;
      }
    }
    return sets;
  }

  private readForData(instruction: Instruction): VariableSet {
    const { scope } = this.context;
    if (!("target" in instruction) || !(this.live[instruction.next[0].id] & scope.lookUp(instruction.target).bit))
      return 0n;
    const { trial, count } = this.compoundAt(instruction) ?? { count: instruction.value, trial: undefined };
    const polynomial = this.counts.get(instruction) ?? this.atoms.countOf(count, this.maxDegree);
    this.counts.set(instruction, polynomial);
    return this.atoms.readBy(polynomial) | (trial ? scope.reads(trial) : 0n);
  }

  /** Gives the moments that the successors need their rows. True if the instruction then needs more itself. */
  private pullBack(instruction: Instruction): boolean {
    const needed = this.needed[instruction.id];
    const known = needed.size;
    instruction.next.forEach((successor, index) => {
      const transfer = this.transferOf(instruction, index);
      for (const moment of [...this.momentsAt(successor)].filter((own) => !transfer.rows.has(own))) {
        const row = this.rowOf(instruction, moment);
        transfer.rows.set(moment, row ?? [[moment, Form.ONE]]);
        if (row) transfer.isIdentity = false;
        for (const [earlier] of row ?? [[moment]]) needed.add(earlier);
      }
    });
    return needed.size > known;
  }

  /** Nothing if the moment is the same before. */
  private rowOf(instruction: Instruction, moment: Moment): Combination | undefined {
    charge(2);
    const monomial = this.monomials[moment];
    const slot = "target" in instruction ? this.context.scope.lookUp(instruction.target).slot : -1;
    const order = exponentOf(monomial, slot);
    if (order === 0 || !("target" in instruction)) {
      const meetsControl = powersOf(monomial).some(([own]) => this.controlAt(instruction).includes(own));
      return meetsControl ? this.combinationOf(fallingProduct(monomial), instruction) : undefined;
    }
    const count = this.counts.get(instruction) as Form;
    const compound = this.compoundAt(instruction);
    const own = compound
      ? factorialMomentOf(compound, order, count, (k) => this.atoms.momentOf(compound.trial as Expression, k))
      : falling(count, order);
    const others = fallingProduct(mapExponents(monomial, (symbol, power) => (symbol === slot ? 0 : power)));
    return this.combinationOf(own.multiply(others), instruction);
  }

  private combinationOf(polynomial: Form, before: Instruction): Combination {
    const control = this.controlAt(before);
    const isData = (symbol: number): boolean =>
      polynomial.variables.includes(symbol) && !control.includes(symbol) && !this.atoms.bySymbol.has(symbol);
    return fallingTermsOf(polynomial, isData).map(([monomial, coefficient]) => [this.numberOf(monomial), coefficient]);
  }

  private numberOf(monomial: Monomial): Moment {
    const moment = this.numbers.get(monomial.join()) ?? this.monomials.push(monomial) - 1;
    if (moment >= MAX_MOMENTS || degreeOf(monomial) > MAX_DEGREE) throw new TooManyMoments();
    this.numbers.set(monomial.join(), moment);
    return moment;
  }
}
