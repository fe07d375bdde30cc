/** What one pass through a program shares: its accuracy, its symbols, and what it has computed before. */

import type { Factor } from "../factors/factor.js";
import type { Cut } from "../factors/trimming.js";
import { FAMILIES, type Family, type Operand } from "../laws/families.js";
import type { Law } from "../laws/law.js";

/** A weight for each cell of some axes, without the cells where it is 0. */
export interface Kernel {
  readonly factor: Factor | undefined;
  /** By the position of the axis. */
  readonly cuts: readonly (Cut | undefined)[];
  /** By cell, before the cuts. */
  readonly errors: ReadonlyMap<number, unknown>;
}

/** Later kernels are not remembered, since data repeat in no order. Laws change with the windows, and so start afresh. */
const [MAX_KERNEL_NUMBERS, MAX_LAWS] = [16_000_000, 4_000];

export class Pass {
  private symbols = 0;
  private readonly laws = new Map<string, Law>();
  private readonly kernels = new Map<string, Kernel>();
  private kernelNumbers = 0;

  constructor(
    /** The share of a distribution that may go into a range at each of its ends. */
    readonly tail: number,
    /** The same, for a geometric prior. Each digit of its tail costs many values, and data mostly make that tail unlikely. */
    private readonly priorTail: number,
  ) {}

  newSymbol(): number {
    return this.symbols++;
  }

  lawOf(family: Family, operands: readonly Operand[]): Law {
    // With its complement, even a probability next to 1 is told from its neighbours.
    const key = operands.reduce(
      (text, { value, complement }) => `${text} ${value > 0.5 && value <= 1 ? `${value}-${complement}` : value}`,
      family.name,
    );
    let law = this.laws.get(key);
    if (!law) {
      if (this.laws.size >= MAX_LAWS) this.laws.clear();
      law = family.lawAt(operands, this.tail);
      this.laws.set(key, law);
    }
    return law;
  }

  /** For operands that are the same in all runs. */
  priorOf(family: Family, operands: readonly Operand[]): Law {
    return family === FAMILIES.negbinomial ? family.lawAt(operands, this.priorTail) : this.lawOf(family, operands);
  }

  recall(key: string): Kernel | undefined {
    return this.kernels.get(key);
  }

  remember(key: string, kernel: Kernel): void {
    const numbers = this.kernelNumbers + 64 + key.length + (kernel.factor?.entries.length ?? 0);
    if (numbers > MAX_KERNEL_NUMBERS) return;
    this.kernelNumbers = numbers;
    this.kernels.set(key, kernel);
  }
}
