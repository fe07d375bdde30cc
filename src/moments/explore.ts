/** Chooses the vertices to expand. Nothing here bears on whether a bound holds, only on how tight it is. */

import { tryWithShare } from "../algebra/control/meter.js";
import { DOUBLES } from "../numeric/arithmetic.js";
import { Heap } from "../numeric/heap.js";
import type { Edge, StateGraph, Vertex } from "./system/graph.js";
import { MASS } from "./system/system.js";

/** Expands in the order of discovery. True if that closes the graph with this share of the work. */
export function close(graph: StateGraph, share: number): boolean {
  const expandAll = (): boolean => {
    for (const vertex of graph.vertices) {
      if (vertex.isFrontier && !vertex.isStuck && !graph.hasSeries) graph.expand(vertex);
      if (vertex.isFrontier) return false;
    }
    return true;
  };
  return tryWithShare(share, expandAll) ?? false;
}

/**
 * Expands the vertices that matter at least `threshold`, those that matter most first, until the graph has this size.
 * `mattering` has the frontier. `dampingOf` says how much less a unit of mass matters at a vertex, if that is known.
 */
export function grow(
  graph: StateGraph,
  mattering: ReadonlyMap<Vertex, number>,
  dampingOf: (vertex: Vertex) => number | undefined,
  threshold: number,
  size: number,
): void {
  const waiting = new Heap<Vertex>();
  const known = new Map<Vertex, { priority: number; damping: number }>();
  const offer = (vertex: Vertex, priority: number, damping: number): void => {
    const entry = known.get(vertex) ?? { priority: 0, damping };
    known.set(vertex, entry);
    entry.priority += priority;
    if (entry.priority >= threshold) waiting.push(vertex, entry.priority);
  };
  for (const [vertex, priority] of mattering) offer(vertex, priority, dampingOf(vertex) ?? Number.NaN);
  for (let vertex = waiting.pop(); vertex && graph.size < size; vertex = waiting.pop()) {
    if (!vertex.isFrontier || vertex.isStuck) continue;
    const { priority, damping } = known.get(vertex) ?? { priority: 0, damping: 1 };
    const edges = graph.expand(vertex);
    const shares = sharesOf(vertex, edges, graph);
    edges.forEach(({ to }, index) => {
      if (!to.isFrontier) return;
      const own = known.get(to)?.damping ?? dampingOf(to) ?? damping;
      offer(to, priority * shares[index] * (own / damping || Math.min(own, 1) || Number(own !== 0)), own);
    });
  }
}

/** The part of the vertex's mass that takes each edge. The weight of an edge to the rest of a series does not tell. */
function sharesOf(vertex: Vertex, edges: readonly Edge[], graph: StateGraph): number[] {
  const masses = edges.map(({ to, weight, passage }) =>
    to.start || to.portion > 0
      ? graph.massOf(to)
      : passage.rowOf(MASS).reduce((sum, [, mass]) => sum + DOUBLES.of(mass).high * DOUBLES.of(weight).high, 0),
  );
  const whole = vertex.start || vertex.portion > 0 ? graph.massOf(vertex) : 1;
  return masses.map((mass) => mass / whole);
}
