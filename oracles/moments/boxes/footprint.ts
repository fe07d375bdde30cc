/** What can be read off the text of a statement. */
import type { Block, Expression, Statement } from "../../../src/language/written-tree.js";
import { blocksOf, childrenOf, expressionsOf } from "../../../src/language/written-walk.js";

/** All but `assigned` include the functions that are called. */
export interface Footprint {
  readonly assigned: readonly string[];
  readonly observes: boolean;
  readonly aborts: boolean;
  readonly repeats: boolean;
}

const footprints = new WeakMap<Statement | Expression, Footprint>();

const partsOf = (expression: Expression): readonly Expression[] =>
  expression.kind === "constant" || expression.kind === "pgf" ? [] : childrenOf(expression);

/** An expression and its parts, without those of constants, generating functions and callees. */
export function nodesOf(expression: Expression, nodes: Expression[] = []): Expression[] {
  nodes.push(expression);
  for (const part of partsOf(expression)) nodesOf(part, nodes);
  return nodes;
}

export const namesOf = (expression: Expression): string[] =>
  nodesOf(expression).flatMap((node) => (node.kind === "variable" ? [node.name] : []));

export const statementsOf = (block: Block): Statement[] =>
  block.flatMap((statement) => [statement, ...blocksOf(statement).flatMap(statementsOf)]);

function combined(parts: readonly Footprint[], own?: Statement): Footprint {
  return {
    assigned: own?.kind === "assign" ? [own.target] : own ? [...new Set(parts.flatMap((part) => part.assigned))] : [],
    observes: own?.kind === "observe" || parts.some((part) => part.observes),
    aborts: own?.kind === "abort" || parts.some((part) => part.aborts),
    repeats: own?.kind === "while" || own?.kind === "loop" || own?.kind === "for" || parts.some((part) => part.repeats),
  };
}

const NOTHING = combined([]);

export function footprintOfExpression(expression: Expression): Footprint {
  const calls = nodesOf(expression).filter((node) => node.kind === "call");
  if (calls.length === 0) return NOTHING;
  const footprint =
    footprints.get(expression) ??
    combined(calls.flatMap(({ callee }) => [...callee.body.map(footprintOf), footprintOfExpression(callee.result)]));
  footprints.set(expression, footprint);
  return footprint;
}

export function footprintOf(statement: Statement): Footprint {
  const known = footprints.get(statement);
  if (known) return known;
  const inner = blocksOf(statement).flatMap((block) => block.map(footprintOf));
  const footprint = combined([...expressionsOf(statement).map(footprintOfExpression), ...inner], statement);
  footprints.set(statement, footprint);
  return footprint;
}

/** The `seeds`, and the variables that decide what the block makes of them. */
export function influencesOn(seeds: readonly string[], block: Block): Set<string> {
  const names = new Set(seeds);
  const statements = statementsOf(block).reverse();
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    for (const statement of statements) {
      if (!footprintOf(statement).assigned.includes(name)) continue;
      for (const read of expressionsOf(statement).flatMap(namesOf)) names.add(read);
    }
  }
  return names;
}
