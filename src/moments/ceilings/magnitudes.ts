/** Majorants: polynomials without negative coefficients that are at least some quantity, in every state. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { boundsOf } from "../../algebra/forms/numeric.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { powersOf } from "../../algebra/polynomials/monomial.js";
import { denominatorOf, smallExponentOf } from "../../flow/numbers.js";
import { binary, number } from "../../language/build.js";
import { printExpression } from "../../language/print-expression.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { conjunctsOf } from "../../loops/closed-forms/guards.js";
import { ceilingsWhere, rangeOf } from "../../semantics/analysis/ranges.js";
import type { SlotScope } from "../../semantics/pieces/scope.js";
import { brief } from "../../semantics/run/refusals.js";
import { mapCoefficients } from "../system/polynomials.js";
import type { MomentSystem } from "../system/system.js";

/** No bound was found. Unlike other failures, it leaves the lower bounds as they are. */
export class NoCeiling {
  constructor(readonly reason: string) {}
}

/** Polynomials that are at most and at least a quantity. */
export type Between = readonly [low: Form, high: Form];

const BITS = 40;

export function rationalsAround(value: Form): Between {
  const [low, high] = boundsOf(value, BITS) ?? [];
  if (!low || !high) throw new NoClosedForm("a number has a divisor that cannot be told from 0");
  return value.isRational ? [value, value] : [Form.rational(low), Form.rational(high)];
}

const atLeastZero = (value: Form): Form => (value.scale.sign < 0 ? Form.ZERO : value);

export const positiveTerms = (polynomial: Form): Form =>
  mapCoefficients(polynomial, (own) => atLeastZero(rationalsAround(own)[1]));

export const largerOf = (left: Form, right: Form): Form =>
  left === right ? left : left.add(positiveTerms(right.subtract(left)));

type Sides = readonly [above: Form | undefined, below: Form | undefined];

const plus = (a: Form | undefined, b: Form | undefined): Form | undefined => a && b && a.add(b);
const times = (a: Form | undefined, b: Form | undefined): Form | undefined =>
  a?.isZero || b?.isZero ? Form.ZERO : a && b && a.multiply(b);
const sizeOf = ([above, below]: Sides): Form | undefined => above && below && largerOf(above, below);

/** Majorants of the value and of its negative. */
function sidesOf(node: Expression, scope: SlotScope): Sides {
  const { low, high } = rangeOf(node, new Map());
  const [above, below] = [high, low?.negate()].map((end) => end && atLeastZero(Form.rational(end)));
  if (above && below) return [above, below];
  const sides = byStructure(node, scope);
  return [above ?? sides[0], below ?? sides[1]];
}

function byStructure(node: Expression, scope: SlotScope): Sides {
  if (node.kind === "variable") return [Form.symbol(scope.lookUp(node.name).slot), Form.ZERO];
  if (node.kind === "constant") return sidesOf(node.value, scope);
  if (node.kind === "binary") return ofOperation(node, sidesOf(node.left, scope), sidesOf(node.right, scope));
  if (node.kind !== "unary") return [undefined, undefined];
  const [above, below] = sidesOf(node.operand, scope);
  return node.operator === "-" ? [below, above] : [above, plus(below, Form.ONE)];
}

function ofOperation(node: ExpressionOf<"binary">, left: Sides, right: Sides): Sides {
  const product = (a: Sides, b: Sides): Sides => [
    plus(times(a[0], b[0]), times(a[1], b[1])),
    plus(times(a[0], b[1]), times(a[1], b[0])),
  ];
  switch (node.operator) {
    case "+":
      return [plus(left[0], right[0]), plus(left[1], right[1])];
    case "-":
      return [plus(left[0], right[1]), plus(left[1], right[0])];
    case "*":
      return product(left, right);
    case "%":
      return [right[0], Form.ZERO];
    case "/": {
      // A divisor is not 0, so it is at least one over its denominator.
      const { low } = rangeOf(node.right, new Map());
      const steps = denominatorOf(node.right);
      const most = low?.sign === 1 ? Form.rational(low.inverse()) : steps ? Form.integer(steps) : undefined;
      return product(left, [most, low && low.sign >= 0 ? Form.ZERO : most]);
    }
    default: {
      const [size, exponent] = [sizeOf(left), smallExponentOf(node.right)];
      const isUnit = size?.isRational && size.scale.compare(Rational.ONE) <= 0 && right[1]?.isZero;
      const power = exponent === undefined ? (isUnit ? Form.ONE : undefined) : size?.power(exponent);
      return [power, power];
    }
  }
}

function required(majorant: Form | undefined, node: Expression): Form {
  if (!majorant) throw new NoCeiling(`no polynomial bounds \`${brief(printExpression(node))}\``);
  return majorant;
}

export const majorantOf = (node: Expression, scope: SlotScope): Form => required(sidesOf(node, scope)[0], node);

/** The majorant where the test has this result, with each variable that it bounds at its largest value. */
export function whereTest(test: Expression, holds: boolean, majorant: Form, scope: SlotScope): Form {
  const images = new Map<number, Form>();
  for (const conjunct of majorant.isRational ? [] : conjunctsOf(test, holds)) {
    const isZeroTest = conjunct.kind === "unary" && conjunct.operator === "not";
    const condition = isZeroTest ? binary(conjunct.operand, "=", number(0n)) : conjunct;
    for (const [name, most] of ceilingsWhere(condition, new Map())) {
      // Only 0 is sure to be tighter than the variable itself.
      const isStrict = condition.kind === "binary" && !condition.operator.endsWith("=");
      if (most.isZero || (isStrict && most.isOne)) images.set(scope.lookUp(name).slot, Form.ZERO);
    }
  }
  return images.size === 0 ? majorant : substitute(majorant, images);
}

/** For a draw whose operands are not known. */
export function mostOfMoment(draw: Expression, order: number): Form {
  const { high } = rangeOf(draw, new Map());
  const most = high && (high.floor() < order ? Form.ZERO : Form.rational(high.power(BigInt(order))));
  return required(most, draw);
}

/**
 * At least a coefficient of the system, with no atom and no irrational number. If `ofSize`, it is a majorant of the
 * coefficient's absolute value, and its atoms may be negative.
 */
export function withoutAtoms(coefficient: Form, { atoms, context }: MomentSystem, ofSize = false): Form {
  const images = new Map<number, Form>();
  for (const symbol of coefficient.variables) {
    const atom = atoms.bySymbol.get(symbol);
    if (atom?.kind === "moment") images.set(symbol, mostOfMoment(atom.expression, atom.order));
    else if (atom) {
      const sides = sidesOf(atom.expression, context.scope);
      images.set(symbol, required(ofSize ? sizeOf(sides) : sides[0], atom.expression));
    }
  }
  const rising = mapCoefficients(coefficient, (own, monomial) => {
    const [low, high] = rationalsAround(own);
    if (ofSize) return largerOf(low.negate(), high);
    return powersOf(monomial).some(([symbol]) => images.has(symbol)) ? atLeastZero(high) : high;
  });
  return images.size === 0 ? rising : substitute(rising, images);
}
