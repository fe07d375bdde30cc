/** Interval analysis: bounds on the values that an expression can have in any run. They bound what a cut-off tail adds. */
import { charge } from "../../algebra/control/meter.js";
import {
  ANYTHING,
  asCount,
  greatest,
  hull,
  isNonnegative,
  least,
  NATURAL,
  negate,
  plus,
  product,
  type Range,
  squareOf,
  TRUTH,
} from "../../algebra/numbers/range.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Block, Expression, Statement, Variable } from "../../language/tree.js";
import { DISTRIBUTIONS } from "../distributions/table.js";
import { rangeOfExtreme } from "./extremes.js";

/** Upper bounds of variables; one that is not listed is unbounded. */
export type Ceilings = ReadonlyMap<string, Rational>;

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
      return (
        rangeOfExtreme(expression, of) ?? rangeOfBinary(expression.operator, of(expression.left), of(expression.right))
      );
    case "draw":
      return DISTRIBUTIONS[expression.distribution].range(expression.operands, of);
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

export function rangeOfBinary(operator: string, left: Range, right: Range): Range {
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
      return join(after(statement.ifTrue, ceilingsWhere(statement.guard, before)), after(statement.ifFalse));
    case "observe":
      return ceilingsWhere(statement.condition, before);
    case "query":
      return after(statement.body);
    case "loop":
    case "while":
      for (let ceilings = before, round = 0; ; round++) {
        const next = join(
          ceilings,
          after(statement.body, statement.kind === "while" ? ceilingsWhere(statement.guard, ceilings) : ceilings),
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
export function ceilingsWhere(condition: Expression, ceilings: Ceilings): Ceilings {
  if (condition.kind !== "binary") return ceilings;
  const { operator, left, right } = condition;
  if (operator === "&") return ceilingsWhere(right, ceilingsWhere(left, ceilings));
  if (!["<", "<=", "=", ">", ">="].includes(operator)) return ceilings;
  const [small, large] = operator.startsWith(">") ? [right, left] : [left, right];
  const bound = asCount(rangeOf(large, ceilings)).high;
  if (small.kind !== "variable" || !bound) return ceilings;
  return new Map(ceilings).set(small.name, least(bound, ceilings.get(small.name)) ?? bound);
}
