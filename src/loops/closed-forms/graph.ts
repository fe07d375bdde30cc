import type { Form } from "../../algebra/forms/form.js";
import type { State } from "../../semantics/pieces/state.js";

/** A control state at the start of the loop's body, or one of the ways out of the loop. */
export interface LoopNode {
  readonly kind: "control" | "exit" | "violation";
  readonly state: State;
  /** The folded variables that stand for `value + period * k`, with their periods. */
  readonly periods: ReadonlyMap<number, number>;
  edges: Edge[];
}

/** The flow into `to` is the flow through the source, with `resets` marginalized, times the weight. */
export interface Edge {
  readonly to: LoopNode;
  readonly weight: Form;
  readonly resets: readonly number[];
  /** Present if the edge lowers the level variable by one period: where it leads from the lowest level. */
  readonly landing?: LoopNode;
}

export interface LoopGraph {
  /** Its edges carry the loop's input. */
  readonly source: LoopNode;
  readonly nodes: LoopNode[];
  /** The folded variable that can fall, if there is one. */
  readonly level?: { readonly slot: number; readonly period: number; readonly name: string };
  /** Whether one iteration can diverge by itself. */
  readonly bodyDiverges: boolean;
}

export const targetsOf = ({ to, landing }: Edge): LoopNode[] => (landing ? [to, landing] : [to]);

/** The nodes from which the loop can be left. From any other, the run diverges. */
export function escapingNodes(nodes: readonly LoopNode[]): Set<LoopNode> {
  const predecessors = new Map<LoopNode, LoopNode[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const target of node.edges.flatMap(targetsOf)) predecessors.get(target)?.push(node);
  const escaping = new Set(nodes.filter((node) => node.kind !== "control"));
  for (const node of escaping) for (const predecessor of predecessors.get(node) ?? []) escaping.add(predecessor);
  return escaping;
}
