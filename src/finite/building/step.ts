/** All runs from one state to the next stops. Those that get to a draw with the same live values go on as one. */

import { charge } from "../../algebra/control/meter.js";
import type { Instruction } from "../../flow/flow.js";
import { Laws } from "../../flow/laws.js";
import { Heap } from "../../numeric/heap.js";
import { type Operation, STOP } from "../planning/operation.js";
import type { Plan } from "../planning/plan.js";
import { Fractions, type Weight } from "../storage/fractions.js";
import { requireBytes } from "../storage/room.js";
import { Tally } from "../storage/tally.js";
import { Machine } from "./machine.js";
import { Outcomes } from "./outcomes.js";

interface Site {
  readonly draw: Operation;
  readonly live: readonly number[];
  readonly row: Float64Array;
  readonly outcomes: Outcomes;
  readonly waiting: Tally;
  /** Over all steps. It is negative once two runs have merged here. */
  unmerged: number;
}

/** Runs no longer wait at a draw where this many of whole steps have waited in vain. */
const FUTILE = 2000;
/** That may be wrong for a later step, so each spares only so many from waiting. */
const MAX_PASSES = 1 << 17;
const MAX_PASSING_DEPTH = 64;

const WORK_PER_OPERATION = 1 / 50;
/** What a new row takes as long as. */
const OPERATIONS_PER_ROW = 50;

export class Stepper {
  readonly machine: Machine;
  readonly fractions = new Fractions();
  /** The most values that a state has, with the number of its stop in front. */
  readonly width: number;
  /** Of the latest step. A row is a state, and then what was added to each counter. */
  readonly results: Tally;
  private readonly result: Float64Array;
  private readonly laws: Laws;
  private readonly sitesById: (Site | undefined)[];
  private readonly sites: Site[] = [];
  private pending = new Heap<Site>();
  private isUnfinished = false;
  private passes = 0;
  private depth = 0;

  constructor(private readonly plan: Plan) {
    this.machine = new Machine(plan);
    this.laws = new Laws(plan.context);
    this.width = 1 + plan.stops.reduce((most, { held }) => Math.max(most, held.length), 0);
    this.result = new Float64Array(this.width + plan.counters.length);
    this.results = new Tally(this.result.length, this.fractions);
    this.sitesById = plan.flow.instructions.map(() => undefined);
  }

  get bytes(): number {
    const own = this.fractions.bytes + this.results.bytes;
    return this.sites.reduce((sum, { waiting, outcomes }) => sum + waiting.bytes + outcomes.bytes, own);
  }

  /** Then call `follow` for each run, with its values in the registers, and then `finish`. */
  begin(): void {
    if (this.isUnfinished) {
      for (const { waiting } of this.sites) waiting.rows.clear();
      this.pending = new Heap();
    }
    this.isUnfinished = true;
    this.passes = MAX_PASSES;
    this.depth = 0;
    this.results.rows.clear();
  }

  follow(first: Operation, weight: Weight): void {
    const last = this.machine.run(first);
    if (last.kind === STOP) this.arrive(last.target, weight);
    else this.wait(this.sitesById[(last.instruction as Instruction).id] ?? this.newSite(last), weight);
  }

  /** A draw comes after all that lead to it. */
  finish(): void {
    for (let site = this.pending.pop(); site; site = this.pending.pop()) {
      const { waiting, row } = site;
      const { size } = waiting.rows;
      if (site.unmerged >= 0) site.unmerged += size;
      this.machine.operations += OPERATIONS_PER_ROW * size;
      for (let number = 0; number < size; number++) {
        waiting.rows.read(number, row);
        this.spread(site, waiting.weightOf(number));
        if (number % 1024 === 1023) requireBytes(this.bytes);
      }
      waiting.rows.clear();
    }
    this.pay(OPERATIONS_PER_ROW);
    this.isUnfinished = false;
  }

  private wait(site: Site, weight: Weight): void {
    const { live, row, waiting } = site;
    const { registers } = this.machine;
    for (let index = 0; index < live.length; index++) row[index] = registers[live[index]];
    if (site.unmerged > FUTILE && this.passes > 0 && this.depth < MAX_PASSING_DEPTH) {
      this.passes--;
      this.depth++;
      this.spread(site, weight);
      this.depth--;
    } else if (!waiting.add(row, weight)) site.unmerged = -1;
    else if (waiting.rows.size === 1) this.pending.push(site, (site.draw.instruction as Instruction).id);
  }

  /** For the run whose values are in the site's row. */
  private spread({ draw, live, row, outcomes }: Site, weight: Weight): void {
    const { machine, fractions } = this;
    const { registers } = machine;
    for (let index = 0; index < live.length; index++) registers[live[index]] = row[index];
    const law = outcomes.lawAt(registers);
    const { pairs, starts } = outcomes;
    const first = starts[law];
    const end = starts[law + 1];
    for (let pair = first; pair < end; pair += 2) {
      if (pair > first) for (let index = 0; index < live.length; index++) registers[live[index]] = row[index];
      registers[draw.target] = pairs[pair];
      this.follow(draw.next, fractions.multiply(weight, pairs[pair + 1] | 0));
    }
    this.pay((end - first) * (8 + live.length));
  }

  /** For the machine's operations so far, and these. */
  private pay(operations: number): void {
    const work = (this.machine.operations + operations) * WORK_PER_OPERATION;
    this.machine.operations = 0;
    charge(work);
  }

  private arrive(stop: number, weight: Weight): void {
    const { result, width } = this;
    const { registers } = this.machine;
    const { held, counters } = this.plan.stops[stop];
    result[0] = stop;
    for (let index = 1; index < width; index++) result[index] = index <= held.length ? registers[held[index - 1]] : 0;
    for (let index = 0; index < counters.length; index++)
      result[width + index] = counters[index] < 0 ? 0 : registers[counters[index]];
    if (this.results.add(result, weight)) this.machine.operations += OPERATIONS_PER_ROW;
  }

  private newSite(draw: Operation): Site {
    const { plan, fractions } = this;
    const instruction = draw.instruction as Extract<Instruction, { target: string }>;
    const live = plan.registersOf(plan.liveness.before(instruction));
    const outcomes = new Outcomes(instruction, plan, this.laws, fractions);
    const waiting = new Tally(live.length, fractions);
    const site = { draw, live, row: new Float64Array(live.length), outcomes, waiting, unmerged: 0 };
    charge(20);
    this.sitesById[instruction.id] = site;
    this.sites.push(site);
    return site;
  }
}
