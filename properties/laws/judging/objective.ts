/** What an `Opt` query optimizes, by the chain. */

import Fraction from "fraction.js";
import { evaluatorOf, momentsOf, unfoldChain } from "../../../oracles/index.js";
import type { Expression, Program, Query } from "../../../src/language/index.js";
import { childrenOf, expressionsOf, hasParameter, isCondition, printExpression } from "../../../src/language/index.js";
import { isConstant, nodesIn, number, statementsOf, wholeNumber } from "../../cases/nodes.js";
import { unlessRefused } from "../../cases/refused.js";
import { parseCase } from "../../cases/subject.js";
import { editProgram } from "../../cases/transforms/edit.js";
import { substitute, withValues } from "../../cases/transforms/values.js";
import { spanOf } from "./moments.js";
import { GENERIC } from "./points.js";
import type { Values } from "./reader.js";
import { APPROXIMATION_SLACK, textsOf } from "./solutions.js";
import type { Span } from "./span.js";
import { ANYTHING } from "./span.js";
import type { Trial } from "./trial.js";

const RANGE_BUDGET = 300;

function objectiveOf(program: Program, prior: Expression, query: Query): Span {
  const moments = momentsOf(program, { prior }, unfoldChain(program, { prior }));
  return "expression" in query ? spanOf(moments.expectation(query.expression, true)) : ANYTHING;
}

/** What is to be optimized, at given values. It throws where they are not admissible. */
export function objectiveAt({ testCase }: Trial, values: Values): Span {
  const { programs, prior, queries } = parseCase(testCase, textsOf(values));
  return objectiveOf(programs[0], prior, queries[0]);
}

/**
 * What the objective cannot leave, so that an optimum that is not reached is bounded too. No value of a real parameter
 * adds a final state to those of its generic values.
 */
export function rangeOfObjective({ testCase, program }: Trial, query: Query, base: Values, parameter: string): Span {
  if (!("expression" in query)) return ANYTHING;
  const { expression } = query;
  if (isCondition(expression, program.variables)) return { lower: new Fraction(0), upper: new Fraction(1) };
  if (hasParameter(expression) || program.parameters.some(({ type }) => type === "nparam")) return ANYTHING;
  const chains = GENERIC.slice(0, 2).map((value) =>
    unlessRefused(() => {
      const { programs, prior } = parseCase(testCase, textsOf(new Map(base).set(parameter, value)));
      return unfoldChain(programs[0], { prior, budget: RANGE_BUDGET });
    }),
  );
  // A run that diverges counts as 0.
  const taken = [new Fraction(0)];
  for (const chain of chains) {
    if (!chain?.exact) return ANYTHING;
    taken.push(...chain.finals.map(({ state }) => evaluatorOf(expression, chain.variables)(state)));
  }
  taken.sort((a, b) => a.compare(b));
  return { lower: taken[0], upper: taken[taken.length - 1] };
}

/** The outermost parts that depend on the parameter and not on the state. */
function sitesIn(node: Expression): Expression[] {
  if (isConstant(node) && node.kind !== "pgf")
    return nodesIn(node).some(({ kind }) => kind === "parameter") ? [node] : [];
  return childrenOf(node).flatMap(sitesIn);
}

const sitesOf = (program: Program) => statementsOf(program).flatMap(expressionsOf).flatMap(sitesIn);

const valueAt = (site: Expression, values: Readonly<Record<string, string>>) =>
  evaluatorOf(substitute(site, values), [])([]);

/**
 * The objective at an irrational point, given a fraction close to it. It may jump where a probability reaches 0 or 1,
 * so a probability that is all but there is put there.
 */
export function objectiveNear({ program, subject }: Trial, query: Query, values: Values): Span {
  const texts = textsOf(values);
  const sites = sitesOf(program);
  const snapped = editProgram(program, {
    expression: (node) => {
      const isNear = (end: number) => valueAt(node, texts).sub(end).abs().lt(APPROXIMATION_SLACK);
      const end = sites.includes(node) ? [0, 1].find(isNear) : undefined;
      return end === undefined ? undefined : number(end);
    },
  });
  const asked = "expression" in query ? { ...query, expression: substitute(query.expression, texts) } : query;
  return objectiveOf(withValues(snapped, texts), substitute(subject.prior, texts), asked);
}

const isPolynomial = (root: Expression) =>
  nodesIn(root).every((node) =>
    node.kind === "binary"
      ? "+-*".includes(node.operator) || ("/^".includes(node.operator) && wholeNumber(node.right))
      : node.kind !== "unary",
  );

/**
 * Where the parameter occurs only in one polynomial, that takes every value between two of its own. So the objective
 * with 0 or 1 in its place is reached, even if only at an irrational value of the parameter.
 */
export function rivalsAtEnds({ subject, program }: Trial, query: Query, parameter: string): [string, Span][] {
  const inputs = [
    subject.prior,
    ...("expression" in query ? [query.expression] : []),
    ...program.functions.map(({ result }) => result),
  ];
  const sites = sitesOf(program);
  const [site] = sites;
  const isAlone =
    site &&
    inputs.flatMap(sitesIn).length === 0 &&
    sites.every((other) => printExpression(other) === printExpression(site));
  if (!isAlone || !isPolynomial(site) || program.functions.length + program.constants.length > 0) return [];
  const taken = ["0", "1/2", "1", "2"].map((value) => valueAt(site, { [parameter]: value }));
  return [0, 1]
    .filter((end) => taken.some((value) => value.lte(end)) && taken.some((value) => value.gte(end)))
    .flatMap((end) => {
      const ended = editProgram(program, { expression: (node) => (sites.includes(node) ? number(end) : undefined) });
      const rival = unlessRefused(() => objectiveOf(ended, subject.prior, query));
      return rival ? [[`the chain where ${printExpression(site)} = ${end}`, rival]] : [];
    });
}
