/** Small changes that keep a program valid and most likely change its meaning. */
import type { Block, Expression, Program, Statement } from "../../../src/language/index.js";
import {
  ABORT,
  assign,
  binary,
  branch,
  choice,
  nodesInBlock,
  not,
  number,
  probabilitiesIn,
  ratio,
  statementsIn,
  unranged,
  VIOLATE,
  variable,
} from "../../cases/nodes.js";
import { editBlock } from "../../cases/transforms/edit.js";
import { NEGATED } from "../../cases/transforms/rewrites.js";
import { COMPARISONS } from "../grammar/conditions.js";
import type { Dice } from "../grammar/dice.js";

export interface Mutant {
  readonly block: Block;
  readonly shape: "wrong-detail" | "wrong-slightly" | "wrong-violation" | "wrong-far-away" | "wrong-in-one-state";
}

export function replaceNode(block: Block, old: Expression, replacement: Expression): Block {
  return editBlock(block, { expression: (node) => (node === old ? replacement : undefined) });
}

function replaceStatement(block: Block, old: Statement, replacement: Block): Block {
  return editBlock(block, { statement: (statement) => (statement === old ? replacement : undefined) });
}

/** Changes the program only for rare states. */
export function trapped(dice: Dice, block: Block, program: Program, far: boolean): Block {
  return [branch(rareState(dice, program, far), [harm(dice, program)]), ...block];
}

export function mutate(dice: Dice, block: Block, program: Program): Mutant {
  const probabilities = probabilitiesIn(block);
  const scaled = (factor: Expression) => {
    const p = dice.pick(probabilities);
    return replaceNode(block, p, binary(p, "*", factor));
  };
  const nearlyOne = () => {
    const scale = 10n ** BigInt(dice.spread(3, 30));
    return ratio(scale - 1n, scale);
  };
  const slightly = () =>
    probabilities.length > 0 ? scaled(nearlyOne()) : [choice([], nearlyOne(), [harm(dice, program)]), ...block];
  return dice.oneOf<Mutant>(
    [5, () => ({ shape: "wrong-detail", block: changeDetail(dice, block, program) })],
    [probabilities.length > 0 && 2, () => ({ shape: "wrong-detail", block: scaled(ratio(2, 3)) })],
    [1.5, () => ({ shape: "wrong-slightly", block: slightly() })],
    [2.5, () => ({ shape: "wrong-violation", block: confuseViolation(dice, block, program) })],
    [5, () => ({ shape: "wrong-far-away", block: trapped(dice, block, program, true) })],
    [1.5, () => ({ shape: "wrong-in-one-state", block: trapped(dice, block, program, false) })],
  );
}

function increment(name: string): Statement {
  return assign(name, binary(variable(name), "+", number(1)));
}

function harm(dice: Dice, program: Program): Statement {
  const free = unranged(program);
  return dice.oneOf([free.length > 0 && 4, () => increment(dice.pick(free))], [1, () => VIOLATE], [1, () => ABORT]);
}

function rareState(dice: Dice, program: Program, far: boolean): Expression {
  const free = unranged(program);
  const names = free.length > 0 ? free : program.variables.map(({ name }) => name);
  const value = (limit: number) => number(far ? dice.spread(5, limit) : dice.between(0, 4));
  const anyVariable = () => variable(dice.pick(names));
  const test = (limit: number) => binary(anyVariable(), dice.pick(["=", "=", ">"] as const), value(limit));
  return dice.oneOf(
    [6, () => test(dice.pick([30, 100, program.variables.length > 1 ? 300 : 5000]))],
    [names.length > 1 && 2, () => binary(test(40), "&", test(40))],
    [names.length > 1 && 1, () => binary(test(12), "||", test(12))],
    // No closed form decides it, and no search from 0 gets there.
    [far && 1, () => binary(binary(anyVariable(), "*", anyVariable()), ">", number(dice.between(4000, 5000)))],
    [0.5, () => binary(binary(anyVariable(), "%", number(7)), "=", number(dice.between(4, 6)))],
  );
}

/** Turns a violation into divergence, or the reverse, which leaves the final distribution as it is. */
function confuseViolation(dice: Dice, block: Block, program: Program): Block {
  const ends = statementsIn(block).filter(({ kind }) => kind === "observe" || kind === "abort");
  if (ends.length === 0) return [...block, branch(rareState(dice, program, false), [VIOLATE])];
  const end = dice.pick(ends);
  return replaceStatement(block, end, [end.kind === "observe" ? branch(not(end.condition), [ABORT]) : VIOLATE]);
}

function changeDetail(dice: Dice, block: Block, program: Program): Block {
  const free = unranged(program);
  const statements = statementsIn(block).filter(({ kind }) => kind !== "skip");
  const stores = statements.flatMap((s) => (s.kind === "assign" && free.includes(s.target) ? [s] : []));
  const tests = nodesInBlock(block).flatMap((node) => (node.kind === "binary" && NEGATED[node.operator] ? [node] : []));
  const withOne =
    <T>(items: readonly T[], change: (item: T) => Block) =>
    () =>
      change(dice.pick(items));
  return dice.oneOf<Block>(
    [0.5, () => [...block, harm(dice, program)]],
    [block.length > 1 && 1, () => [...block.slice(1), block[0]]],
    [statements.length > 0 && 2, withOne(statements, (s) => replaceStatement(block, s, []))],
    [stores.length > 0 && 2, withOne(stores, (s) => replaceNode(block, s.value, binary(s.value, "+", number(1))))],
    [tests.length > 0 && 2, withOne(tests, (t) => replaceNode(block, t, { ...t, operator: dice.pick(COMPARISONS) }))],
    [tests.length > 0 && 2, withOne(tests, (t) => replaceNode(block, t.right, binary(t.right, "+", number(1))))],
  );
}
