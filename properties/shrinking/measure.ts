/** A well-founded order on cases, so that shrinking ends. */

import type { Expression } from "../../src/language/index.js";
import { nodesIn, statementsOf, unranged } from "../cases/nodes.js";
import { PLAINEST_FIRST } from "../cases/operands.js";
import type { Subject } from "../cases/subject.js";
import { canonicalName, usedNames } from "./declarations.js";
import { allNodes } from "./expressions.js";

/** Compared from the left. */
export type Measure = readonly (number | bigint)[];

function weightOf(node: Expression): number {
  switch (node.kind) {
    case "number":
      return node.denominator === 1n ? 2 : 9;
    case "variable":
      return 3;
    case "parameter":
    case "constant":
    case "length":
      return 8;
    case "element":
      // A list that is written out counts through its elements, and is the plainer one.
      return 4 + (node.list.name === undefined ? 0 : 12 * node.list.elements.length);
    case "binary":
      return node.operator === "=" ? 2 : 3;
    case "draw":
      return 3 + PLAINEST_FIRST.indexOf(node.distribution);
    case "pgf":
      return 12 + nodesIn(node.series).length;
    case "call":
      return 12;
    default:
      return 4;
  }
}

const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

export function measureOf(subject: Subject): Measure {
  const { programs, queries, settings } = subject;
  const [first] = programs;
  const statements = programs.flatMap(statementsOf);
  const nodes = allNodes(subject);
  const names = first.variables.map(({ name }) => name);
  const scopes = programs.flatMap((program) => [program, ...program.functions]);
  const mentions = nodes.map((node) => (node.kind === "variable" ? names.indexOf(node.name) : 0));
  const misnamed = usedNames(subject).filter((name, index) => name !== canonicalName(index) || name !== names[index]);
  return [
    Number(subject.keepsTrees === true),
    statements.filter(({ kind }) => kind !== "skip").length,
    total(statements.map((s) => (s.kind !== "while" ? 0 : s.invariant ? 2 : 1))),
    queries.length + 2 * first.queries.length,
    total(programs.flatMap(({ lists = [] }) => lists.map(({ elements }) => elements.length))),
    total(nodes.map(weightOf)) + statements.length + statements.filter((s) => "tilde" in s).length,
    total(scopes.map((scope) => scope.variables.length)) + scopes.length + first.constants.length,
    first.parameters.length + names.length - unranged(first).length,
    nodes.reduce((sum, node) => (node.kind === "number" ? sum + node.numerator : sum), 0n),
    total(Object.values(settings).flatMap((text: string = "") => [...text].map((letter) => letter.charCodeAt(0)))),
    misnamed.length,
    total(mentions.map((index) => Math.max(0, index))),
  ];
}

export function isSmaller(a: Measure, b: Measure): boolean {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index >= 0 && a[index] < b[index];
}
