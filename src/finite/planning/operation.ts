/** The code that steps run: operations on registers of safe integers, each linked to the next. */

import { LimitExceeded } from "../../algebra/control/failures.js";
import type { Instruction } from "../../flow/flow.js";

export const LESS = 0;
export const EQUAL = 1;
export const ADD = 2;
export const SUBTRACT = 3;
export const MULTIPLY = 4;
export const COPY = 5;
/** Assigns the sum of its operands to a variable. */
export const STORE = 6;
/** For all that is no ring operation or comparison of integers. */
export const EVALUATE = 7;
export const DRAW = 8;
export const STOP = 9;

export const NO_REGISTER = -1;

/** One class for all kinds, so that the machine's loop sees one shape. */
export class Operation {
  next: Operation = this;
  /** After a comparison that does not hold. */
  otherwise: Operation = this;
  /** The variable that a comparison compares with a constant. */
  watched = NO_REGISTER;
  evaluate: ((registers: Float64Array) => number) | undefined = undefined;
  instruction: Instruction | undefined = undefined;

  constructor(
    readonly kind: number,
    readonly target: number = NO_REGISTER,
    readonly left: number = NO_REGISTER,
    readonly right: number = NO_REGISTER,
  ) {}

  before(next: Operation, otherwise: Operation = next): this {
    this.next = next;
    this.otherwise = otherwise;
    return this;
  }

  of(instruction: Instruction): this {
    this.instruction = instruction;
    return this;
  }
}

export function safely(value: number): number {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) throw new LimitExceeded("exponent");
  return value;
}
