/** A long row of observed coins with fixed chances, as in a naive Bayes model, says no more than one such coin. */
import { binary, number, variable } from "../language/build.js";
import type { Block, Expression, Statement } from "../language/tree.js";

/** `x := bernoulli(p); observe(x = side)`, or without a target `observe(bernoulli(p) = side)`. */
interface Coin {
  readonly target: string | undefined;
  readonly side: 0 | 1;
  /** Over `denominator`, the chance of that side. It is above 0 and below 1. */
  readonly numerator: number;
  readonly denominator: number;
}

/** Fewer would save nothing. */
const MIN_COINS = 8;
/** The numeric path takes chances down to 2^-400. */
const LEAST_CHANCE = 2 ** -300;
const MAX_BITS = 1 << 15;

/**
 * The first and the last coin of a row stay, and with them its errors and its result. The others are joined for each
 * side, so a run that passes them goes through the same states. `bits` is the limit on a number.
 */
export function withCoinsJoined(block: Block, bits: number): Block {
  if (block.length < MIN_COINS) return block;
  const output: Statement[] = [];
  for (let from = 0; from < block.length; ) {
    const coins = rowAt(block, from);
    const step = coins[0]?.target === undefined ? 1 : 2;
    const end = from + Math.max(step * coins.length, 1);
    if (coins.length >= MIN_COINS) {
      output.push(...block.slice(from, from + step));
      for (const group of groupsOf(coins.slice(1, -1), Math.min(bits / 4, MAX_BITS)))
        output.push(...statementsFor(group, block[from + step]));
      from = end - step;
    }
    while (from < end) output.push(block[from++]);
  }
  return output;
}

function rowAt(block: Block, from: number): Coin[] {
  const coins: Coin[] = [];
  for (let index = from; index < block.length; ) {
    const coin = coinOf(block[index], block[index + 1]);
    if (!coin || coin.target !== (coins[0] ?? coin).target) break;
    coins.push(coin);
    index += coin.target === undefined ? 1 : 2;
  }
  return coins;
}

function coinOf(first: Statement, next: Statement | undefined): Coin | undefined {
  const observation = first.kind === "assign" ? next : first;
  if (observation?.kind !== "observe") return undefined;
  const { condition } = observation;
  if (condition.kind !== "binary" || condition.operator !== "=") return undefined;
  const isMirrored = condition.left.kind === "number";
  const seen = isMirrored ? condition.right : condition.left;
  const side = wholeOf(isMirrored ? condition.left : condition.right);
  const target = first.kind === "assign" ? first.target : undefined;
  if (target !== undefined && (seen.kind !== "variable" || seen.name !== target)) return undefined;
  const draw = first.kind === "assign" ? first.value : seen;
  if ((side !== 0 && side !== 1) || draw.kind !== "draw" || draw.distribution !== "bernoulli") return undefined;
  let [chance] = draw.operands;
  while (chance.kind === "constant") chance = chance.value;
  const quotient = chance.kind === "binary" && chance.operator === "/" ? chance : undefined;
  const above = chance.kind === "number" ? Number(chance.numerator) : wholeOf(quotient?.left);
  const denominator = chance.kind === "number" ? Number(chance.denominator) : wholeOf(quotient?.right);
  if (!(above > 0 && above < denominator && denominator <= Number.MAX_SAFE_INTEGER)) return undefined;
  return { target, side, numerator: side === 1 ? above : denominator - above, denominator };
}

const wholeOf = (node: Expression | undefined): number =>
  node?.kind === "number" && node.denominator === 1n ? Number(node.numerator) : Number.NaN;

/** The coins of a group have the same side, and a product that is neither too long nor too small. */
function groupsOf(coins: readonly Coin[], mostBits: number): Coin[][] {
  const groups: Coin[][] = [];
  for (const side of [0, 1]) {
    let [chance, bits] = [0, 0];
    for (const coin of coins) {
      if (coin.side !== side) continue;
      if (chance < LEAST_CHANCE || bits > mostBits) {
        groups.push([]);
        [chance, bits] = [1, 0];
      }
      groups[groups.length - 1].push(coin);
      chance *= coin.numerator / coin.denominator;
      bits += Math.log2(coin.denominator);
    }
  }
  return groups;
}

function statementsFor(group: readonly Coin[], { at }: Statement): Statement[] {
  const [{ target, side }] = group;
  const chance = side === 1 ? chanceOf(group) : binary(number(1n), "-", chanceOf(group));
  const value: Expression = { kind: "draw", distribution: "bernoulli", operands: [chance], at };
  const condition = binary(target === undefined ? value : variable(target), "=", number(BigInt(side)));
  const observation: Statement = { kind: "observe", condition, at };
  return target === undefined ? [observation] : [{ kind: "assign", target, value, at }, observation];
}

/** The denominator stays a product of powers of short numbers, by which the algebra reduces a fraction in linear time. */
function chanceOf(group: readonly Coin[]): Expression {
  const exponents = new Map<number, number>();
  // Decimals share these factors, and they cancel far sooner here than in the long product.
  let [twos, fives] = [0, 0];
  const withoutTens = (value: number, exponent: number): number => {
    let rest = value;
    for (; rest % 2 === 0; rest /= 2) twos += exponent;
    for (; rest % 5 === 0; rest /= 5) fives += exponent;
    return rest;
  };
  const numerators = group.map(({ numerator, denominator }) => {
    exponents.set(denominator, (exponents.get(denominator) ?? 0) - 1);
    return BigInt(withoutTens(numerator, 1));
  });
  const powers = [...exponents].map(([base, exponent]) => powerOf(withoutTens(base, exponent), exponent));
  const numerator = number(byHalves(numerators, (left, right) => left * right));
  const factors = [numerator, ...powers, powerOf(2, twos), powerOf(5, fives)];
  return byHalves(factors, (left, right) => binary(left, "*", right));
}

function powerOf(base: number, exponent: number): Expression {
  if (base === 1 || exponent === 0) return number(1n);
  const whole = number(BigInt(base));
  return binary(exponent < 0 ? binary(number(1n), "/", whole) : whole, "^", number(BigInt(Math.abs(exponent))));
}

function byHalves<Part>(
  parts: readonly Part[],
  join: (left: Part, right: Part) => Part,
  from = 0,
  to = parts.length,
): Part {
  const middle = (from + to) >> 1;
  return middle === from ? parts[from] : join(byHalves(parts, join, from, middle), byHalves(parts, join, middle, to));
}
