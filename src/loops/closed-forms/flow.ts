/** The flow from the source of a graph without levels to its ways out. */
import { cancel } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { sumOver } from "../../algebra/series/expansion.js";
import { addTo, solveFlow, type Vector } from "./elimination.js";
import type { Edge, LoopNode } from "./graph.js";

/** A reset is no factor, but the flow into it is known from the same system with that variable marginalized. */
export function flowOut(
  source: LoopNode,
  nodes: readonly LoopNode[],
  kept: (node: LoopNode) => boolean,
): Vector<LoopNode> {
  const inner = nodes.filter((node) => node.kind === "control" && kept(node));
  const edgesOf = (node: LoopNode): Edge[] => node.edges.filter(({ to }) => kept(to));
  const resetting = inner.filter((node) => edgesOf(node).some(({ resets }) => resets.length > 0));
  const waysOut = nodes.filter((node) => node.kind !== "control" && kept(node));
  const solved = new Map<string, Vector<LoopNode>>();

  const solveWithout = (forgotten: readonly number[]): Vector<LoopNode> => {
    const key = `${[...forgotten].sort()}`;
    const known = solved.get(key);
    if (known) return known;
    const inflow: Vector<LoopNode> = new Map([[source, Form.ONE]]);
    const matrix = new Map<LoopNode, Vector<LoopNode>>(inner.map((node) => [node, new Map()]));
    for (const [node, row] of matrix) {
      for (const { to, weight, resets } of edgesOf(node)) {
        if (to.kind !== "control" && (forgotten.length > 0 || resets.length > 0)) continue;
        const further = resets.filter((slot) => !forgotten.includes(slot));
        const factor = sumOver(weight, forgotten);
        if (further.length === 0) addTo(row, to, factor);
        else addTo(inflow, to, factor.multiply(solveWithout([...forgotten, ...further]).get(node) ?? Form.ZERO));
      }
    }
    const flows = solveFlow(inflow, matrix, [...resetting, ...waysOut]);
    solved.set(key, flows);
    return flows;
  };

  const flows = solveWithout([]);
  const outflow: Vector<LoopNode> = new Map([...flows].filter(([node]) => node.kind !== "control"));
  for (const node of resetting) {
    for (const { to, weight, resets } of edgesOf(node)) {
      if (to.kind === "control" || resets.length === 0) continue;
      addTo(outflow, to, cancel(sumOver(flows.get(node) ?? Form.ZERO, resets).multiply(weight)));
    }
  }
  return outflow;
}
