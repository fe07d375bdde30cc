/** Adding the same coin or die `n` times passes through `n` distributions. Adding its `iid` needs only the last. */
import { binary, number, variable } from "../../language/build.js";
import type { Block, Distribution, Expression, Statement } from "../../language/tree.js";
import { isRanged, type SlotScope } from "../pieces/scope.js";

/** Fewer would save nothing. */
const MIN_DRAWS = 16n;

/** A sum of any other draw is one closed form all along. */
const FINITE: ReadonlySet<Distribution> = new Set(["bernoulli", "unif"]);

/** It says `target += draw`, `count` times. */
interface Addition {
  readonly target: string;
  readonly draw: Expression;
  readonly count: bigint;
  /** Equal for the same target and draw. */
  readonly key: string;
}

/** The block itself, unless it has such a sum outside its inner blocks. */
export function withSumsJoined(block: Block, scope: SlotScope): Block {
  const additions = block.map((statement) => additionOf(statement, scope));
  const output: Statement[] = [];
  let isChanged = false;
  for (let from = 0, to = 0; from < block.length; from = to) {
    let count = 0n;
    do count += additions[to++]?.count ?? 0n;
    while (additions[from] && additions[to]?.key === additions[from]?.key);
    const first = additions[from];
    if (first && count >= MIN_DRAWS) {
      const { target, draw } = first;
      const sum: Expression = { kind: "iid", summand: draw, count: number(count), at: draw.at };
      output.push({ kind: "assign", target, value: binary(variable(target), "+", sum), at: block[from].at });
      isChanged = true;
    } else output.push(...block.slice(from, to));
  }
  return isChanged ? output : block;
}

function additionOf(statement: Statement, scope: SlotScope): Addition | undefined {
  if (statement.kind === "loop") {
    const { body } = statement;
    let { count } = statement;
    while (count.kind === "constant") count = count.value;
    const inner = body.length === 1 ? additionOf(body[0], scope) : undefined;
    if (!inner || count.kind !== "number" || count.denominator !== 1n || count.numerator <= 0n) return undefined;
    return { ...inner, count: inner.count * count.numerator };
  }
  if (statement.kind !== "assign" || statement.value.kind !== "binary") return undefined;
  const { target } = statement;
  const { left, operator, right } = statement.value;
  const isAdded = operator === "+" && left.kind === "variable" && left.name === target;
  if (!isAdded || right.kind !== "draw" || !FINITE.has(right.distribution)) return undefined;
  const operands = right.operands.map(keyOf);
  // A range is checked after each statement.
  if (operands.includes(undefined) || isRanged(scope.lookUp(target).variable)) return undefined;
  return { target, draw: right, count: 1n, key: `${target} ${right.distribution} ${operands.join()}` };
}

/** Nothing unless it is made of numbers. */
function keyOf(node: Expression): string | undefined {
  if (node.kind === "constant") return keyOf(node.value);
  if (node.kind === "number") return `${node.numerator}:${node.denominator}`;
  if (node.kind !== "binary") return undefined;
  const [left, right] = [keyOf(node.left), keyOf(node.right)];
  return left && right && `(${left}${node.operator}${right})`;
}
