/** Which variables are still read, before and after each statement. */

import { charge } from "../algebra/control/meter.js";
import type { Block, Statement } from "../language/tree.js";
import { blocksOf, expressionsOf } from "../language/walk.js";
import { namesIn } from "../loops/ranking/slice.js";

export type Names = ReadonlySet<string>;

export interface Plan {
  readonly steps: readonly Step[];
  readonly before: Names;
}

export interface Step {
  readonly statement: Statement;
  readonly after: Names;
  /** One for each of its blocks. */
  readonly plans: readonly Plan[];
  /** What its blocks, or what follows it, may read. */
  readonly inside: Names;
}

export function union(...sets: Iterable<string>[]): Names {
  const names = new Set<string>();
  for (const set of sets) for (const name of set) names.add(name);
  charge(2 + names.size / 8);
  return names;
}

export class Planner {
  private readonly inputs = new Map<Block, Names>();

  /** Assignments that nothing reads are left out. The block is inlined. */
  planOf(block: Block, wanted: Names): Plan {
    const steps: Step[] = [];
    let live = wanted;
    for (const statement of [...block].reverse()) {
      if (statement.kind === "assign" && !live.has(statement.target)) continue;
      const read = expressionsOf(statement).flatMap(namesIn);
      const isLoop = statement.kind === "while" || statement.kind === "loop";
      const end = isLoop ? union(live, read, this.inputsOf(statement.body)) : live;
      const plans = blocksOf(statement).map((inner) => this.planOf(inner, end));
      const kept = statement.kind === "assign" ? [...live].filter((name) => name !== statement.target) : live;
      const inside = isLoop ? end : plans.length > 0 ? union(...plans.map(({ before }) => before)) : live;
      steps.push({ statement, after: live, plans, inside });
      live = union(plans.length > 0 ? inside : kept, read);
    }
    return { steps: steps.reverse(), before: live };
  }

  /** All that the block may read before it writes it. */
  inputsOf(block: Block): Names {
    const known = this.inputs.get(block);
    if (known) return known;
    const [inputs, written] = [new Set<string>(), new Set<string>()];
    this.collect(block, inputs, written);
    this.inputs.set(block, inputs);
    return inputs;
  }

  private collect(block: Block, inputs: Set<string>, written: Set<string>): void {
    for (const statement of block) {
      for (const name of expressionsOf(statement).flatMap(namesIn)) if (!written.has(name)) inputs.add(name);
      if (statement.kind === "assign") written.add(statement.target);
      const inBlocks = blocksOf(statement).map((inner) => {
        const own = new Set(union(written));
        this.collect(inner, inputs, own);
        return own;
      });
      if (statement.kind === "while" || statement.kind === "loop") continue;
      for (const name of inBlocks[0] ?? []) if (inBlocks.every((own) => own.has(name))) written.add(name);
    }
  }
}
