import { charge } from "../control/meter.js";

/** Strongly connected components, each before those it leads to. Tarjan's algorithm, without recursion. */
export function componentsOf<Vertex>(
  roots: Iterable<Vertex>,
  successors: (node: Vertex) => readonly Vertex[],
): Vertex[][] {
  const components: Vertex[][] = [];
  /** Where each node stands on the stack; infinite once it has its component. */
  const position = new Map<Vertex, number>();
  const stack: Vertex[] = [];
  const path: { node: Vertex; next: readonly Vertex[]; done: number; low: number }[] = [];
  const enter = (node: Vertex): void => {
    charge(4);
    position.set(node, stack.length);
    path.push({ node, next: successors(node), done: 0, low: stack.length });
    stack.push(node);
  };
  for (const root of roots) {
    if (!position.has(root)) enter(root);
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.done < top.next.length) {
        const successor = top.next[top.done++];
        const seen = position.get(successor);
        if (seen === undefined) enter(successor);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      path.pop();
      if (top.low === position.get(top.node)) {
        const component = stack.splice(top.low);
        for (const node of component) position.set(node, Infinity);
        components.push(component);
      } else path[path.length - 1].low = Math.min(path[path.length - 1].low, top.low);
    }
  }
  return components.reverse();
}
