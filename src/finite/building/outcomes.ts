/** The outcomes of one draw, for each value of the variables that it reads. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import type { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { compile, toRational, toSafeInteger } from "../../flow/evaluate.js";
import type { Instruction } from "../../flow/flow.js";
import type { Laws } from "../../flow/laws.js";
import { literalOf } from "../../flow/numbers.js";
import type { Expression } from "../../language/tree.js";
import type { Plan } from "../planning/plan.js";
import { CERTAIN, type Fractions } from "../storage/fractions.js";
import { Rows, withRoom } from "../storage/rows.js";

type Listing = readonly (readonly [value: bigint, mass: Rational])[];

export function rationalOf(mass: Form): Rational {
  if (!mass.isRational) throw new NoClosedForm("a probability is irrational");
  return mass.scale;
}

export class Outcomes {
  /** A value and its weight, in turn. */
  pairs = new Float64Array(8);
  /** Law `n` has the pairs from `starts[n]` to before `starts[n + 1]`. */
  readonly starts = [0];
  private readonly operands: Rows;
  private readonly reads: readonly number[];
  private readonly row: Float64Array;
  private readonly listQuickly: ((registers: Float64Array) => Listing) | undefined;
  /** A law that failed to be listed has its row, but no pairs. */
  private readonly lawsByRow: number[] = [];

  constructor(
    private readonly draw: Extract<Instruction, { target: string }>,
    private readonly plan: Plan,
    private readonly laws: Laws,
    private readonly fractions: Fractions,
  ) {
    this.reads = plan.registersOf(plan.context.scope.reads(draw.value));
    this.operands = new Rows(this.reads.length);
    this.row = new Float64Array(this.reads.length);
    this.listQuickly = listerOf(draw.value, plan.compiler.registerOf);
  }

  get bytes(): number {
    return this.pairs.byteLength + this.operands.bytes + 16 * this.starts.length;
  }

  lawAt(registers: Float64Array): number {
    const { reads, row, lawsByRow } = this;
    if (reads.length === 0 && lawsByRow.length > 0) return 0;
    for (let index = 0; index < reads.length; index++) row[index] = registers[reads[index]];
    const number = this.operands.numberOf(row);
    lawsByRow[number] ??= this.learn(registers);
    return lawsByRow[number];
  }

  private learn(registers: Float64Array): number {
    charge(12);
    const quick = this.listQuickly?.(registers);
    const pairs = this.pairsOf(quick && isDistribution(quick) ? quick : undefined, registers);
    const start = this.starts[this.starts.length - 1];
    this.pairs = withRoom(this.pairs, start + pairs.length);
    this.pairs.set(pairs, start);
    return this.starts.push(start + pairs.length) - 2;
  }

  /** The rules of the semantics list all other draws, and give every error. */
  private pairsOf(quick: Listing | undefined, registers: Float64Array): number[] {
    const { draw, plan, reads } = this;
    const valueIn = (slot: number): number =>
      registers[reads.find((register) => plan.context.scope.slots[register].slot === slot) as number];
    const law = quick ? undefined : this.laws.of(draw.value, valueIn);
    if (!plan.liveness.isRead(draw)) return [0, CERTAIN];
    const listing = quick ?? law?.listed(plan.context)?.map(([value, mass]) => [value, rationalOf(mass)] as const);
    if (!listing) throw new NoClosedForm("a draw has no largest value");
    charge(4 * listing.length);
    return listing.flatMap(([value, mass]) => (mass.isZero ? [] : [toSafeInteger(value), this.fractions.of(mass)]));
  }
}

/** For the draws whose masses are their operands. Those often differ in every state. */
function listerOf(draw: Expression, registerOf: (name: string) => number): ((at: Float64Array) => Listing) | undefined {
  if (draw.kind === "draw" && draw.distribution === "bernoulli") {
    const chance = compile(draw.operands[0], registerOf);
    return (registers) => {
      const success = toRational(chance(registers));
      return [
        [0n, success.complement()],
        [1n, success],
      ];
    };
  }
  if (draw.kind !== "categorical") return undefined;
  const values = draw.outcomes.map(({ value }) => literalOf(value) as bigint);
  const chances = draw.outcomes.map(({ probability }) => compile(probability, registerOf));
  return (registers) => values.map((value, index) => [value, toRational(chances[index](registers))]);
}

const isDistribution = (listing: Listing): boolean =>
  listing.every(([, mass]) => mass.sign >= 0) && Rational.sum(listing.map(([, mass]) => mass)).isOne;
