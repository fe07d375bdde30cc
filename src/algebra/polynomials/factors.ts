/** The factors and remainders that elimination needs. Nothing here promises irreducible factors. */
import { divideExactly } from "./division.js";
import { polynomialGcd, squareFreeFactors } from "./gcd.js";
import { monomialOf, powersOf } from "./monomial.js";
import { Polynomial } from "./polynomial.js";

/** The coefficient of the highest power of the symbol, and what is left without that term. */
export function leadingIn(polynomial: Polynomial, symbol: number): [leading: Polynomial, tail: Polynomial] {
  const [degree, leading] = polynomial.coefficientsIn(symbol).pop() as [number, Polynomial];
  return [leading, polynomial.subtract(leading.times(1n, monomialOf(symbol, degree)))];
}

/** The remainder of the dividend times a power of the divisor's leading coefficient, without its content. */
export function pseudoRemainder(dividend: Polynomial, divisor: Polynomial, symbol: number): Polynomial {
  const degree = divisor.degreeIn(symbol);
  const [leading, tail] = leadingIn(divisor, symbol);
  let rest = dividend;
  for (let own = rest.degreeIn(symbol); !rest.isZero && own >= degree; own = rest.degreeIn(symbol)) {
    const [top, lower] = leadingIn(rest, symbol);
    rest = lower.multiply(leading).subtract(top.multiply(tail).times(1n, monomialOf(symbol, own - degree)));
  }
  return rest.primitive();
}

/** For polynomials in one symbol. Unlike `polynomialGcd`, it always answers. */
export function univariateGcd(left: Polynomial, right: Polynomial, symbol: number): Polynomial {
  let [previous, current] = [left, right];
  for (;;) {
    const common = polynomialGcd(previous, current);
    if (common) return common;
    [previous, current] = [current, pseudoRemainder(previous, current, symbol)];
  }
}

export const quotientOf = (dividend: Polynomial, divisor: Polynomial): Polynomial =>
  divideExactly(dividend, divisor) as Polynomial;

/** Likelihoods hold high powers of `p` and `1 - p`, which are far cheaper to divide out than to find by a gcd. */
function withoutPlainFactors(polynomial: Polynomial): { plain: Polynomial[]; rest: Polynomial } {
  const monomial = polynomial.monomialContent();
  const plain = powersOf(monomial).map(([symbol]) => Polynomial.symbol(symbol));
  let rest = polynomial.over(polynomial.content(), monomial);
  for (const symbol of rest.symbols) {
    const complement = Polynomial.ONE.subtract(Polynomial.symbol(symbol));
    const before = rest;
    for (let next = divideExactly(rest, complement); next; next = divideExactly(rest, complement)) rest = next;
    if (rest !== before) plain.push(complement);
  }
  return { plain, rest };
}

/** The polynomial with the same roots, all simple. It must have one symbol. */
export function squareFreePart(polynomial: Polynomial, symbol: number): Polynomial {
  if (polynomial.degreeIn(symbol) <= 1) return polynomial;
  const { plain, rest } = withoutPlainFactors(polynomial);
  const simple = quotientOf(rest, univariateGcd(rest, rest.derivative(symbol), symbol));
  return plain.reduce((product, factor) => product.multiply(factor), simple);
}

/** Primitive polynomials, none constant, whose zeros together are those of `polynomial`, which is not 0. */
export function factorsOf(polynomial: Polynomial): Polynomial[] {
  const { plain, rest } = withoutPlainFactors(polynomial);
  return [...plain, ...splitByContent(rest).flatMap((part) => squareFreeFactors(part).map(([factor]) => factor))];
}

/** Separates the factors that lack one of the symbols. */
function splitByContent(polynomial: Polynomial): Polynomial[] {
  for (const symbol of polynomial.symbols.length > 1 ? polynomial.symbols : []) {
    let content = Polynomial.ZERO;
    for (const [, coefficient] of polynomial.coefficientsIn(symbol)) {
      content = polynomialGcd(content, coefficient) ?? Polynomial.ONE;
      if (content.isConstant) break;
    }
    if (!content.isConstant) return [content, quotientOf(polynomial, content)].flatMap(splitByContent);
  }
  return [polynomial];
}
