import { charge } from "../algebra/control/meter.js";

const UNSEEN = -1;
const DONE = 2 ** 31 - 1;

/**
 * `componentsOf` for large graphs whose vertices are numbered, from vertex 0. The components lie side by side in
 * `order`, each up to its entry in `ends`.
 */
export function numberedComponents(targets: readonly (readonly number[])[]): { order: Int32Array; ends: number[] } {
  const count = targets.length;
  const position = new Int32Array(count).fill(UNSEEN);
  const [low, followed, stack, path, order] = Array.from({ length: 5 }, () => new Int32Array(count));
  const ends: number[] = [];
  let [stacked, depth, free] = [0, 0, count];
  const enter = (vertex: number): void => {
    position[vertex] = low[vertex] = stacked;
    stack[stacked++] = path[depth++] = vertex;
  };
  enter(0);
  while (depth > 0) {
    const vertex = path[depth - 1];
    if (followed[vertex] < targets[vertex].length) {
      const next = targets[vertex][followed[vertex]++];
      if (position[next] === UNSEEN) enter(next);
      else low[vertex] = Math.min(low[vertex], position[next]);
      continue;
    }
    depth--;
    if (low[vertex] < position[vertex]) {
      low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[vertex]);
      continue;
    }
    ends.push(free);
    while (stacked > low[vertex]) {
      order[--free] = stack[--stacked];
      position[order[free]] = DONE;
    }
  }
  charge(4 * (count - free));
  return { order: order.subarray(free), ends: ends.map((end) => end - free).reverse() };
}
