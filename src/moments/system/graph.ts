/** The control states of a moment system, found one by one. The data rides on the edges. */

import { LimitExceeded, NoClosedForm } from "../../algebra/control/failures.js";
import { charge, requireStates } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { storedIn, toSafeInteger, type Values } from "../../flow/evaluate.js";
import type { Instruction } from "../../flow/flow.js";
import { type Law, widthOfPortion } from "../../flow/laws.js";
import { roundedUp } from "../../numeric/arithmetic.js";
import { readBelow } from "../../semantics/operations/restrict.js";
import { isOpen, massOf, type Piece } from "../../semantics/pieces/piece.js";
import { polynomialMoment } from "../../semantics/queries/moments.js";
import { fallingProduct } from "./polynomials.js";
import { MASS, type Moment, type MomentSystem } from "./system.js";
import { Passage, Weights } from "./weights.js";

export interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  readonly weight: Form;
  readonly passage: Passage;
}

/** It stands at the head of a loop, before a draw of a control variable, or at an end. */
export class Vertex {
  /** Absent until it is expanded. */
  edges: readonly Edge[] | undefined = undefined;
  /** A value that it leads to is too large for a double. */
  isStuck = false;

  constructor(
    readonly id: number,
    readonly instruction: Instruction,
    readonly values: Values,
    /** Of a draw, it has only the outcomes from this portion on. Their masses are not divided by their sum. */
    readonly portion: number,
    /** In place of `values`: a part of the initial distribution. */
    readonly start: readonly Piece[] | undefined,
  ) {}

  get isEnd(): boolean {
    return !this.start && this.instruction.next.length === 0;
  }

  get isFrontier(): boolean {
    return !this.edges && !this.isEnd;
  }
}

const ONLY_MASS: ReadonlySet<Moment> = new Set([MASS]);

export class StateGraph {
  /** The first is the source. */
  readonly vertices: Vertex[] = [];
  readonly weights: Weights;
  /** Whether a series was met, whose values may never all be listed. */
  hasSeries = false;
  private readonly byKey = new Map<string, Vertex>();
  /** The keys of the draws that a head has taken over. */
  private readonly fused = new Set<string>();
  private readonly keyIndices: (readonly number[])[];
  private readonly targets: (number | undefined)[];
  private readonly identity = new Passage();
  private edges = 0;

  constructor(
    readonly system: MomentSystem,
    start: readonly Piece[],
  ) {
    const { instructions, entry } = system.flow;
    this.weights = new Weights(system);
    this.keyIndices = instructions.map((own) => system.controlAt(own).map((slot) => this.weights.indexOf(slot)));
    this.targets = instructions.map((own) => this.weights.indices.get(system.controlSetBy(own) ?? -1));
    this.add(entry, [], 0, start);
  }

  get size(): number {
    return this.vertices.length + this.edges / 4;
  }

  momentsAt(vertex: Vertex): ReadonlySet<Moment> {
    return vertex.start ? ONLY_MASS : this.system.momentsAt(vertex.instruction);
  }

  lawAt({ instruction, values }: Pick<Vertex, "instruction" | "values">): Law | undefined {
    if (instruction.kind !== "draw") return undefined;
    return this.system.laws.of(instruction.value, (slot) => values[this.weights.indexOf(slot)]);
  }

  /** Rounded up. Only a part of the initial distribution or the rest of a series has less than 1. */
  massOf(vertex: Vertex): number {
    const mass = vertex.start
      ? massOf(vertex.start)
      : vertex.portion > 0 && this.lawAt(vertex)?.tailMoment(vertex.portion, 0);
    return mass instanceof Form ? roundedUp(mass) : 1;
  }

  expand(vertex: Vertex): readonly Edge[] {
    try {
      vertex.edges = vertex.start ? this.fromStart(vertex, vertex.start) : this.fromState(vertex);
    } catch (error) {
      if (!(error instanceof LimitExceeded && error.limit === "exponent")) throw error;
      vertex.isStuck = true;
      return [];
    }
    this.edges += vertex.edges.length;
    requireStates(this.size);
    return vertex.edges;
  }

  private fromState(vertex: Vertex): Edge[] {
    const { instruction, values, portion } = vertex;
    const passage = this.weights.extended(this.identity, this.system.transferOf(instruction, 0), values);
    const fused = instruction.kind === "head" ? this.throughDraw(vertex, passage) : undefined;
    if (fused) return fused;
    const law = this.lawAt(vertex);
    if (!law) return [this.follow(vertex, instruction.next[0], values.slice(), Form.ONE, passage)];
    const { outcomes, rest } = law.portion(portion);
    const target = this.targets[instruction.id] as number;
    const edges = outcomes.map(([value, mass]) =>
      this.follow(vertex, instruction.next[0], values.with(target, toSafeInteger(value)), mass, passage),
    );
    if (rest.length === 0) return edges;
    this.hasSeries = true;
    return [
      ...edges,
      { from: vertex, to: this.add(instruction, values, portion + 1), weight: Form.ONE, passage: this.identity },
    ];
  }

  /**
   * Most loops start with a draw, and a vertex for it would double the graph. A state that a second head leads to gets
   * one all the same, since many heads could otherwise each repeat its edges.
   */
  private throughDraw(head: Vertex, first: Passage): Edge[] | undefined {
    const { values } = head;
    const [draw] = head.instruction.next;
    const target = this.targets[draw.id];
    if (draw.kind !== "draw" || target === undefined) return undefined;
    const key = this.keyOf(draw, values);
    if (this.byKey.has(key) || this.fused.has(key)) return undefined;
    const { outcomes, rest } = (this.lawAt({ instruction: draw, values }) as Law).portion(0);
    if (rest.length > 0) return undefined;
    this.fused.add(key);
    const passage = this.weights.extended(first, this.system.transferOf(draw, 0), values);
    return outcomes.map(([value, mass]) =>
      this.follow(head, draw.next[0], values.with(target, toSafeInteger(value)), mass, passage),
    );
  }

  private fromStart(from: Vertex, start: readonly Piece[]): Edge[] {
    const { instruction, portion } = from;
    const { system, weights, identity } = this;
    const control = system.controlAt(instruction);
    const edges: Edge[] = [];
    const take = (piece: Piece, index: number): void => {
      if (control.some((slot) => isOpen(piece, slot))) {
        edges.push({ from, to: this.add(instruction, [], index, [piece]), weight: Form.ONE, passage: identity });
        return;
      }
      const values = [...weights.indices.keys()].map((slot) =>
        toSafeInteger(control.includes(slot) ? piece.state.get(slot) : 0n),
      );
      const passage = new Passage((moment) => {
        const sum = polynomialMoment(piece, fallingProduct(system.monomials[moment]), true);
        if (typeof sum === "string") throw new NoClosedForm("a moment is infinite from the start");
        return sum.isZero ? [] : [[MASS, sum]];
      });
      edges.push(this.follow(from, instruction, values, Form.ONE, passage));
    };
    for (const piece of start) {
      const slot = control.find((own) => isOpen(piece, own));
      if (slot === undefined) take(piece, 0);
      else {
        this.hasSeries = true;
        const bound = piece.state.get(slot) + widthOfPortion(portion);
        readBelow(
          piece,
          slot,
          bound,
          (part) => take(part, 0),
          (rest) => take(rest, portion + 1),
        );
      }
    }
    return edges;
  }

  /** Runs on to the next vertex. It takes over the values. */
  private follow(from: Vertex, entry: Instruction, values: number[], weight: Form, first: Passage): Edge {
    const { system, weights } = this;
    let instruction = entry;
    let passage = first;
    for (;;) {
      charge(2);
      const target = this.targets[instruction.id];
      const stops = instruction.kind === "draw" ? target !== undefined : !("value" in instruction);
      if (stops || !("value" in instruction)) return { from, to: this.vertexAt(instruction, values), weight, passage };
      const isEvaluated = instruction.kind === "test" || target !== undefined;
      const value = isEvaluated ? weights.evaluatorOf(instruction.value)(values) : 0;
      const successor = instruction.kind === "test" && value === 0 ? 1 : 0;
      passage = weights.extended(passage, system.transferOf(instruction, successor), values);
      if (instruction.kind === "assign" && target !== undefined) {
        values[target] =
          typeof value === "number"
            ? Math.max(0, value)
            : toSafeInteger(storedIn(instruction.target, value, instruction.at));
      }
      instruction = instruction.next[successor];
    }
  }

  private keyOf(instruction: Instruction, values: Values): string {
    charge(6);
    let key = `${instruction.id}`;
    for (const index of this.keyIndices[instruction.id]) key += ` ${values[index]}`;
    return key;
  }

  private vertexAt(instruction: Instruction, values: Values): Vertex {
    const key = this.keyOf(instruction, values);
    let vertex = this.byKey.get(key);
    if (!vertex) {
      vertex = this.add(instruction, values, 0);
      this.byKey.set(key, vertex);
    }
    return vertex;
  }

  private add(instruction: Instruction, values: Values, portion: number, start?: readonly Piece[]): Vertex {
    charge(16 + values.length / 8);
    const vertex = new Vertex(this.vertices.length, instruction, values, portion, start);
    this.vertices.push(vertex);
    return vertex;
  }
}
