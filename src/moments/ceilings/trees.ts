/** Runs the control of a program on polynomials in unknowns, up to the next head of a loop. */

import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { max } from "../../algebra/numbers/integers.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Head, Instruction } from "../../flow/flow.js";
import type { Law } from "../../flow/laws.js";
import type { Expression } from "../../language/tree.js";
import { rangeOf } from "../../semantics/analysis/ranges.js";
import { ifValid } from "../../semantics/run/refusals.js";
import type { Compound } from "../system/draws.js";
import type { MomentSystem, Transfer } from "../system/system.js";
import { chancesOf } from "./chances.js";
import { majorantOf } from "./magnitudes.js";
import { either, LOST, Symbolic, type SymbolicState } from "./symbolic.js";
import { MAX_DRAWN_CASES, Split, type Unknowns } from "./unknowns.js";

export type Tree<Place> =
  /** No valid run gets here. */
  | typeof LOST
  /** No loop lies ahead. */
  | { readonly kind: "rest"; readonly instruction: Instruction; readonly state: SymbolicState }
  | { readonly kind: "place"; readonly place: Place; readonly state: SymbolicState }
  | {
      readonly kind: "transfer";
      readonly transfer: Transfer;
      readonly state: SymbolicState;
      readonly next: Tree<Place>;
    }
  | { readonly kind: "chance"; readonly parts: readonly (readonly [probability: Rational, Tree<Place>])[] }
  /** An adversary chooses. */
  | { readonly kind: "either"; readonly parts: readonly Tree<Place>[] }
  /** An adversary gives the symbol a value from 0 to `most`. */
  | { readonly kind: "some"; readonly symbol: number; readonly most: Form; readonly next: Tree<Place> }
  | Draw<Place>;

export interface Draw<Place> {
  readonly kind: "draw";
  /** For each of the least values. */
  readonly singles: readonly Tree<Place>[];
  /** For the larger values, which are `singles.length` plus the symbol. */
  readonly next: Tree<Place>;
  readonly symbol: number;
  /** The draw's own, if its operands are numbers. Else it is `compound`, with this count and perhaps a known trial. */
  readonly law?: Law;
  readonly compound: Compound;
  readonly count: Form;
  readonly trial?: Law;
}

/** A draw with at most this many values branches at once. */
const FEW = 8;

type Landing<Place> = (head: Head, state: SymbolicState) => Place;

export class TreeBuilder<Place> {
  readonly symbolic: Symbolic;
  private readonly beforeLoops = new Set<Instruction>();
  private readonly identities = new Map<Form, number>();
  private known = new Map<string, Tree<Place>>();

  constructor(
    private readonly system: MomentSystem,
    private readonly unknowns: Unknowns,
    private readonly land: Landing<Place>,
  ) {
    this.symbolic = new Symbolic(unknowns, system.context.scope);
    for (const instruction of system.flow.instructions) {
      const leadsOn = instruction.next.some((next) => this.beforeLoops.has(next));
      if (leadsOn || instruction.kind === "head") this.beforeLoops.add(instruction);
    }
  }

  from(instruction: Instruction, state: SymbolicState): Tree<Place> {
    this.known = new Map();
    return this.arrive(instruction, state);
  }

  /** One round, from a state in which the guard may not hold. */
  roundFrom(head: Head, state: SymbolicState): Tree<Place> {
    this.known = new Map();
    const round = (): Tree<Place> => this.leave(head, 0, state, state);
    return head.guard ? this.symbolic.branch(head.guard, state, round, () => LOST) : round();
  }

  private arrive(instruction: Instruction, state: SymbolicState): Tree<Place> {
    charge(12);
    if (!this.beforeLoops.has(instruction)) return { kind: "rest", instruction, state };
    const values = this.system.controlAt(instruction).map((slot) => this.keyOf(state.get(slot) as Form));
    const key = `${instruction.id} ${values}`;
    const tree = this.known.get(key) ?? this.run(instruction, state);
    this.known.set(key, tree);
    return tree;
  }

  private keyOf(value: Form): string {
    if (value.isRational) return `${value.scale}`;
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    return `#${this.identities.get(value)}`;
  }

  private leave(instruction: Instruction, successor: number, before: SymbolicState, after: SymbolicState): Tree<Place> {
    const transfer = this.system.transferOf(instruction, successor);
    const next = this.arrive(instruction.next[successor], after);
    return transfer.isIdentity || next === LOST ? next : { kind: "transfer", transfer, state: before, next };
  }

  private run(instruction: Instruction, state: SymbolicState): Tree<Place> {
    const onwards = (successor: number) => (): Tree<Place> => this.leave(instruction, successor, state, state);
    if (instruction.kind === "head") return { kind: "place", place: this.land(instruction, state), state };
    if (instruction.kind === "test") return this.symbolic.branch(instruction.value, state, onwards(0), onwards(1));
    const slot = this.system.controlSetBy(instruction);
    if (slot === undefined || !("value" in instruction)) return onwards(0)();
    const set = (value: Form): Tree<Place> => this.leave(instruction, 0, state, new Map(state).set(slot, value));
    const compound = this.system.compoundAt(instruction);
    return compound ? this.draw(instruction.value, compound, state, set) : this.count(instruction.value, state, set);
  }

  /** Goes on with the value as it is stored. */
  private count(expression: Expression, state: SymbolicState, next: (value: Form) => Tree<Place>): Tree<Place> {
    return this.symbolic.evaluate<Tree<Place>>(expression, state, (value) => {
      if (value?.isRational && value.scale.sign > 0 && !value.scale.isInteger) return LOST;
      if (value) {
        return this.symbolic.bySign(
          value,
          () => next(value),
          () => next(Form.ZERO),
        );
      }
      const symbol = this.unknowns.create({ origin: "other", splits: 0n });
      const most = substitute(majorantOf(expression, this.system.context.scope), state);
      return { kind: "some", symbol, most, next: next(Form.symbol(symbol)) };
    });
  }

  /** Nothing unless its operands are numbers, and `LOST` if they are invalid. */
  private lawOf(draw: Expression, state: SymbolicState): Law | typeof LOST | undefined {
    const { laws, context } = this.system;
    const valueIn = (slot: number): Form => state.get(slot) as Form;
    if (!context.scope.slotsOf(context.scope.reads(draw)).every((slot) => valueIn(slot).isRational)) return undefined;
    return ifValid(() => laws.of(draw, (slot) => valueIn(slot).scale.numerator)) ?? LOST;
  }

  private draw(
    draw: Expression,
    compound: Compound,
    state: SymbolicState,
    next: (value: Form) => Tree<Place>,
  ): Tree<Place> {
    const law = this.lawOf(draw, state);
    if (law && "kind" in law) return LOST;
    const { outcomes = [], rest = [undefined] } = law?.portion(0) ?? {};
    const largest = outcomes.reduce((most, [value]) => max(value, most), 0n);
    const most = rest.length === 0 ? largest : rangeOf(draw, new Map()).high?.floor();
    if (rest.length === 0 && outcomes.length <= FEW && outcomes.every(([, mass]) => mass.isRational)) {
      return { kind: "chance", parts: outcomes.map(([value, mass]) => [mass.scale, next(Form.integer(value))]) };
    }
    if (!law && draw.kind === "draw" && draw.distribution === "bernoulli")
      return this.coin(draw.operands[0], state, next);
    if (!law && most !== undefined && most < FEW) {
      return either(Array.from({ length: Number(most) + 1 }, (_, value) => next(Form.integer(value))));
    }
    if (law) return { ...this.byCases(most, next), law, compound, count: Form.ONE };
    const trial = compound.trial && this.lawOf(compound.trial, state);
    return this.count(compound.count, state, (count) => {
      if (count.isZero) return next(Form.ZERO);
      return trial && "kind" in trial ? LOST : { ...this.byCases(most, next), compound, count, trial };
    });
  }

  /** A mean is linear in the probability, so an adversary needs only its two ends. */
  private coin(probability: Expression, state: SymbolicState, next: (value: Form) => Tree<Place>): Tree<Place> {
    const [tails, heads] = [next(Form.ZERO), next(Form.ONE)];
    const toss = (chance: Rational): Tree<Place> => {
      if (chance.isZero || chance.isOne) return chance.isOne ? heads : tails;
      return {
        kind: "chance",
        parts: [
          [Rational.ONE.subtract(chance), tails],
          [chance, heads],
        ],
      };
    };
    return either(chancesOf(probability, (name) => state.get(this.system.context.scope.lookUp(name).slot)).map(toss));
  }

  private byCases(
    most: bigint | undefined,
    next: (value: Form) => Tree<Place>,
  ): Omit<Draw<Place>, "compound" | "count"> {
    for (let cases = 0n; ; ) {
      const symbol = this.unknowns.create({
        origin: "drawn",
        most: most === undefined ? undefined : most - cases,
        splits: MAX_DRAWN_CASES - cases,
      });
      try {
        const larger = next(Form.symbol(symbol).add(Form.integer(cases)));
        const singles = Array.from({ length: Number(cases) }, (_, value) => next(Form.integer(value)));
        return { kind: "draw", singles, next: larger, symbol };
      } catch (error) {
        if (!(error instanceof Split && error.symbol === symbol)) throw error;
        cases += error.at;
      }
    }
  }
}
