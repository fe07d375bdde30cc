/** Runs operations up to the next draw or stop, and notes for which other starts they would have gone the same way. */

import { Rational } from "../../algebra/numbers/rational.js";
import type { Instruction } from "../../flow/flow.js";
import { storeNumber } from "../../semantics/operations/store.js";
import { UNIT_PIECE } from "../../semantics/pieces/piece.js";
import {
  ADD,
  COPY,
  EQUAL,
  EVALUATE,
  LESS,
  MULTIPLY,
  type Operation,
  STORE,
  SUBTRACT,
  safely,
} from "../planning/operation.js";
import type { Plan } from "../planning/plan.js";

export class Machine {
  readonly registers: Float64Array;
  /** By shifted variable: how far lower and how far higher it could have started. */
  readonly roomBelow: Float64Array;
  readonly roomAbove: Float64Array;
  operations = 0;
  private readonly isShifted: Uint8Array;
  private shifted: readonly number[] = [];
  /** By variable, the values that are stored as they are. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;

  constructor(private readonly plan: Plan) {
    const { caps, goal, compiler, context } = plan;
    const ranges = caps.map((_, register) => (goal.checks ? context.scope.slots[register].variable : undefined));
    this.registers = Float64Array.from(compiler.registers);
    this.roomBelow = new Float64Array(caps.length);
    this.roomAbove = new Float64Array(caps.length);
    this.isShifted = new Uint8Array(caps.length);
    this.lows = Float64Array.from(ranges, (range) => Number(range?.lower ?? 0));
    this.highs = Float64Array.from(ranges, (range, register) => Number(range?.upper ?? caps[register]));
  }

  watch(shifted: readonly number[]): void {
    for (const register of this.shifted) this.isShifted[register] = 0;
    this.shifted = shifted;
    for (const register of shifted) {
      this.isShifted[register] = 1;
      this.roomBelow[register] = Infinity;
      this.roomAbove[register] = Infinity;
    }
  }

  run(first: Operation): Operation {
    const { registers, isShifted } = this;
    let count = 0;
    for (let operation = first; ; count++) {
      const { kind, left, right, target } = operation;
      if (kind === LESS || kind === EQUAL) {
        const gap = registers[left] - registers[right];
        if (operation.watched >= 0 && isShifted[operation.watched] === 1) this.noteComparison(operation, gap);
        operation = (kind === LESS ? gap < 0 : gap === 0) ? operation.next : operation.otherwise;
        continue;
      }
      if (kind === STORE) this.store(operation, safely(registers[left] + registers[right]));
      else if (kind === COPY) registers[target] = registers[left];
      else if (kind === ADD) registers[target] = safely(registers[left] + registers[right]);
      else if (kind === SUBTRACT) registers[target] = safely(registers[left] - registers[right]);
      else if (kind === MULTIPLY) registers[target] = safely(registers[left] * registers[right]);
      else if (kind === EVALUATE && operation.evaluate) {
        registers[target] = operation.evaluate(registers);
        count += 40;
      } else {
        this.operations += count;
        return operation;
      }
      operation = operation.next;
    }
  }

  private noteComparison({ kind, left, watched }: Operation, gap: number): void {
    // How far the gap can fall and rise before the comparison changes.
    const fall = gap < 0 ? Infinity : kind === EQUAL && gap > 0 ? gap - 1 : gap;
    const rise = gap < 0 ? -gap - 1 : kind === EQUAL && gap === 0 ? 0 : Infinity;
    if (watched === left) this.narrow(watched, fall, rise);
    else this.narrow(watched, rise, fall);
  }

  private store(operation: Operation, value: number): void {
    const { target } = operation;
    const isPlain = value >= this.lows[target] && value <= this.highs[target];
    this.registers[target] = isPlain ? value : this.limited(operation, value);
    if (this.isShifted[target] === 0) return;
    if (isPlain) this.narrow(target, value - this.lows[target], this.highs[target] - value);
    else this.narrow(target, 0, 0);
  }

  /** A value is cut off at 0 and at the variable's cap. One outside its declared range is an error. */
  private limited({ target, instruction }: Operation, value: number): number {
    const { caps, context } = this.plan;
    const stored = Math.min(Math.max(value, 0), caps[target]);
    if (stored >= this.lows[target] && stored <= this.highs[target]) return stored;
    const { at } = instruction as Instruction;
    storeNumber(UNIT_PIECE, Rational.of(BigInt(stored)), { ...context.scope.slots[target], at }, () => {});
    throw new Error("a value outside its range was stored");
  }

  private narrow(register: number, below: number, above: number): void {
    if (below < this.roomBelow[register]) this.roomBelow[register] = below;
    if (above < this.roomAbove[register]) this.roomAbove[register] = above;
  }
}
