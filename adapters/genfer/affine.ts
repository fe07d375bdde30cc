/** Genfer's arithmetic: sums of multiples of variables. */

import Fraction from "fraction.js";
import type { Expression } from "../../src/language/index.js";
import { unsupported } from "../shared/adapter.js";
import { constantOf, isTest } from "../shared/expressions.js";

export interface Affine {
  /** No factor is 0. */
  readonly factors: ReadonlyMap<string, Fraction>;
  readonly offset: Fraction;
}

const ZERO = new Fraction(0);

export function scaled({ factors, offset }: Affine, by: Fraction | number): Affine {
  const products = [...factors].map(([name, factor]) => [name, factor.mul(by)] as const);
  return { factors: new Map(products.filter(([, factor]) => !factor.equals(0))), offset: offset.mul(by) };
}

export function added(a: Affine, b: Affine): Affine {
  const factors = new Map(a.factors);
  for (const [name, factor] of b.factors) factors.set(name, factor.add(factors.get(name) ?? 0));
  return scaled({ factors, offset: a.offset.add(b.offset) }, 1);
}

/** `variableFor` gives a variable that is 1 where a condition holds, and else 0. */
export function affineOf(node: Expression, variableFor: (condition: Expression) => string): Affine {
  const single = (name: string) => ({ factors: new Map([[name, new Fraction(1)]]), offset: ZERO });
  const constant = constantOf(node);
  if (constant) return { factors: new Map(), offset: constant };
  if (node.kind === "variable") return single(node.name);
  if (isTest(node)) return single(variableFor(node));
  if (node.kind === "unary" && node.operator === "indicator") return single(variableFor(node.operand));
  if (node.kind === "unary" && node.operator === "-") return scaled(affineOf(node.operand, variableFor), -1);
  if (node.kind === "binary") {
    const [a, b] = [node.left, node.right].map((side) => affineOf(side, variableFor));
    if (node.operator === "+" || node.operator === "-") return added(a, scaled(b, node.operator === "+" ? 1 : -1));
    if (node.operator === "*" && a.factors.size === 0) return scaled(b, a.offset);
    if (node.operator === "*" && b.factors.size === 0) return scaled(a, b.offset);
    if (node.operator === "/" && b.factors.size === 0 && !b.offset.equals(0)) return scaled(a, b.offset.inverse());
  }
  return unsupported("Genfer has no nonlinear operations");
}

/** Two sums with natural factors and offsets, whose difference is a positive multiple of this one. */
export function sidesOf(difference: Affine): Affine[] {
  const denominators = [...difference.factors.values(), difference.offset].map(({ d }) => new Fraction(d));
  const whole = scaled(
    difference,
    denominators.reduce((a, b) => a.lcm(b)),
  );
  return [whole, scaled(whole, -1)].map(({ factors, offset }) => ({
    factors: new Map([...factors].filter(([, factor]) => factor.gt(0))),
    offset: offset.gt(0) ? offset : ZERO,
  }));
}

/** The statements that store it, cut off at 0. */
export function assignment(target: string, { factors, offset }: Affine): string[] {
  if ([...factors.values()].some((factor) => factor.lt(0))) unsupported("Genfer subtracts only constants");
  if ([...factors.values(), offset].some(({ d }) => d !== 1n)) unsupported("Genfer has only natural factors");
  // The target's own term comes first, while it has its old value.
  const terms = [...factors]
    .toSorted(([a], [b]) => Number(b === target) - Number(a === target))
    .map(([name, factor]) => (factor.equals(1) ? name : `${factor} * ${name}`));
  const keeps = terms[0] === target && (terms.length > 1 || !offset.equals(0));
  const parts = terms.slice(keeps ? 1 : 0);
  if (offset.gt(0)) parts.push(parts.length > 0 ? `${parts.pop()} + ${offset}` : `${offset}`);
  if (parts.length === 0 && !keeps) return [`${target} := 0;`];
  const sums = parts.map((part, index) => `${target} ${keeps || index > 0 ? "+=" : ":="} ${part};`);
  return offset.lt(0) ? [...sums, `${target} -= ${offset.neg()};`] : sums;
}
