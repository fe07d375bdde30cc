/** Candidates with shorter lists, fewer rounds, and plain spellings. */
import { type Block, type Expression, type List, roundOf, type Statement } from "../../src/language/index.js";
import { assign, observe } from "../cases/nodes.js";
import type { Subject } from "../cases/subject.js";

/** The first half, the second half, and the list without its first or last element. */
function shorter<Item>(items: readonly Item[], least: number): Item[][] {
  const middle = items.length >> 1;
  const parts = [items.slice(0, middle), items.slice(middle), items.slice(1), items.slice(0, -1)];
  return parts.filter(({ length }) => length >= least && length < items.length);
}

export function withoutShorthand(statement: Statement): Block[] {
  if (statement.kind === "assign" && statement.tilde) return [[assign(statement.target, statement.value)]];
  if (statement.kind === "observe" && statement.tilde) return [[observe(statement.condition)]];
  if (statement.kind !== "for") return [];
  const { values } = statement;
  if ("first" in values) return [values.first, values.last].map((value) => roundOf(statement, value));
  return [
    ...values.elements.slice(0, 4).map((value) => roundOf(statement, value)),
    ...shorter(values.elements, 1).map((elements) => [{ ...statement, values: { elements } }]),
  ];
}

export function simplerShorthands(node: Expression): Expression[] {
  if (node.kind === "extremum") return shorter(node.operands, 2).map((operands) => ({ ...node, operands }));
  if (node.kind !== "element") return [];
  const { elements } = node.list;
  return [
    ...elements.slice(0, 4),
    ...[elements, ...shorter(elements, 1)].map((kept): Expression => ({ ...node, list: { elements: kept } })),
  ];
}

export function* shorterLists(subject: Subject): Iterable<Subject> {
  for (const { name, elements } of subject.programs[0].lists ?? []) {
    for (const kept of shorter(elements, 1)) {
      const change = (list: List): List => (list.name === name ? { name, elements: kept } : list);
      yield { ...subject, programs: subject.programs.map((own) => ({ ...own, lists: own.lists?.map(change) })) };
    }
  }
}
