/**
 * Removes the nodes in which the level variable is folded, by computing where the mass that enters them comes out.
 * Their flow `F` obeys `F = I + F * stay + (F - F(0)) / X * fall`. First passage gives `F(0)`; the rest is linear.
 */
import { cancel, reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { sumOver } from "../../algebra/series/expansion.js";
import { deflate } from "../../algebra/series/residue.js";
import { coefficientAt } from "../../algebra/series/threshold.js";
import { componentsOf } from "../../algebra/solving/components.js";
import { addTo, type Matrix, solveFlow, type Vector } from "./elimination.js";
import { Unsolved } from "./folding.js";
import type { Edge, LoopGraph, LoopNode } from "./graph.js";
import { applySeries, firstPassage, valueAt } from "./passage.js";

type Level = NonNullable<LoopGraph["level"]>;

export class Levels {
  /** Whether the variable both falls and rises in some cycle, so that runs may escape upwards. */
  walks = false;
  private readonly stops = new Set<LoopNode>();

  /** Only edges into `kept` nodes are followed. */
  constructor(
    private readonly level: Level,
    private readonly kept: (node: LoopNode) => boolean,
  ) {}

  /** The other nodes, with edges that lead past the levels. */
  bypass(nodes: readonly LoopNode[]): LoopNode[] {
    const lower = nodes.filter((node) => !this.isUpper(node));
    for (const node of nodes.filter((upper) => this.isUpper(upper)))
      node.edges = node.edges.map((edge) => this.detour(edge, lower));
    for (const node of lower) {
      const entries = new Map<string, [readonly number[], Vector<LoopNode>]>();
      for (const { to, weight, resets } of node.edges.filter((edge) => this.isUpper(edge.to) && this.kept(edge.to))) {
        const entry = entries.get(`${resets}`) ?? [resets, new Map()];
        addTo(entry[1], to, weight);
        entries.set(`${resets}`, entry);
      }
      const beyond = [...entries.values()].flatMap(([resets, inflow]) =>
        this.through(inflow).map((edge) => ({ ...edge, resets: [...new Set([...resets, ...edge.resets])] })),
      );
      node.edges = [...node.edges.filter((edge) => !this.isUpper(edge.to)), ...beyond];
    }
    return lower;
  }

  private isUpper(node: LoopNode): boolean {
    return node.periods.has(this.level.slot);
  }

  /** An edge that forgets the level leaves the levels, even if it enters them again at once. */
  private detour(edge: Edge, lower: LoopNode[]): Edge {
    if (edge.resets.length === 0 || !this.isUpper(edge.to)) return edge;
    if (!edge.resets.includes(this.level.slot)) {
      throw new Unsolved(`an unbounded variable is reset while ${this.level.name} counts down`, edge.resets[0]);
    }
    const stop: LoopNode = { ...edge.to, periods: new Map(), edges: [{ ...edge, resets: [] }] };
    lower.push(stop);
    this.stops.add(stop);
    return { to: stop, weight: Form.ONE, resets: edge.resets };
  }

  private through(inflow: Vector<LoopNode>): Edge[] {
    const { slot, period } = this.level;
    const outflow: Edge[] = [];
    const follows = (node: LoopNode): boolean => this.kept(node) || this.stops.has(node);
    const successors = (node: LoopNode): LoopNode[] =>
      node.edges.map(({ to }) => to).filter((to) => this.isUpper(to) && follows(to));
    for (const members of componentsOf(inflow.keys(), successors)) {
      const component = new UpperComponent(members, inflow, this.level);
      this.walks ||= component.walks;
      for (const node of members) {
        for (const { to, landing, weight, resets } of node.edges) {
          if (landing && follows(landing))
            outflow.push({ to: landing, weight: cancel(component.bottom(node).multiply(weight)), resets });
          if (members.includes(to) || !follows(to)) continue;
          const whole = component.whole(node);
          const passing = landing ? whole.subtract(component.bottom(node)).multiply(Form.symbol(slot, -period)) : whole;
          const arriving = cancel(sumOver(passing, resets).multiply(weight));
          if (this.isUpper(to)) addTo(inflow, to, arriving);
          else outflow.push({ to, weight: arriving, resets: resets.filter((other) => other !== slot) });
        }
      }
    }
    return outflow.filter(({ weight }) => !weight.isZero);
  }
}

/** Upper nodes that can reach each other, with the flow into them. */
class UpperComponent {
  readonly walks: boolean;
  private readonly inflow: Vector<LoopNode>;
  private readonly stay: Matrix<LoopNode>;
  private readonly fall: Matrix<LoopNode>;
  private readonly falls: boolean;
  private knownBottom: Vector<LoopNode> | undefined;
  private knownWhole: Vector<LoopNode> | undefined;

  constructor(
    private readonly members: readonly LoopNode[],
    inflow: Vector<LoopNode>,
    private readonly level: Level,
  ) {
    this.inflow = new Map([...inflow].filter(([node]) => members.includes(node)));
    this.stay = this.matrixOf((edge) => (edge.landing ? Form.ZERO : edge.weight));
    this.fall = this.matrixOf((edge) => (edge.landing ? edge.weight : Form.ZERO));
    this.falls = [...this.fall.values()].some((row) => row.size > 0);
    this.walks =
      this.falls &&
      [...this.stay.values()].some((row) => [...row.values()].some((weight) => weight.dependsOn(level.slot)));
    if (this.walks && members.length > 1) {
      throw new Unsolved(
        `${level.name} rises and falls, by larger steps or with more than one control state`,
        level.slot,
        true,
      );
    }
  }

  /** The flow through the node on the lowest level. */
  bottom(node: LoopNode): Form {
    if (!this.falls) return coefficientAt(this.whole(node), this.level.slot, 0);
    this.knownBottom ??= this.walks ? this.bottomOfWalk() : this.bottomOfCountdown();
    return this.knownBottom.get(node) ?? Form.ZERO;
  }

  /** The flow through the node, as a series over all levels. */
  whole(node: LoopNode): Form {
    if (!this.knownWhole) {
      const down = Form.symbol(this.level.slot, -this.level.period);
      const inflow = new Map(this.inflow);
      for (const [from, row] of this.fall)
        for (const [to, weight] of row) addTo(inflow, to, this.bottom(from).multiply(weight).multiply(down).negate());
      const matrix = this.matrixOf((edge) => (edge.landing ? edge.weight.multiply(down) : edge.weight));
      this.knownWhole = new Map([...solveFlow(inflow, matrix, this.members)].map(([key, flow]) => [key, reduce(flow)]));
    }
    return this.knownWhole.get(node) ?? Form.ZERO;
  }

  private bottomOfCountdown(): Vector<LoopNode> {
    const descend = (vector: Vector<LoopNode>): Vector<LoopNode> => {
      const below: Vector<LoopNode> = new Map();
      for (const [from, flow] of solveFlow(vector, this.stay, this.members)) {
        for (const [to, weight] of this.fall.get(from) ?? []) addTo(below, to, flow.multiply(weight));
      }
      return below;
    };
    const arriving: Vector<LoopNode> = new Map();
    for (const [node, series] of this.inflow) {
      for (const [to, flow] of applySeries(this.inLevels(series), this.level.slot, node, descend))
        addTo(arriving, to, flow);
    }
    return solveFlow(arriving, this.stay, this.members);
  }

  private bottomOfWalk(): Vector<LoopNode> {
    const [node] = this.members;
    const { slot, name } = this.level;
    const fall = this.fall.get(node)?.get(node) as Form;
    const passage = firstPassage(fall, this.inLevels(this.stay.get(node)?.get(node) as Form), slot);
    if (!passage) throw new Unsolved(`the first passage of ${name} is not quadratic`, slot, true);
    const arriving = valueAt(this.inLevels(this.inflow.get(node) ?? Form.ZERO), slot, passage);
    return new Map([[node, cancel(arriving.multiply(passage.divide(fall)))]]);
  }

  private inLevels(series: Form): Form {
    return deflate(series, this.level.slot, this.level.period);
  }

  private matrixOf(weightOf: (edge: Edge) => Form): Matrix<LoopNode> {
    return new Map(
      this.members.map((node) => {
        const row: Vector<LoopNode> = new Map();
        for (const edge of node.edges) if (this.members.includes(edge.to)) addTo(row, edge.to, weightOf(edge));
        return [node, row];
      }),
    );
  }
}
