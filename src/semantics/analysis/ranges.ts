/** Interval analysis: bounds on the values that an expression can have in any run. They bound what a cut-off tail adds. */
import { charge } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Block, Expression, ExpressionOf, Statement, Variable } from "../../language/tree.js";

/** An absent end is infinite. */
export interface Range {
  readonly low?: Rational;
  readonly high?: Rational;
}

/** Upper bounds of variables; one that is not listed is unbounded. */
export type Ceilings = ReadonlyMap<string, Rational>;

const ANYTHING: Range = {};
const NATURAL: Range = { low: Rational.ZERO };
const TRUTH: Range = { low: Rational.ZERO, high: Rational.ONE };
/** Longer ends are given up, which keeps repeated squaring cheap. */
const MAX_WORDS = 8;

type RangeEnd = Rational | undefined;

const both = (left: RangeEnd, right: RangeEnd, combine: (a: Rational, b: Rational) => Rational): RangeEnd => {
  const result = left && right && combine(left, right);
  return result && result.words <= MAX_WORDS ? result : undefined;
};
const least = (left: RangeEnd, right: RangeEnd): RangeEnd => left && right && (left.compare(right) < 0 ? left : right);
const greatest = (left: RangeEnd, right: RangeEnd): RangeEnd =>
  left && right && (left.compare(right) > 0 ? left : right);
const plus = (left: RangeEnd, right: RangeEnd): RangeEnd => both(left, right, (a, b) => a.add(b));
const times = (left: RangeEnd, right: RangeEnd): RangeEnd => both(left, right, (a, b) => a.multiply(b));

const negate = ({ low, high }: Range): Range => ({ low: high?.negate(), high: low?.negate() });
const hull = (left: Range, right: Range): Range => ({
  low: least(left.low, right.low),
  high: greatest(left.high, right.high),
});
export const isNonnegative = ({ low }: Range): boolean => low !== undefined && low.sign >= 0;

function product(left: Range, right: Range): Range {
  if (isNonnegative(left) && isNonnegative(right))
    return { low: times(left.low, right.low) ?? Rational.ZERO, high: times(left.high, right.high) };
  const corners = [left.low, left.high].flatMap((a) => [times(a, right.low), times(a, right.high)]);
  return { low: corners.reduce(least), high: corners.reduce(greatest) };
}

export function squareOf(range: Range): Range {
  return { low: Rational.ZERO, high: greatest(times(range.low, range.low), times(range.high, range.high)) };
}

const asCount = ({ high }: Range): Range => ({ low: Rational.ZERO, high: greatest(high, Rational.ZERO) });

export function rangeOf(expression: Expression, ceilings: Ceilings): Range {
  const of = (part: Expression): Range => rangeOf(part, ceilings);
  switch (expression.kind) {
    case "number": {
      const value = Rational.of(expression.numerator, expression.denominator);
      return { low: value, high: value };
    }
    case "boolean":
      return TRUTH;
    case "variable":
      return { low: Rational.ZERO, high: ceilings.get(expression.name) };
    case "constant":
      return of(expression.value);
    case "unary": {
      if (expression.operator !== "-" && expression.operator !== "floor") return TRUTH;
      const { low, high } = of(expression.operand);
      return expression.operator === "-" ? negate({ low, high }) : { low: low && Rational.of(low.floor()), high };
    }
    case "binary":
      return rangeOfBinary(expression, of(expression.left), of(expression.right));
    case "draw":
      if (expression.distribution === "unif") return hull(of(expression.operands[0]), of(expression.operands[1]));
      if (expression.distribution === "binomial") return asCount(of(expression.operands[0]));
      return expression.distribution === "bernoulli" ? TRUTH : NATURAL;
    case "categorical":
      return expression.outcomes.map(({ value }) => of(value)).reduce(hull);
    case "iid":
      return product(of(expression.summand), asCount(of(expression.count)));
    case "pgf":
      return NATURAL;
    case "call":
      return rangeOf(expression.callee.result, declaredCeilings(expression.callee.variables));
    case "parameter":
      return ANYTHING;
  }
}

function rangeOfBinary({ operator }: ExpressionOf<"binary">, left: Range, right: Range): Range {
  switch (operator) {
    case "+":
      return { low: plus(left.low, right.low), high: plus(left.high, right.high) };
    case "-":
      return { low: plus(left.low, right.high?.negate()), high: plus(left.high, right.low?.negate()) };
    case "*":
      return product(left, right);
    case "/":
      if (right.low?.sign === 1)
        return product(left, { low: right.high?.inverse() ?? Rational.ZERO, high: right.low.inverse() });
      return isNonnegative(left) && isNonnegative(right) ? NATURAL : ANYTHING;
    case "%":
      return asCount({ high: plus(right.high, Rational.ONE.negate()) });
    case "^":
      return rangeOfPower(left, right);
    default:
      return TRUTH;
  }
}

function rangeOfPower(base: Range, { low, high }: Range): Range {
  const exponent = low && high && low.equals(high) && low.isInteger ? low.numerator : undefined;
  if (exponent !== undefined && exponent > 0n && exponent <= 64n) {
    const half =
      exponent === 1n
        ? undefined
        : squareOf(rangeOfPower(base, { low: Rational.of(exponent / 2n), high: Rational.of(exponent / 2n) }));
    return !half ? base : exponent % 2n === 0n ? half : product(half, base);
  }
  if (!isNonnegative(base)) return ANYTHING;
  return base.high && base.high.compare(Rational.ONE) <= 0 && isNonnegative({ low }) ? TRUTH : NATURAL;
}

export function declaredCeilings(variables: readonly Variable[]): Ceilings {
  return new Map(
    variables.flatMap(({ name, upper }) => (upper === undefined ? [] : [[name, Rational.of(upper)] as const])),
  );
}

/** The ceilings after a block. `declared` are those that always hold. */
export function ceilingsAfter(block: Block, before: Ceilings, declared: Ceilings): Ceilings {
  return block.reduce((ceilings, statement) => afterStatement(statement, ceilings, declared), before);
}

function join(left: Ceilings, right: Ceilings): Ceilings {
  return new Map(
    [...left].flatMap(([name, high]) =>
      right.has(name) ? [[name, greatest(high, right.get(name)) ?? high] as const] : [],
    ),
  );
}

/** A ceiling that still rises after this many rounds of a loop is given up. */
const ROUNDS_BEFORE_WIDENING = 3;

function afterStatement(statement: Statement, before: Ceilings, declared: Ceilings): Ceilings {
  charge(4 + before.size / 4);
  const after = (block: Block, from: Ceilings = before): Ceilings => ceilingsAfter(block, from, declared);
  switch (statement.kind) {
    case "assign": {
      const ceilings = new Map(before);
      const candidates = [asCount(rangeOf(statement.value, before)).high, declared.get(statement.target)];
      const high = least(candidates[0], candidates[1]) ?? candidates[0] ?? candidates[1];
      if (high) ceilings.set(statement.target, high);
      else ceilings.delete(statement.target);
      return ceilings;
    }
    case "choice":
      return join(after(statement.left), after(statement.right));
    case "if":
      return join(after(statement.ifTrue, given(statement.guard, before)), after(statement.ifFalse));
    case "observe":
      return given(statement.condition, before);
    case "query":
      return after(statement.body);
    case "loop":
    case "while":
      for (let ceilings = before, round = 0; ; round++) {
        const next = join(
          ceilings,
          after(statement.body, statement.kind === "while" ? given(statement.guard, ceilings) : ceilings),
        );
        const risen = [...ceilings].filter(([name, high]) => !next.get(name)?.equals(high)).map(([name]) => name);
        if (risen.length === 0) return ceilings;
        ceilings =
          round < ROUNDS_BEFORE_WIDENING
            ? next
            : new Map([...declared, ...[...next].filter(([name]) => !risen.includes(name))]);
      }
    default:
      return before;
  }
}

/** The ceilings where a condition holds. */
function given(condition: Expression, ceilings: Ceilings): Ceilings {
  if (condition.kind !== "binary") return ceilings;
  const { operator, left, right } = condition;
  if (operator === "&") return given(right, given(left, ceilings));
  if (!["<", "<=", "=", ">", ">="].includes(operator)) return ceilings;
  const [small, large] = operator.startsWith(">") ? [right, left] : [left, right];
  const bound = asCount(rangeOf(large, ceilings)).high;
  if (small.kind !== "variable" || !bound) return ceilings;
  return new Map(ceilings).set(small.name, least(bound, ceilings.get(small.name)) ?? bound);
}
