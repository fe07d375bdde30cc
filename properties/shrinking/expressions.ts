/** Candidates with simpler expressions, priors and queries. */
import { evaluatorOf } from "../../oracles/index.js";
import { childrenOf, type Expression, hasDraw, printExpression } from "../../src/language/index.js";
import { binary, draw, isConstant, nodesIn, nodesOf, number, ratio, variable, wholeNumber } from "../cases/nodes.js";
import { unlessRefused } from "../cases/refused.js";
import type { Subject } from "../cases/subject.js";
import { editSubject } from "../cases/transforms/edit.js";
import { alike } from "./alike.js";
import { simplerShorthands } from "./shorthands.js";
import { simpleSeries } from "./statements.js";

const HALF = ratio(1, 2);

/** The roots of the priors and of all queries. */
export function inputsOf({ programs, prior, otherPrior, queries }: Subject): Expression[] {
  const asked = [...programs.flatMap((program) => program.queries), ...queries];
  const queried = asked.flatMap((query) => ("expression" in query ? [query.expression] : []));
  return [prior, ...(otherPrior ? [otherPrior] : []), ...queried];
}

export function allNodes(subject: Subject): Expression[] {
  return [...subject.programs.flatMap(nodesOf), ...inputsOf(subject).flatMap((root) => nodesIn(root))];
}

/** From 0 upwards, in steps that halve the distance, so that a threshold is found by bisection. */
function lower(value: bigint): bigint[] {
  const values = [0n, 1n, 2n, 3n];
  for (let gap = value / 2n; gap > 0n; gap /= gap > 64n ? 8n : 2n) values.push(value - gap);
  return [...new Set(values)].filter((smaller) => smaller < value);
}

function folded(node: Expression): Expression[] {
  const value = unlessRefused(() => evaluatorOf(node, [])([]));
  return !value || value.s < 0n ? [] : [value.d === 1n ? number(value.n) : ratio(value.n, value.d)];
}

function replacements(node: Expression, names: readonly string[]): Expression[] {
  const value = wholeNumber(node);
  if (value !== undefined) return lower(value).map(number);
  const simple = [number(0), number(1)];
  if (node.kind === "variable") return [...simple, ...names.slice(0, names.indexOf(node.name)).map(variable)];
  if (isConstant(node))
    return [...simple, HALF, ratio(1, 3), ...folded(node), ...childrenOf(node), ...simplerShorthands(node)];
  const draws = hasDraw(node) ? [number(2), draw("bernoulli", HALF), draw("geometric", HALF)] : [];
  const parts = node.kind === "pgf" ? [] : childrenOf(node);
  const equation = node.kind === "binary" && /[<>!]/.test(node.operator) ? [binary(node.left, "=", node.right)] : [];
  const tests = node.kind === "binary" ? names.map((name) => binary(variable(name), "=", number(0))) : [];
  return [
    ...simple,
    ...parts,
    HALF,
    ...draws,
    ...names.map(variable),
    ...equation,
    ...tests,
    ...simplerDraws(node),
    ...simplerShorthands(node),
  ];
}

function simplerDraws(node: Expression): Expression[] {
  if (node.kind === "pgf") return simpleSeries(node.formal).map((series) => ({ ...node, series }));
  if (node.kind === "call") return node.bindings.length > 0 ? [{ ...node, bindings: node.bindings.slice(0, -1) }] : [];
  if (node.kind !== "categorical") return [];
  const even = node.outcomes.map((outcome) => ({ ...outcome, probability: HALF }));
  return even.slice(1).map((second) => ({ ...node, outcomes: [even[0], second] }));
}

export function* simplerExpressions(subject: Subject): Iterable<Subject> {
  const names = subject.programs[0].variables.map(({ name }) => name);
  for (const prior of names.flatMap(simpleSeries)) yield { ...subject, prior };
  for (const group of alike(allNodes(subject), (node) => printExpression(node))) {
    for (const replacement of replacements(group[0], names)) {
      yield editSubject(subject, { expression: (node) => (group.includes(node) ? replacement : undefined) });
    }
  }
}
