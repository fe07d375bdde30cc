/** Which variables matter before each instruction. A state holds no others. */

import { charge } from "../../algebra/control/meter.js";
import type { Flow, Instruction } from "../../flow/flow.js";
import type { SlotScope, VariableSet } from "../../semantics/pieces/scope.js";
import { mayFailToStore } from "./risks.js";

export class Liveness {
  private readonly sets: VariableSet[];
  private readonly risky: boolean[];

  /** With `checks`, what can fail is run although nothing reads it. */
  constructor(
    { instructions, end }: Flow,
    wanted: VariableSet,
    private readonly scope: SlotScope,
    checks: boolean,
  ) {
    this.risky = instructions.map((own) => checks && "target" in own && mayFailToStore(own.target, own.value, scope));
    this.sets = instructions.map((own) => (own === end ? wanted : 0n));
    const reads = instructions.map((own) => ("value" in own ? scope.reads(own.value) : 0n));
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      charge(4 * instructions.length);
      for (const instruction of instructions) {
        let set = instruction.next.reduce((all, { id }) => all | this.sets[id], 0n);
        if ("target" in instruction) set &= ~scope.lookUp(instruction.target).bit;
        if (this.isNeeded(instruction)) set |= reads[instruction.id];
        hasGrown ||= (set & ~this.sets[instruction.id]) !== 0n;
        this.sets[instruction.id] |= set;
      }
    }
  }

  before({ id }: Instruction): VariableSet {
    return this.sets[id];
  }

  isNeeded(instruction: Instruction): boolean {
    return this.risky[instruction.id] || !("target" in instruction) || this.isRead(instruction);
  }

  /** Whether what it assigns matters. */
  isRead({ target, next }: Extract<Instruction, { target: string }>): boolean {
    return (this.before(next[0]) & this.scope.lookUp(target).bit) !== 0n;
  }
}
