/** Reads what PSI prints with --lisp. */

import { enclosed, isZero } from "../shared/answers.js";

export type Term = string | Term[];

export function parseLisp(text: string): Term {
  const open: Term[][] = [[]];
  for (const token of text.match(/[()]|[^\s()]+/g) ?? []) {
    if (token === "(") open.push([]);
    else {
      const term = token === ")" ? (open.pop() ?? []) : token;
      open.at(-1)?.push(term);
    }
  }
  return open[0][0];
}

/** What PSI should never answer for a program without parameters, such as a free variable. */
export class NoNumber extends Error {}

/** Whether PSI has left a sum, an integral or a limit in it. */
export function isOpen(term: Term): boolean {
  return typeof term === "string" ? ["sum", "integrate", "limit"].includes(term) : term.some(isOpen);
}

/** As an expression of the protocol. PSI leaves tests of closed terms, such as `[e^2 ≠ 0]`, to its reader. */
export function numberOf(term: Term): string {
  if (typeof term === "string") {
    if (term === "e") return "exp(1)";
    if (/^-?\d+$/.test(term)) return term.startsWith("-") ? `(${term})` : term;
    throw new NoNumber(`the name \`${term}\``);
  }
  const [head, ...operands] = term;
  if (head === "ite") return numberOf(holds(operands[0]) ? operands[1] : operands[2]);
  // In PSI, a test that fails cancels whatever it multiplies, even a division by 0.
  if (head === "*" && operands.some((factor) => factor[0] === "ite" && numberOf(factor) === "0")) return "0";
  if (head === "^" && operands[0] === "e") return `exp(${numberOf(operands[1])})`;
  if (head === "log") return `log(${numberOf(operands[0])})`;
  if (/^[+*/^]$/.test(String(head))) return `(${operands.map(numberOf).join(` ${head} `)})`;
  throw new NoNumber(`the operator \`${head}\``);
}

function holds(test: Term): boolean {
  const [head, left, right] = test;
  if (head === "not") return !holds(left);
  const difference = `${numberOf(left)} - ${numberOf(right)}`;
  return isZero(difference) ? head !== "<" : head !== "=" && enclosed(difference).upper.lt(0);
}
