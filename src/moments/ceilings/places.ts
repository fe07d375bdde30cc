/**
 * Finitely many places that cover every state in which a run can stand at the head of a loop. In a place, each control
 * variable has one value, or all values from some number on. Its regions are the cases that one round tells apart.
 */

import { Form } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import type { Head } from "../../flow/flow.js";
import { isOpen, type Piece } from "../../semantics/pieces/piece.js";
import type { MomentSystem } from "../system/system.js";
import { NoCeiling } from "./magnitudes.js";
import { LOST, type SymbolicState } from "./symbolic.js";
import { type Tree, TreeBuilder } from "./trees.js";
import { MAX_DRAWN_CASES, Order, Split, Unknowns } from "./unknowns.js";

export interface Side {
  readonly slot: number;
  readonly least: bigint;
  /** Whether it has all larger values too. */
  readonly isOpen: boolean;
}

export interface Region {
  readonly state: SymbolicState;
  readonly tree: Tree<Place>;
}

export interface Place {
  readonly head: Head;
  readonly sides: readonly Side[];
  /** Those in which the guard may hold. */
  regions: readonly Region[];
  /** Whether the guard fails in a part of it. */
  isPartial: boolean;
}

/** A variable with more values than this is `wide`. */
const MAX_VALUES = 16;
const MAX_PLACES = 200;
const MAX_REGIONS = 200;

class Widen {
  constructor(readonly slot: number) {}
}

export class Places {
  readonly unknowns = new Unknowns();
  private readonly wide = new Set<number>();
  private readonly builder: TreeBuilder<Place>;
  private byKey = new Map<string, Place>();
  private seen = new Map<number, Set<bigint>>();
  private reached = new Set<Place>();

  /** A wide variable keeps its value only below `threshold`. */
  constructor(
    private readonly system: MomentSystem,
    start: readonly Piece[],
    private readonly threshold: bigint,
  ) {
    this.builder = new TreeBuilder(system, this.unknowns, (head, state) => this.land(head, state));
    for (;;) {
      try {
        this.explore(start);
        return;
      } catch (error) {
        if (!(error instanceof Widen)) throw error;
        this.wide.add(error.slot);
      }
    }
  }

  get all(): Place[] {
    return [...this.reached];
  }

  private explore(start: readonly Piece[]): void {
    const { entry } = this.system.flow;
    [this.byKey, this.seen, this.reached] = [new Map(), new Map(), new Set()];
    for (const piece of start) {
      const sides = this.system
        .controlAt(entry)
        .map((slot) => ({ slot, least: piece.state.get(slot), isOpen: isOpen(piece, slot) }));
      this.regionsOf(sides, (state) => this.builder.from(entry, state));
    }
    for (const place of this.reached) {
      const regions = this.regionsOf(place.sides, (state) => this.builder.roundFrom(place.head, state));
      place.regions = regions.filter(({ tree }) => tree !== LOST);
      place.isPartial = place.regions.length < regions.length;
    }
  }

  private regionsOf(sides: readonly Side[], run: (state: SymbolicState) => Tree<Place>): Region[] {
    const any = (): Form => this.unknowns.valueUpTo("state", undefined, MAX_DRAWN_CASES);
    const waiting: SymbolicState[] = [
      new Map(sides.map((side) => [side.slot, Form.integer(side.least).add(side.isOpen ? any() : Form.ZERO)])),
    ];
    const regions: Region[] = [];
    for (let state = waiting.shift(); state; state = waiting.shift()) {
      this.unknowns.splitsState = regions.length + waiting.length < MAX_REGIONS;
      try {
        const tree = run(state);
        regions.push({ state, tree });
        this.reach(tree, new Set());
      } catch (error) {
        if (!(error instanceof Split || error instanceof Order)) throw error;
        for (const [symbol, image] of this.casesOf(error)) {
          waiting.push(new Map([...state].map(([slot, value]) => [slot, substituteOne(value, symbol, image)])));
        }
      }
    }
    return regions;
  }

  /** Two substitutions that together give all values. */
  private casesOf(request: Split | Order): [symbol: number, image: Form][] {
    const { unknowns } = this;
    if (request instanceof Order) {
      const { larger, smaller, gap } = request;
      const above = (symbol: number, distance: bigint): Form =>
        Form.sum([
          Form.symbol(symbol),
          Form.integer(distance),
          unknowns.valueUpTo("state", undefined, MAX_DRAWN_CASES),
        ]);
      return [
        [larger, above(smaller, gap)],
        [smaller, above(larger, 1n - gap)],
      ];
    }
    const { symbol, at } = request;
    const { most, splits } = unknowns.get(symbol);
    return [
      [symbol, unknowns.valueUpTo("state", at - 1n, splits - 1n)],
      [symbol, Form.integer(at).add(unknowns.valueUpTo("state", most === undefined ? most : most - at, splits - 1n))],
    ];
  }

  /** Only a tree that was finished counts: one that asked for a split may have landed where no run does. */
  private reach(tree: Tree<Place>, visited: Set<Tree<Place>>): void {
    if (visited.has(tree)) return;
    visited.add(tree);
    if (tree.kind === "place") this.admit(tree.place);
    if ("next" in tree) this.reach(tree.next, visited);
    const parts =
      tree.kind === "chance" ? tree.parts.map(([, part]) => part) : tree.kind === "either" ? tree.parts : [];
    for (const part of tree.kind === "draw" ? tree.singles : parts) this.reach(part, visited);
  }

  private admit(place: Place): void {
    this.reached.add(place);
    for (const { slot, least } of place.sides.filter((side) => !this.wide.has(side.slot))) {
      const values = (this.seen.get(slot) ?? new Set()).add(least);
      this.seen.set(slot, values);
      if (values.size > MAX_VALUES) throw new Widen(slot);
    }
    if (this.reached.size <= MAX_PLACES) return;
    const [slot, values] = [...this.seen].sort(([, left], [, right]) => right.size - left.size)[0] ?? [];
    if (values && values.size > this.threshold + 1n) throw new Widen(slot);
    throw new NoCeiling("its loops have too many kinds of state");
  }

  private land(head: Head, state: SymbolicState): Place {
    const sides = this.system.controlAt(head).map((slot) => this.sideOf(slot, state.get(slot) as Form));
    const key = `${head.id} ${sides.map(({ least, isOpen: open }) => `${least}${open ? "+" : ""}`)}`;
    const place = this.byKey.get(key) ?? { head, sides, regions: [], isPartial: false };
    this.byKey.set(key, place);
    return place;
  }

  private sideOf(slot: number, value: Form): Side {
    if (!this.wide.has(slot)) {
      if (!value.isRational) throw new Widen(slot);
      return { slot, least: value.scale.numerator, isOpen: false };
    }
    for (let least = 0n; least < this.threshold; least++) {
      const isLarger = this.unknowns.isAtLeastZero(value.subtract(Form.integer(least + 1n)));
      if (!isLarger) return { slot, least, isOpen: isLarger === undefined };
    }
    return { slot, least: this.threshold, isOpen: true };
  }
}
