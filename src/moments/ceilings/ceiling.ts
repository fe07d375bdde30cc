/** The most that a run which was not followed can still add to one quantity. */

import { LimitExceeded, NoClosedForm } from "../../algebra/control/failures.js";
import { charge, withShare } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import { powersOf } from "../../algebra/polynomials/monomial.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import type { Head, Instruction } from "../../flow/flow.js";
import type { Expression } from "../../language/tree.js";
import { roundedUp, up } from "../../numeric/arithmetic.js";
import { addExtended, type Extended, polynomialMoment } from "../../semantics/queries/moments.js";
import { ifValid } from "../../semantics/run/refusals.js";
import type { StateGraph, Vertex } from "../system/graph.js";
import { fallingProduct, type Term, termsOf } from "../system/polynomials.js";
import { type Combination, MASS, type Moment } from "../system/system.js";
import { fedBy, meanOver } from "./averages.js";
import { LoopBounds, powerUp } from "./loop-bounds.js";
import { largerOf, majorantOf, NoCeiling, positiveTerms, whereTest, withoutAtoms } from "./magnitudes.js";
import { ByMoment } from "./park.js";
import { Places } from "./places.js";

/** A higher threshold tells more of the states near a boundary apart, and costs more. */
const THRESHOLDS = [1n, 4n];
const SEARCH_SHARE = 0.4;

/** The places serve all quantities of a graph. */
export class Coverings {
  private readonly known = new Map<bigint, Places | NoCeiling>();

  constructor(readonly graph: StateGraph) {}

  at(threshold: bigint): Places {
    const { system, vertices } = this.graph;
    const places = this.known.get(threshold) ?? searching(() => new Places(system, vertices[0].start ?? [], threshold));
    this.known.set(threshold, places);
    if (places instanceof NoCeiling) throw places;
    return places;
  }
}

function searching<Result>(search: () => Result): Result | NoCeiling {
  try {
    return withShare(SEARCH_SHARE, search);
  } catch (error) {
    if (error instanceof LimitExceeded) return new NoCeiling(`the search for one passes the limit on ${error.limit}`);
    if (error instanceof NoClosedForm) return new NoCeiling(error.reason);
    if (error instanceof NoCeiling) return error;
    throw error;
  }
}

export class Ceiling {
  /** Why some bound is infinite. */
  reason: string | undefined;
  private readonly majorants = new ByMoment<Instruction, Form | NoCeiling>();
  private readonly terms = new WeakMap<Form, Term[]>();
  private readonly loops = new Map<bigint, LoopBounds>();
  private readonly decaying = new Set<LoopBounds>();
  private readonly drawn = newVariable("drawn");
  private readonly tails = new ByMoment<Instruction, Form | NoCeiling>();
  private readonly graph: StateGraph;
  /** A bound that holds everywhere, where the quantity has one. */
  private readonly constant: Form | undefined;

  /** With `countsViolations`, a violation adds 1. */
  constructor(
    private readonly coverings: Coverings,
    private readonly reward: Combination,
    private readonly countsViolations = false,
  ) {
    this.graph = coverings.graph;
    const size = searching(() => this.atEnd(MASS));
    const isBounded = reward.every(([moment]) => moment === MASS) && size instanceof Form && size.isRational;
    this.constant = isBounded ? size : undefined;
  }

  /** For one unit of the moment at the vertex. */
  at(vertex: Vertex, moment: Moment): number {
    const { instruction, values, start } = vertex;
    if (start) return this.ofStart(vertex);
    const law = this.graph.lawAt(vertex);
    const majorant = law ? this.beforeDrawing(instruction, moment) : this.majorantAt(instruction, moment);
    const sizeOf = (sum: Extended): number =>
      sum instanceof Form ? roundedUp(sum) : this.without("a draw has an infinite moment");
    const valueOfTerm = ([monomial, coefficient]: Term): number => {
      const powers = powersOf(monomial);
      const drawn = powers.find(([symbol]) => symbol === this.drawn)?.[1] ?? 0;
      const factors = powers
        .filter(([symbol]) => symbol !== this.drawn)
        .map(([slot, power]) => powerUp(values[this.graph.weights.indexOf(slot)], power));
      if (factors.includes(0)) return 0;
      if (law) factors.push(sizeOf(law.tailMoment(vertex.portion, drawn)));
      return factors.reduce((product, factor) => up(product * factor), roundedUp(coefficient));
    };
    const decay = this.decayAt(vertex, moment);
    if (majorant instanceof NoCeiling) return decay < Infinity ? decay : this.without(majorant.reason);
    const terms = this.terms.get(majorant) ?? termsOf(majorant);
    this.terms.set(majorant, terms);
    charge(8 + 6 * terms.length);
    const sizes = terms.map(valueOfTerm).filter((size) => size > 0);
    return Math.min(decay, sizes.length === 0 ? 0 : sizes.reduce((sum, size) => up(sum + size)));
  }

  /** Infinite unless `seekDecay` has found a bound. */
  decayAt({ instruction, values, start }: Vertex, moment: Moment): number {
    if (instruction.kind !== "head" || start || this.decaying.size === 0) return Infinity;
    charge(8);
    return Math.min(...[...this.decaying].map((loops) => loops.decayAt(instruction, moment, values)));
  }

  /** Looks for a bound that falls as the runs of this loop escape. True if there is one. */
  seekDecay({ nest }: Head): boolean {
    const loops = this.inSomeCovering((own) => {
      if (!own.seekDecay(nest)) throw new NoCeiling("it does not decay");
      return own;
    });
    if (loops instanceof LoopBounds) this.decaying.add(loops);
    return loops instanceof LoopBounds;
  }

  private without(reason: string): number {
    this.reason ??= reason;
    return Infinity;
  }

  private inSomeCovering<Result>(search: (loops: LoopBounds) => Result): Result | NoCeiling {
    const failures: NoCeiling[] = [];
    for (const threshold of THRESHOLDS) {
      const result = searching(() => search(this.loopsAt(threshold)));
      if (!(result instanceof NoCeiling)) return result;
      failures.push(result);
    }
    return failures[0];
  }

  private loopsAt(threshold: bigint): LoopBounds {
    const { system, weights } = this.graph;
    const atInstruction = (instruction: Instruction, moment: Moment): Form => this.required(instruction, moment);
    const loops =
      this.loops.get(threshold) ??
      new LoopBounds({ system, weights, places: this.coverings.at(threshold), atInstruction });
    this.loops.set(threshold, loops);
    return loops;
  }

  private ofStart({ instruction, start = [] }: Vertex): number {
    const { system } = this.graph;
    const total = searching(() => {
      const parts = [...system.momentsAt(instruction)].map((moment) =>
        this.required(instruction, moment).multiply(fallingProduct(system.monomials[moment])),
      );
      return addExtended(start.map((piece) => polynomialMoment(piece, Form.sum(parts), true)));
    });
    if (total instanceof Form) return roundedUp(total);
    return this.without(total instanceof NoCeiling ? total.reason : "the initial distribution has an infinite moment");
  }

  private required(instruction: Instruction, moment: Moment): Form {
    const majorant = this.majorantAt(instruction, moment);
    if (majorant instanceof NoCeiling) throw majorant;
    return majorant;
  }

  /** A majorant in the control variables, for every state in which a run can get to the instruction. */
  private majorantAt(instruction: Instruction, moment: Moment): Form | NoCeiling {
    if (!this.graph.system.momentsAt(instruction).has(moment)) return Form.ZERO;
    if (this.constant && (instruction.next.length > 0 || instruction.kind === "end"))
      return moment === MASS ? this.constant : Form.ZERO;
    return this.majorants.remember(instruction, moment, () => failing(() => this.afresh(instruction, moment)));
  }

  private afresh(instruction: Instruction, moment: Moment): Form {
    charge(10);
    const { system } = this.graph;
    const { scope } = system.context;
    switch (instruction.kind) {
      case "end":
        return this.atEnd(moment);
      case "violation":
        return this.countsViolations ? Form.ONE : Form.ZERO;
      case "divergence":
        return Form.ZERO;
      case "head": {
        const majorant = this.inSomeCovering((loops) => loops.majorantAt(instruction, moment));
        if (majorant instanceof NoCeiling) throw majorant;
        return majorant;
      }
      case "test":
        return [0, 1]
          .map((successor) =>
            whereTest(instruction.value, successor === 0, this.through(instruction, successor, moment), scope),
          )
          .reduce(largerOf);
    }
    const general = this.through(instruction, 0, moment);
    if (!general.dependsOn(this.drawn)) return general;
    const compound = system.compoundAt(instruction);
    if (!compound) return substituteOne(general, this.drawn, majorantOf(instruction.value, scope));
    const isFixed = compound.trial !== undefined && scope.reads(compound.trial) === 0n;
    const trial = isFixed ? ifValid(() => system.laws.of(compound.trial as Expression, () => 0)) : undefined;
    const count = majorantOf(compound.count, scope);
    // The mean rises with the count, as long as that is a whole number.
    const whole = Form.of(count.numerator).multiply(Form.integer(count.scale.ceiling()));
    return positiveTerms(
      meanOver(this.drawn, general, { compound, count: whole, trial }, (part, [, high]) => part.multiply(high)),
    );
  }

  private atEnd(moment: Moment): Form {
    const coefficient = this.reward.find(([own]) => own === moment)?.[1] ?? Form.ZERO;
    return withoutAtoms(coefficient, this.graph.system, true);
  }

  /** With `drawn` for the new value of a control variable that the instruction sets. */
  private through(instruction: Instruction, successor: number, moment: Moment): Form {
    const { system } = this.graph;
    const slot = system.controlSetBy(instruction) ?? -1;
    const parts = fedBy(moment, system.transferOf(instruction, successor)).map(([later, coefficient]) => {
      const rest = substituteOne(this.required(instruction.next[successor], later), slot, Form.symbol(this.drawn));
      return rest.isZero || coefficient.isOne ? rest : rest.multiply(positiveTerms(withoutAtoms(coefficient, system)));
    });
    return Form.sum(parts);
  }

  private beforeDrawing(instruction: Instruction, moment: Moment): Form | NoCeiling {
    return this.tails.remember(instruction, moment, () => failing(() => this.through(instruction, 0, moment)));
  }
}

function failing(compute: () => Form): Form | NoCeiling {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoClosedForm) return new NoCeiling(error.reason);
    if (error instanceof NoCeiling) return error;
    throw error;
  }
}
