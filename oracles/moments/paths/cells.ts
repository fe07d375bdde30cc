/** Cuts the states into finitely many cells: small values stand alone, and large ones go by their remainder. */
import type { Block } from "../../../src/language/written-tree.js";
import { expressionsOf } from "../../../src/language/written-walk.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { OPPOSITE } from "../arithmetic/operators.js";
import { extentIn, type StateBox } from "../boxes/boxes.js";
import { namesOf, nodesOf, statementsOf } from "../boxes/footprint.js";
import { extentOf } from "../boxes/reach.js";
import { residueOf, type StateCell } from "./affine.js";
import { type PathState, valueIn } from "./path-state.js";

const LARGEST_ALONE = 64;
const LARGEST_MODULUS = 60;
const MOST_CELLS = 200;

/** A value that stands alone, or the remainder of large values. */
type CellPart = readonly [value: number, isLarge: boolean];

export class CellGrid {
  /** Those that were asked for so far. */
  readonly cells: StateCell[] = [];
  private readonly indices = new Map<string, number>();
  private readonly largestAlone = new Map<string, number>();
  private modulus = 1;

  /** Covers `box`, and tells apart what the tests in `block` on the `names` are likely to. */
  constructor(
    private readonly box: StateBox,
    private readonly names: readonly string[],
    block: Block,
    private readonly fuel: Fuel,
  ) {
    let threshold = 0;
    for (const node of statementsOf(block)
      .flatMap(expressionsOf)
      .flatMap((expression) => nodesOf(expression))) {
      if (node.kind !== "binary" || !namesOf(node).some((name) => names.includes(name))) continue;
      if (node.operator === "%") this.refineModulus(extentOf(node.right, box, fuel).integer ?? 1);
      if (!OPPOSITE[node.operator]) continue;
      const ends = [node.left, node.right].map((side) => Math.ceil(extentOf(side, box, fuel).high));
      threshold = Math.max(threshold, ...ends.filter((end) => end <= LARGEST_ALONE));
    }
    for (const name of names) {
      const { high } = extentIn(box, name);
      this.largestAlone.set(name, high <= LARGEST_ALONE ? high : threshold);
    }
  }

  /** The indices of the cells that a path from `origin` may have got to. */
  around(state: PathState, origin: StateCell): number[] {
    let combinations: CellPart[][] = [[]];
    for (const name of this.names) {
      const parts = this.partsOf(name, state, origin);
      this.fuel.burn(combinations.length * parts.length);
      combinations = combinations.flatMap((earlier) => parts.map((part) => [...earlier, part]));
    }
    return combinations.map((parts) => this.indexOf(parts));
  }

  private refineModulus(divisor: number): void {
    for (let multiple = this.modulus; divisor > 0 && multiple <= LARGEST_MODULUS; multiple += this.modulus) {
      if (multiple % divisor !== 0) continue;
      this.modulus = multiple;
      return;
    }
  }

  private partsOf(name: string, state: PathState, origin: StateCell): CellPart[] {
    const value = valueIn(state, name);
    const bounds = extentIn(this.box, name);
    const [low, high] = [Math.max(value.extent.low, bounds.low), Math.min(value.extent.high, bounds.high)];
    const alone = this.largestAlone.get(name) as number;
    const residue = residueOf(value, this.modulus, origin);
    const parts: CellPart[] = [];
    for (let small = low; small <= Math.min(high, alone); small++) parts.push([small, false]);
    for (let large = 0; high > alone && large < this.modulus; large++) parts.push([large, true]);
    return parts.filter(([part]) => residue === undefined || part % this.modulus === residue);
  }

  private indexOf(parts: readonly CellPart[]): number {
    const key = parts.join();
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    if (this.cells.length === MOST_CELLS) this.fuel.giveUp();
    const [box, residues] = [new Map(this.box), new Map<string, number>()];
    parts.forEach(([value, isLarge], index) => {
      const name = this.names[index];
      const { low, high } = extentIn(this.box, name);
      const leastLarge = Math.max(low, (this.largestAlone.get(name) as number) + 1);
      box.set(name, isLarge ? new RealExtent(leastLarge, high) : RealExtent.of(value));
      if (isLarge) residues.set(name, value);
    });
    this.indices.set(key, this.cells.length);
    return this.cells.push({ box, modulus: this.modulus, residues }) - 1;
  }
}
