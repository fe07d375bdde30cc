/** The strongly connected components of a reduced chain, in an order in which mass can flow through them. */
import type { ReducedChain } from "../building/chain.js";

export interface Components {
  /** All states, with those of a component side by side. */
  readonly members: Int32Array;
  /** Where each state is in `members`. */
  readonly positions: Int32Array;
  /** 1 at the position of each component's last member. */
  readonly isLast: Uint8Array;
}

/** Tarjan's algorithm without recursion. Its stack grows from the front of `members`, and the result from the back. */
export function componentsOf({ states: { size }, firstEdge, targets }: ReducedChain<unknown>): Components {
  const [members, lowest, path] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const positions = new Int32Array(size).fill(-1);
  const nextEdge = firstEdge.slice(0, size);
  const isLast = new Uint8Array(size);
  let [open, depth, done] = [1, 1, size];
  positions[0] = 0;
  while (depth > 0) {
    const state = path[depth - 1];
    if (nextEdge[state] < firstEdge[state + 1]) {
      const target = targets[nextEdge[state]];
      if (positions[target] < 0) {
        positions[target] = lowest[target] = open;
        members[open++] = path[depth++] = target;
      } else {
        lowest[state] = Math.min(lowest[state], lowest[target]);
        nextEdge[state]++;
      }
      continue;
    }
    depth--;
    const first = positions[state];
    if (lowest[state] < first) continue;
    isLast[done - 1] = 1;
    while (open > first) {
      const member = members[--open];
      members[--done] = member;
      positions[member] = done;
      lowest[member] = size;
    }
  }
  return { members, positions, isLast };
}

export type Shape = "passage" | "cycle" | "sink";

/** No transition leaves a sink: it is an end, an unexplored state, or a trap in which runs diverge. */
export function forEachComponent(
  { firstEdge, targets }: ReducedChain<unknown>,
  { members, positions, isLast }: Components,
  visit: (shape: Shape, from: number, to: number) => void,
): void {
  for (let from = 0, to = 1; from < members.length; from = to++) {
    while (!isLast[to - 1]) to++;
    let [stays, leaves] = [false, false];
    for (let position = from; position < to; position++) {
      const state = members[position];
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
        if (positions[targets[edge]] < to) stays = true;
        else leaves = true;
      }
    }
    if (!leaves) visit("sink", from, to);
    else visit(stays ? "cycle" : "passage", from, to);
  }
}
