/** Frees the parameters of an equation from `exp`, `log` and roots. */
import { Form, type Generator, generatorOf } from "../forms/form.js";
import { expWithoutLogs, log } from "../forms/functions.js";
import { logarithmOf } from "../forms/relations.js";
import { type Monomial, powersOf } from "../polynomials/monomial.js";
import type { Polynomial } from "../polynomials/polynomial.js";
import { signOfNumber } from "./reals.js";

/** Whether the symbol is a generator that is not just a number. */
export const isFunction = (symbol: number): boolean => generatorOf(symbol)?.argument.isNumber === false;

/** A simpler form, not 0, that vanishes wherever the polynomial does. */
export function unwrap(polynomial: Polynomial): Form | undefined {
  const root = polynomial.symbols.findLast((symbol) => isFunction(symbol) && generatorOf(symbol)?.kind === "root");
  const simpler = root === undefined ? inverted(polynomial) : normOf(polynomial, root);
  return simpler?.isZero ? undefined : simpler;
}

/** `a + b*r^k = 0` implies `(-a)^n = b^n * r^(kn)`, where `r^n` is the radicand. */
function normOf(polynomial: Polynomial, root: number): Form | undefined {
  const { argument, degree } = generatorOf(root) as Generator;
  const parts = polynomial.coefficientsIn(root);
  const [power, leading] = parts[parts.length - 1];
  if (parts.length > 2 || (parts.length === 2 && parts[0][0] !== 0)) return undefined;
  if (parts.length === 1) return Form.of(leading).multiply(argument);
  const plain = Form.of(parts[0][1]).negate().power(degree);
  return Form.of(leading).power(degree).multiply(argument.power(power)).subtract(plain);
}

/** Solves `a*exp(u) + b*exp(v) = 0` and `a + b*log(u) = 0`, where `a` and `b` are numbers. */
function inverted(polynomial: Polynomial): Form | undefined {
  const groups = polynomial.groupBy(isFunction);
  const factors = groups.map(([, part]) => Form.of(part));
  if (groups.length > 2 || !factors.every((factor) => factor.isNumber)) return undefined;
  const [[first], [last]] = [groups[0], groups[groups.length - 1]];
  const ratio = groups.length === 1 ? Form.ZERO : factors[0].divide(factors[1]).negate();
  if (isExponential(first) && isExponential(last)) {
    return signOfNumber(ratio) <= 0 ? Form.ONE : logarithmOf(last).subtract(logarithmOf(first)).subtract(log(ratio));
  }
  const isLinear = last.length === 2 && last[1] === 1 && (groups.length === 1 || first.length === 0);
  const generator = isLinear ? generatorOf(last[0]) : undefined;
  return generator?.kind === "log" ? generator.argument.subtract(expWithoutLogs(ratio)) : undefined;
}

function isExponential(monomial: Monomial): boolean {
  return powersOf(monomial).every(([symbol]) => generatorOf(symbol)?.kind === "exp");
}
