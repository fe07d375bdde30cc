import { type Block, type Program, printStatement } from "../../../src/language/index.js";
import { REWRITES, rewritten } from "../../cases/transforms/rewrites.js";
import type { Dice } from "../grammar/dice.js";

const NAMES = Object.keys(REWRITES);
const ATTEMPTS = 4;

const textOf = (block: Block) => block.map((statement) => printStatement(statement)).join("\n");

/** Applies up to `count` rewrites that each change something. */
export function disguise(dice: Dice, block: Block, program: Program, count: number): { block: Block; names: string[] } {
  const result = { block, names: [] as string[] };
  for (let attempt = 0; attempt < ATTEMPTS * count && result.names.length < count; attempt++) {
    const name = dice.pick(NAMES);
    const next = rewritten(result.block, [name], program);
    if (textOf(next) === textOf(result.block)) continue;
    result.block = next;
    result.names.push(name);
  }
  return result;
}
