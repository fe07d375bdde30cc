/** `exp`, `log` and roots of closed forms, each in a normal form so that equal values get the same symbols. */

import { Singular, unless } from "../control/failures.js";
import { abs, integerRoot, smallFactors } from "../numbers/integers.js";
import { Rational } from "../numbers/rational.js";
import { squareFreeFactors } from "../polynomials/gcd.js";
import { checkedExponent, powersOf } from "../polynomials/monomial.js";
import { Polynomial } from "../polynomials/polynomial.js";
import { isVariable, newSymbol, symbolCache } from "../polynomials/symbols.js";
import { reduce } from "./cancel.js";
import { expandDenominator, internFactor } from "./denominator.js";
import { Form, Generator, generatorOf } from "./form.js";
import { signOf } from "./numeric.js";
import { relationsWith } from "./relations.js";
import { substitute } from "./substitute.js";

const generators = symbolCache<string, number>();

const RELATIONS = relationsWith(exp);

const APPLY: Readonly<Record<Generator["kind"], (argument: Form, degree: number) => Form>> = {
  exp: expWithoutLogs,
  log,
  root,
};

function generator(kind: Generator["kind"], argument: Form, degree: number = 1): Form {
  const { numerator, denominator, scale } = argument;
  const shape = `${internFactor(numerator).id}/${internFactor(expandDenominator(denominator)).id}`;
  const key = `${kind}${degree} ${scale.numerator.toString(16)}/${scale.denominator.toString(16)} ${shape}`;
  const applyTo = (other: Form): Form => APPLY[kind](other, degree);
  const symbol = generators.get(key) ?? newSymbol(new Generator(kind, argument, degree, applyTo, RELATIONS));
  generators.set(key, symbol);
  return Form.symbol(symbol);
}

export function exp(argument: Form): Form {
  return argument.isZero ? Form.ONE : generator("exp", reduce(argument));
}

/** Like `exp`, but a summand `c*log(u)` of the argument becomes the factor `u^c`. */
export function expWithoutLogs(unreduced: Form): Form {
  const argument = reduce(unreduced);
  let rest = argument;
  let powers = Form.ONE;
  for (const { monomial, coefficient } of argument.denominator.length === 0 ? argument.numerator.terms : []) {
    const inner = monomial.length === 2 && monomial[1] === 1 ? generatorOf(monomial[0]) : undefined;
    if (inner?.kind !== "log") continue;
    const exponent = Form.rational(argument.scale.multiply(Rational.of(coefficient)));
    powers = powers.multiply(raise(inner.argument, exponent));
    rest = rest.subtract(exponent.multiply(Form.monomial(monomial)));
  }
  return powers.multiply(exp(rest));
}

export function log(argument: Form): Form {
  if (argument.isZero) throw new Singular("the logarithm of 0");
  const { constant, positive, rest } = factorBySign(argument);
  if (rest.isRational && rest.scale.sign < 0) throw new Singular("the logarithm of a negative number");
  return Form.sum([
    ...primePowers(constant).map(([prime, count]) =>
      generator("log", Form.integer(prime)).multiply(Form.integer(count)),
    ),
    ...positive.map(([base, count]) => logOfFactor(base).multiply(Form.integer(count))),
    rest.isOne ? Form.ZERO : generator("log", rest),
  ]);
}

function logOfFactor(base: Form): Form {
  const inner = soleGenerator(base);
  if (inner?.kind === "exp") return inner.argument;
  if (inner?.kind === "root") return log(inner.argument).times(Rational.of(1n, BigInt(inner.degree)));
  return generator("log", base);
}

function soleGenerator({ numerator }: Form): Generator | undefined {
  return numerator.terms.length === 1 ? generatorOf(numerator.symbols[0]) : undefined;
}

/** The root that is positive where all variables are small and positive. */
export function root(radicand: Form, degree: number = 2): Form {
  if (radicand.isZero || degree === 1) return radicand;
  const { constant, positive, rest } = factorBySign(radicand);
  if (rest.isRational && rest.scale.sign < 0) throw new Singular("the root of a negative number");
  const outside: Form[] = [];
  let inside = rest;
  for (const [prime, count] of primePowers(constant)) {
    const exact = integerRoot(prime, degree);
    const base =
      exact ** BigInt(degree) === prime ? Form.integer(exact) : generator("root", Form.integer(prime), degree);
    outside.push(base.power(count));
  }
  for (const [base, count] of positive) {
    const inner = soleGenerator(base);
    const whole = Math.floor(count / degree);
    if (inner?.kind === "exp") outside.push(exp(inner.argument.times(Rational.of(BigInt(count), BigInt(degree)))));
    else {
      outside.push(base.power(whole));
      inside = inside.multiply(base.power(count - whole * degree));
    }
  }
  return Form.product(outside).multiply(inside.isOne ? inside : generator("root", inside, degree));
}

/** Beyond this degree a root is written with `exp` and `log`. */
const MAX_ROOT_DEGREE = 64n;

/** Any real power; the base must be positive unless the exponent is an integer. */
export function raise(base: Form, exponent: Form): Form {
  if (!exponent.isRational || exponent.scale.denominator > MAX_ROOT_DEGREE) return exp(exponent.multiply(log(base)));
  const { numerator, denominator } = exponent.scale;
  if (base.isRational && denominator === 1n) return Form.rational(base.scale.power(numerator));
  return root(base, Number(denominator)).power(checkedExponent(numerator));
}

function primePowers(value: Rational): [bigint, number][] {
  const below = smallFactors(value.denominator).map(([prime, count]): [bigint, number] => [prime, -count]);
  return [...smallFactors(value.numerator), ...below];
}

interface SignedFactors {
  /** Positive. */
  readonly constant: Rational;
  /** Powers of polynomials that are positive near the origin. */
  readonly positive: [Form, number][];
  /** The overall sign, and the factors whose sign depends on parameters. */
  readonly rest: Form;
}

function factorBySign(unreduced: Form): SignedFactors {
  const { scale, numerator, denominator } = reduce(unreduced);
  const positive: [Form, number][] = [];
  let rest = Form.integer(scale.sign);
  const add = (polynomial: Polynomial, multiplicity: number): void => {
    const monomial = polynomial.monomialContent();
    const symbols = powersOf(monomial).map(([symbol, count]): [Polynomial, number] => [
      Polynomial.symbol(symbol),
      count,
    ]);
    for (const [factor, own] of [...symbols, ...squareFreeFactors(polynomial.over(1n, monomial))]) {
      const sign = signNearOrigin(factor);
      const count = own * multiplicity;
      if (sign) positive.push([Form.of(factor, Rational.of(BigInt(sign))), count]);
      rest = rest.multiply((sign ? Form.integer(sign) : Form.of(factor)).power(count));
    }
  };
  add(numerator, 1);
  for (const { factor, exponent } of denominator) add(factor.polynomial, -exponent);
  return { constant: Rational.of(abs(scale.numerator), scale.denominator), positive, rest };
}

function signNearOrigin(polynomial: Polynomial): number | undefined {
  const form = Form.of(polynomial);
  const [symbol] = polynomial.symbols;
  if (polynomial.terms.length === 1 && (isVariable(symbol) || generatorOf(symbol)?.kind === "exp")) return 1;
  const origin = new Map(form.variables.map((variable) => [variable, Form.ZERO]));
  const value = unless(Singular, () => substitute(form, origin));
  return value?.isNumber ? signOf(value) : undefined;
}
