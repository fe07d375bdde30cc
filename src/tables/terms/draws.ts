/** From the draws of an inlined program to families and their operands. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { toSafeInteger } from "../../flow/evaluate.js";
import { harmlessUnless } from "../../flow/inline.js";
import { Laws } from "../../flow/laws.js";
import { literalOf } from "../../flow/numbers.js";
import { binary, indicator, not, number } from "../../language/build.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import { hasDraw } from "../../language/walk.js";
import { namesIn } from "../../loops/ranking/slice.js";
import type { RunContext } from "../../semantics/run/context.js";
import { combine, drawOf, type Formula, ONE, operate } from "../formulas/formula.js";
import { growthOf } from "../formulas/growth.js";
import { categoricalOf, listedFrom, sumsOf } from "../laws/compound.js";
import { FAMILIES, type Family } from "../laws/families.js";
import { boundedBy, type Growth, growthOfProduct, growthOfSum, UNKNOWN_GROWTH } from "../numbers/growth.js";
import { formulaOf } from "./expressions.js";
import type { Pass } from "./pass.js";
import { tabulated } from "./tabulation.js";
import { axisOf, keeping, START, type Term, valueIn, withValue } from "./term.js";

type OperandSource = (term: Term) => Formula;

interface Source {
  readonly family: Family;
  readonly operands: readonly OperandSource[];
}

const plain =
  (node: Expression): OperandSource =>
  (term) =>
    formulaOf(node, term);

const asCount =
  (node: Expression): OperandSource =>
  (term) =>
    operate({ kind: "store", at: node.at }, [formulaOf(node, term)]);

const once: OperandSource = () => ONE;

const productOf =
  (left: OperandSource, right: OperandSource): OperandSource =>
  (term) =>
    combine(left(term), "*", right(term));

export class Draws {
  private readonly sources = new Map<Expression, Source>();
  private exact: Laws | undefined;

  constructor(
    private readonly pass: Pass,
    private readonly context: RunContext,
  ) {}

  /** The draw is not made yet, but those in its operands are. Helper variables may be left behind. */
  into(start: Term, target: string, node: Expression, isLive: (name: string) => boolean): Term {
    const source = this.sources.get(node) ?? this.sourceOf(node);
    this.sources.set(node, source);
    const names = source.operands.map((_, index) => `the operand ${index}`);
    const held = names.reduce((term, name, index) => withValue(term, name, source.operands[index](start)), start);
    const cleared = keeping(held, (name) => names.includes(name) || (name !== target && isLive(name)));
    const term = names.reduce((own, name) => tabulated(own, name, this.pass), cleared);
    const operands = names.map((name) => valueIn(term, name));
    return withValue(term, target, drawOf(this.pass.newSymbol(), source.family, operands, node.at));
  }

  private sourceOf(node: Expression): Source {
    if (node.kind === "draw") return named(node, undefined) as Source;
    if (node.kind === "categorical") {
      const values = node.outcomes.map(({ value }) => toSafeInteger(literalOf(value) as bigint));
      return { family: categoricalOf(values), operands: node.outcomes.map(({ probability }) => plain(probability)) };
    }
    const [summand, count] = node.kind === "iid" ? [node.summand, asCount(node.count)] : [node, once];
    const whereDrawn = (operand: Expression): Expression =>
      node.kind === "iid" ? orOneUnless(node.count, operand) : operand;
    const closed =
      summand.kind === "draw" ? named({ ...summand, operands: summand.operands.map(whereDrawn) }, count) : undefined;
    if (closed) return closed;
    if (!hasDraw(summand))
      return { family: FAMILIES.binomial, operands: [productOf(plain(whereDrawn(summand)), count), once] };
    if (namesIn(summand).length > 0) throw new NoClosedForm("a summand of iid has no table");
    this.exact ??= new Laws(this.context);
    const single = listedFrom(
      this.exact.of(summand, () => 0),
      this.pass.tail,
    );
    const { last } = single.row.support;
    const growth = last < Infinity ? boundedBy(last) : growthOfSummand(summand);
    return { family: sumsOf(`sum ${this.sources.size}`, single, growth), operands: [count] };
  }
}

/** With a count of 0 nothing is drawn, so an operand may be invalid there. 1 is valid for every family that sums up. */
function orOneUnless(count: Expression, operand: Expression): Expression {
  const value = namesIn(operand).length === 0 ? formulaOf(operand, START) : undefined;
  if (value?.kind === "constant" && value.value.sign > 0 && value.value.compare(Rational.ONE) <= 0) return operand;
  const isDrawn = binary(count, ">", number(0n));
  return binary(binary(indicator(isDrawn), "*", harmlessUnless(isDrawn, operand)), "+", indicator(not(isDrawn)));
}

/** The draw or, with `times`, the sum of that many such draws, if that is of a named family too. */
function named(node: ExpressionOf<"draw">, times: OperandSource | undefined): Source | undefined {
  const [first, second] = node.operands.map(plain);
  const repeated = (operand: OperandSource): OperandSource => (times ? productOf(operand, times) : operand);
  switch (node.distribution) {
    case "bernoulli":
      return times
        ? { family: FAMILIES.binomial, operands: [times, first] }
        : { family: FAMILIES.bernoulli, operands: [first] };
    case "geometric":
      return { family: FAMILIES.negbinomial, operands: [times ?? once, first] };
    case "binomial":
    case "negbinomial":
      return { family: FAMILIES[node.distribution], operands: [repeated(asCount(node.operands[0])), second] };
    case "poisson":
      return { family: FAMILIES.poisson, operands: [repeated(first)] };
    case "logdist":
      return times ? undefined : { family: FAMILIES.logdist, operands: [first] };
    case "unif":
      // Inlining has moved its lower end to 0.
      return times ? undefined : { family: FAMILIES.unif, operands: [second] };
  }
}

/** It is a sum or product of draws, and reads no variable. */
function growthOfSummand(node: Expression): Growth {
  const of = (formula: Formula): Growth => growthOf(formula, (symbol) => axisOf(START, symbol));
  if (!hasDraw(node)) return of(formulaOf(node, START));
  if (node.kind === "binary")
    return (node.operator === "+" ? growthOfSum : growthOfProduct)(
      growthOfSummand(node.left),
      growthOfSummand(node.right),
    );
  if (node.kind === "categorical") return node.outcomes.map(({ value }) => growthOfSummand(value)).reduce(growthOfSum);
  if (node.kind !== "draw") return UNKNOWN_GROWTH;
  const { family, operands } = named(node, undefined) as Source;
  return of(
    drawOf(
      0,
      family,
      operands.map((operand) => operand(START)),
      node.at,
    ),
  );
}
