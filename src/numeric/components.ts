import { charge } from "../algebra/control/meter.js";

const UNSEEN = -1;
const DONE = 2 ** 31 - 1;

/** Vertex `v` has the edges to `targets` from `firstEdges[v]` to before `firstEdges[v + 1]`. */
export interface PackedGraph {
  readonly firstEdges: Int32Array;
  readonly targets: Int32Array;
}

/** The components lie side by side in `order`, each up to its entry in `ends`, and before all that it leads to. */
export interface Components {
  readonly order: Int32Array;
  readonly ends: Int32Array;
}

/**
 * `componentsOf` for large graphs whose vertices are numbered, from the vertices up to `lastRoot`. Those are taken from the
 * last one down: where most edges lead forward, the order then stays near that of the numbers, and so within the caches.
 */
export function packedComponents({ firstEdges, targets }: PackedGraph, count: number, lastRoot: number): Components {
  const position = new Int32Array(count).fill(UNSEEN);
  const [low, followed, stack, path, order, ends] = Array.from({ length: 6 }, () => new Int32Array(count));
  let [stacked, depth, free, freeEnds] = [0, 0, count, count];
  const enter = (vertex: number): void => {
    position[vertex] = low[depth] = stacked;
    followed[depth] = firstEdges[vertex];
    stack[stacked++] = path[depth++] = vertex;
  };
  for (let root = lastRoot; root >= 0; ) {
    if (depth === 0) {
      if (position[root] === UNSEEN) enter(root);
      else root--;
      continue;
    }
    const top = depth - 1;
    const vertex = path[top];
    if (followed[top] < firstEdges[vertex + 1]) {
      const next = targets[followed[top]++];
      if (position[next] === UNSEEN) enter(next);
      else if (position[next] < low[top]) low[top] = position[next];
      continue;
    }
    depth--;
    if (low[top] < position[vertex]) {
      low[top - 1] = Math.min(low[top - 1], low[top]);
      continue;
    }
    ends[--freeEnds] = free;
    while (stacked > low[top]) {
      order[--free] = stack[--stacked];
      position[order[free]] = DONE;
    }
  }
  for (let index = freeEnds; index < count; index++) ends[index] -= free;
  return { order: order.subarray(free), ends: ends.subarray(freeEnds) };
}

export function numberedComponents(lists: readonly (readonly number[])[]): Components {
  const firstEdges = new Int32Array(lists.length + 1);
  for (const [vertex, { length }] of lists.entries()) firstEdges[vertex + 1] = firstEdges[vertex] + length;
  const targets = new Int32Array(firstEdges[lists.length]);
  for (const [vertex, list] of lists.entries()) targets.set(list, firstEdges[vertex]);
  const components = packedComponents({ firstEdges, targets }, lists.length, 0);
  charge(4 * components.order.length);
  return components;
}
