/** The chain's arithmetic: exact rationals, with a short cut for the integers that a double holds exactly. */
import type Fraction from "fraction.js";
import { CredipError } from "../../src/language/errors.js";
import type { BinaryOperator, Position, UnaryOperator, Variable } from "../../src/language/written-tree.js";
import {
  bitsOf,
  coprime,
  difference,
  floorDivide,
  numeratorOf,
  product,
  reciprocal,
  sum,
} from "../numbers/fractions.js";

/** A safe integer is always a `number`, so that equal values look alike. */
export type Quantity = number | Fraction;

/** A configuration that needs a larger number stays unexplored. */
const LARGEST_BITS = 16_384;
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toFraction(value: Quantity): Fraction {
  return typeof value === "number" ? coprime(BigInt(value), 1n) : value;
}

export function toValue(fraction: Fraction): Quantity {
  return fraction.d === 1n && fraction.n <= LARGEST_SAFE ? Number(numeratorOf(fraction)) : fraction;
}

export function isInteger(value: Quantity): boolean {
  return typeof value === "number" || value.d === 1n;
}

export function compare(a: Quantity, b: Quantity): number {
  return typeof a === "number" && typeof b === "number" ? a - b : toFraction(a).compare(toFraction(b));
}

export function show(value: Quantity): string {
  return typeof value === "number" ? String(value) : value.toFraction();
}

function withinLimit(bits: number, at?: Position): void {
  if (bits > LARGEST_BITS) throw new CredipError("limit", `A number has more than ${LARGEST_BITS} bits.`, at);
}

type Operation = (a: Quantity, b: Quantity, at?: Position) => Quantity;

function exactly(operation: (a: Fraction, b: Fraction) => Fraction, a: Quantity, b: Quantity, at?: Position): Quantity {
  const result = operation(toFraction(a), toFraction(b));
  withinLimit(bitsOf(result), at);
  return toValue(result);
}

const add: Operation = (a, b, at) =>
  typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b) ? a + b : exactly(sum, a, b, at);

const subtract: Operation = (a, b, at) =>
  typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b) ? a - b : exactly(difference, a, b, at);

const multiply: Operation = (a, b, at) =>
  typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b) ? a * b : exactly(product, a, b, at);

const divide: Operation = (a, b, at) => {
  if (b === 0) throw new CredipError("domain", "Division by zero.", at);
  if (typeof a === "number" && typeof b === "number" && a % b === 0) return a / b;
  return exactly(product, a, reciprocal(toFraction(b)), at);
};

const modulo: Operation = (a, m, at) => {
  if (!isInteger(a) || !isInteger(m) || compare(m, 0) <= 0) {
    throw new CredipError(
      "domain",
      `A remainder takes integers and a modulus above 0, not ${show(a)} % ${show(m)}.`,
      at,
    );
  }
  if (typeof a === "number" && typeof m === "number") return a % m < 0 ? (a % m) + m : a % m;
  const modulus = toFraction(m).n;
  return toValue(coprime(((numeratorOf(toFraction(a)) % modulus) + modulus) % modulus, 1n));
};

const power: Operation = (a, b, at) => {
  if (!isInteger(b)) throw new CredipError("domain", `An exponent must be an integer, not ${show(b)}.`, at);
  const base = toFraction(compare(b, 0) < 0 ? divide(1, a, at) : a);
  const exponent = toFraction(b).n;
  if (bitsOf(base) > 1) withinLimit((bitsOf(base) - 1) * Number(exponent), at);
  return toValue(coprime(numeratorOf(base) ** exponent, base.d ** exponent));
};

export const BINARY: Readonly<Record<BinaryOperator, Operation>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "%": modulo,
  "^": power,
  "=": (a, b) => (compare(a, b) === 0 ? 1 : 0),
  "!=": (a, b) => (compare(a, b) !== 0 ? 1 : 0),
  "<": (a, b) => (compare(a, b) < 0 ? 1 : 0),
  "<=": (a, b) => (compare(a, b) <= 0 ? 1 : 0),
  ">": (a, b) => (compare(a, b) > 0 ? 1 : 0),
  ">=": (a, b) => (compare(a, b) >= 0 ? 1 : 0),
  "&": (a, b) => (a !== 0 && b !== 0 ? 1 : 0),
  "||": (a, b) => (a !== 0 || b !== 0 ? 1 : 0),
};

/** The value of `a & …` or `a || …`, if `a` alone decides it. */
export function shortCircuit(operator: BinaryOperator, a: Quantity): Quantity | undefined {
  if (operator === "&") return a === 0 ? 0 : undefined;
  return operator === "||" && a !== 0 ? 1 : undefined;
}

export function applyUnary(operator: UnaryOperator, a: Quantity, at?: Position): Quantity {
  switch (operator) {
    case "-":
      return subtract(0, a, at);
    case "not":
      return a === 0 ? 1 : 0;
    case "indicator":
      return a === 0 ? 0 : 1;
    case "floor":
      return typeof a === "number" ? a : toValue(coprime(floorDivide(numeratorOf(a), a.d), 1n));
    default:
      throw new CredipError("type", `${operator} stands only in a generating function.`, at);
  }
}

export const absolute = (a: Quantity): Quantity => (compare(a, 0) < 0 ? subtract(0, a) : a);

export function extremum(operator: "min" | "max", values: readonly Quantity[]): Quantity {
  const sign = operator === "max" ? 1 : -1;
  return values.reduce((best, value) => (sign * compare(value, best) > 0 ? value : best));
}

/** What a value becomes when it is stored or used as a count. */
export function natural(value: Quantity, at?: Position): Quantity {
  if (typeof value === "number") return value > 0 ? value : 0;
  if (value.s < 0n) return 0;
  if (value.d === 1n) return value;
  throw new CredipError("domain", `${show(value)} is no natural number: round it with floor(…).`, at);
}

export function stored(value: Quantity, { name, lower, upper }: Variable, at?: Position): Quantity {
  const result = natural(value, at);
  if (lower === 0n && upper === undefined) return result;
  const integer = typeof result === "number" ? result : result.n;
  if (integer >= lower && (upper === undefined || integer <= upper)) return result;
  throw new CredipError("domain", `${integer} is outside the range [${lower}, ${upper ?? "∞"}] of ${name}.`, at);
}
