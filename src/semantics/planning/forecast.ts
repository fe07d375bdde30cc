/**
 * Gives up early on a long series of observations of an unbounded variable. Its closed form grows with each, and the
 * work so far grows as a power of the evidence so far. A step gets no more work than leaves enough for the rest.
 */
import { remainingWork, requireWork, withShare } from "../../algebra/control/meter.js";
import { mayViolate } from "../analysis/effects.js";
import { isOpen, type Piece } from "../pieces/piece.js";
import type { VariableSet } from "../pieces/scope.js";
import type { RunContext, StepRunner } from "../run/context.js";
import type { Step } from "../run/plan.js";
import { type Trail, trailAfter } from "./evidence.js";
import { termsOfMass } from "./mass-size.js";

/** No series is given up before it has taken this share of the work. */
const TRIAL = 0.04;
/** The margins: only this part of the measured power is trusted, and the forecast may pass the limit by this factor. */
const TRUSTED = 0.8;
const EXCESS = 1.5;
const MAX_POWER_PER_VARIABLE = 3;
/** Normalizing multiplies two sums as long as the mass. Each pair of their long terms takes more work than this. */
const WORK_PER_PAIR = 16;
const MAX_SERIES = 3;
const LOOKAHEAD = 4000;
/** Fewer steps are over before a forecast could save much. */
const FEW_STEPS = 4;

/** The steps that work on one unbounded variable, and what they have cost. */
class ObservedSeries {
  private readonly history: { evidence: number; work: number }[] = [];
  /** The evidence after each observation. */
  private readonly totals: readonly number[];
  private work = 0;

  /** `trails` has what holds before the step `first`, and then after each step. */
  constructor(
    private readonly first: number,
    private readonly trails: readonly Trail[],
  ) {
    this.totals = [...new Set(trails.map(({ evidence }) => evidence))].slice(1);
  }

  /** Nothing once it is over. */
  carriersBefore(index: number): VariableSet {
    return index + 1 - this.first < this.trails.length ? this.trails[index - this.first].carriers : 0n;
  }

  record(index: number, work: number): void {
    const { evidence } = this.trails[index + 1 - this.first];
    this.work += work;
    if (evidence > (this.history.at(-1)?.evidence ?? 0)) this.history.push({ evidence, work: this.work });
  }

  /** The most that the next step may take, of the work that is left. */
  allowance(left: number, unbounded: number): number {
    // Steps before an observation prepare it.
    const evidence = this.totals[this.history.length];
    if (evidence === undefined) return left;
    const ahead = this.totals[this.totals.length - 1] / evidence;
    const earlier = this.history.findLast((point) => 2 * point.evidence <= evidence);
    if (!earlier) return left;
    const whole = left + this.work;
    const forecast = (work: number): number => {
      const power = Math.log(work / earlier.work) / Math.log(evidence / earlier.evidence);
      return work * ahead ** Math.min(TRUSTED * power, MAX_POWER_PER_VARIABLE * unbounded);
    };
    let allowed = whole;
    while (allowed > TRIAL * whole && forecast(allowed) > EXCESS * whole) allowed /= 1.1;
    return Math.max(0, allowed - this.work);
  }
}

const observing = new WeakMap<readonly Step[], boolean>();

export class Forecast {
  private index = 0;
  private series: ObservedSeries[] = [];
  /** How many variables the latest step left unbounded. */
  private unbounded = 0;

  private constructor(
    private readonly steps: readonly Step[],
    private readonly length: number,
    private readonly context: RunContext,
  ) {}

  /** For the steps in turn, repeated so many times. Nothing where there is nothing to foresee. */
  static of(steps: readonly Step[], times: number, context: RunContext): Forecast | undefined {
    if (steps.length * times < FEW_STEPS || remainingWork() === Infinity) return undefined;
    const observes = observing.get(steps) ?? mayViolate(steps.map(({ statement }) => statement));
    observing.set(steps, observes);
    return observes ? new Forecast(steps, steps.length * times, context) : undefined;
  }

  /** Runs the next step. `run` gives the pieces that hold its variables afterwards. */
  next<Pieces extends readonly Piece[]>(run: () => Pieces): Pieces {
    const index = this.index++;
    const step = this.steps[index % this.steps.length];
    this.series = this.context.run.hasCut ? [] : this.series.filter((own) => own.carriersBefore(index) !== 0n);
    const involved = this.series.filter((own) => own.carriersBefore(index) & step.touched);
    const left = remainingWork();
    const allowed = Math.min(left, ...involved.map((own) => own.allowance(left, this.unbounded)));
    const pieces = allowed < left ? withShare(allowed / left, run) : run();
    for (const own of involved) own.record(index, left - remainingWork());
    if (involved.length > 0 && pieces.length > 1) requireWork(WORK_PER_PAIR * termsOfMass(pieces) ** 2);
    this.follow(step, pieces);
    return pieces;
  }

  /** Starts a series for each variable that the step has left unbounded, unless it is part of one. */
  private follow({ touched, liveAfter }: Step, pieces: readonly Piece[]): void {
    const [sample] = pieces;
    if (!sample || sample.form.variables.length === 0 || this.context.run.hasCut) return;
    this.unbounded = sample.form.variables.length;
    for (const { slot, bit } of this.context.scope.members(touched & liveAfter)) {
      const isNew = isOpen(sample, slot) && !this.series.some((own) => own.carriersBefore(this.index) & bit);
      if (isNew && this.series.length < MAX_SERIES)
        this.series.push(new ObservedSeries(this.index, this.trailsOf(bit)));
    }
  }

  private trailsOf(variable: VariableSet): Trail[] {
    const trails: Trail[] = [{ carriers: variable, drawn: 0n, evidence: 0 }];
    for (let index = this.index; index < Math.min(this.length, this.index + LOOKAHEAD); index++) {
      const { statement, touched, liveBefore } = this.steps[index % this.steps.length];
      const before = trails[trails.length - 1];
      if ((before.carriers & liveBefore) === 0n) break;
      const after = before.carriers & touched ? trailAfter(statement, before, this.context.scope) : before;
      if (!after) break;
      trails.push(after);
    }
    return trails;
  }
}

/** A runner for the steps in turn, repeated so many times, that gives up early. */
export function foreseeing(steps: readonly Step[], times: number, context: RunContext, run: StepRunner): StepRunner {
  const forecast = Forecast.of(steps, times, context);
  return forecast ? (step, pieces, own) => forecast.next(() => run(step, pieces, own)) : run;
}
