/** A quantity as a polynomial in the counters, whose coefficients are expressions in the other variables. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { smallExponentOf } from "../../flow/numbers.js";
import { binary, number } from "../../language/build.js";
import type { Expression } from "../../language/tree.js";
import { namesIn } from "../../loops/ranking/slice.js";

/** An exponent for each counter. */
export type Powers = readonly number[];

export interface Term {
  readonly powers: Powers;
  readonly coefficient: Expression;
}

const MAX_TERMS = 64;

/** The parts whose variables cannot be counters. */
export function opaquePartsOf(node: Expression): Expression[] {
  if (node.kind === "variable") return [];
  if (node.kind === "unary" && node.operator === "-") return opaquePartsOf(node.operand);
  if (node.kind !== "binary") return [node];
  const { operator, left, right } = node;
  if ("+-*".includes(operator)) return [...opaquePartsOf(left), ...opaquePartsOf(right)];
  if (operator === "/") return [...opaquePartsOf(left), right];
  return operator === "^" && smallExponentOf(right) ? opaquePartsOf(left) : [node];
}

/** No counter may stand in an opaque part. */
export function termsOf(root: Expression, counters: readonly string[]): Term[] {
  const negated = ({ powers, coefficient }: Term): Term => ({
    powers,
    coefficient: binary(number(0n), "-", coefficient),
  });
  const expand = (node: Expression): Term[] => {
    if (!namesIn(node).some((name) => counters.includes(name)))
      return [{ powers: counters.map(() => 0), coefficient: node }];
    if (node.kind === "variable")
      return [{ powers: counters.map((name) => Number(name === node.name)), coefficient: number(1n) }];
    if (node.kind === "unary") return expand(node.operand).map(negated);
    if (node.kind !== "binary") throw new Error("a counter stands in an opaque part");
    const left = expand(node.left);
    switch (node.operator) {
      case "+":
        return [...left, ...expand(node.right)];
      case "-":
        return [...left, ...expand(node.right).map(negated)];
      case "*":
        return productOf(left, expand(node.right));
      case "/":
        return left.map(({ powers, coefficient }) => ({ powers, coefficient: { ...node, left: coefficient } }));
      default:
        return Array.from({ length: smallExponentOf(node.right) as number }, () => left).reduce(productOf);
    }
  };
  return expand(root);
}

function productOf(left: Term[], right: Term[]): Term[] {
  if (left.length * right.length > MAX_TERMS) throw new NoClosedForm("the query has too many terms");
  return left.flatMap((first) =>
    right.map((second) => ({
      powers: first.powers.map((power, index) => power + second.powers[index]),
      coefficient: binary(first.coefficient, "*", second.coefficient),
    })),
  );
}
