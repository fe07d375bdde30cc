/** The strongly connected components of a chain. */
import type { Configuration, Graph } from "./graph.js";

export type Component = readonly Configuration[];

/** Tarjan's algorithm without recursion. Transitions lead only to the same component or a later one. */
function componentsOf({ configurations }: Graph): Component[] {
  const done = configurations.length + 1;
  const order = new Int32Array(configurations.length);
  const lowest = new Int32Array(configurations.length);
  const nextTarget = new Int32Array(configurations.length);
  const components: Component[] = [];
  const open: Configuration[] = [];
  const path: Configuration[] = [];
  let visited = 0;
  const visit = (configuration: Configuration): void => {
    order[configuration.id] = lowest[configuration.id] = ++visited;
    open.push(configuration);
    path.push(configuration);
  };
  visit(configurations[0]);
  while (path.length > 0) {
    const current = path[path.length - 1];
    const { id, targets } = current;
    if (nextTarget[id] < targets.length) {
      const target = targets[nextTarget[id]];
      if (target?.point.rule && order[target.id] === 0) {
        visit(target);
        continue;
      }
      if (target?.point.rule) lowest[id] = Math.min(lowest[id], lowest[target.id]);
      nextTarget[id]++;
      continue;
    }
    path.pop();
    if (lowest[id] < order[id]) continue;
    const component = open.splice(open.lastIndexOf(current));
    for (const member of component) lowest[member.id] = done;
    components.push(component);
  }
  return components.reverse();
}

export function isCyclic(component: Component): boolean {
  return component.length > 1 || component[0].targets.includes(component[0]);
}

/** A run that enters a trap never leaves it. */
export function isTrap(component: Component): boolean {
  if (!isCyclic(component) || !component.every((member) => member.whole)) return false;
  const members = new Set(component);
  return component.every((member) => member.targets.every((target) => !target || members.has(target)));
}

/**
 * A trap that lies inside a `query` block and holds its start is a block that is tried again for ever.
 * It always violates, so it counts as a violation of what surrounds it.
 */
function giveUpIfHopeless(component: Component): boolean {
  const outermost = component.reduce((least, member) => Math.min(least, member.point.depth), Number.POSITIVE_INFINITY);
  if (outermost === 0 || !isTrap(component)) return false;
  const start = component.find(({ point }) => point.giveUp && point.depth === outermost);
  if (start) start.targets = [start.point.giveUp?.(start.stack.slice())];
  return start !== undefined;
}

/** The components of the configurations that have transitions, in an order in which mass can flow through them. */
export function settledComponents(graph: Graph): Component[] {
  for (;;) {
    const components = componentsOf(graph);
    if (components.filter(giveUpIfHopeless).length === 0) return components;
  }
}
