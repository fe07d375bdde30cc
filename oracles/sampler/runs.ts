/** Samples for `?Reach` and `?Ticks`, which look at a run on its way. */

import type { Expression, Program } from "../../src/language/written-tree.js";
import { blocksOf } from "../../src/language/written-walk.js";
import type { Confidence } from "./binomial.js";
import {
  CONFIRMING_FACTOR,
  DEFAULT_RUNS,
  type EventCounts,
  estimate,
  FALSE_ALARM_PER_TEST,
  SLACK,
  SUSPICION,
} from "./claims.js";
import { type Code, type Compilation, expression, type Frame } from "./expressions.js";
import { type Rational, toDouble, UNFINISHED } from "./runtime/numbers.js";
import { Randomness } from "./runtime/randomness.js";
import { DEFAULT_STEPS, type SampleOptions, startOf } from "./sample.js";
import { compile, type EarlyEnd, runToEnd, VIOLATED } from "./statements.js";

type Hooks = Pick<Compilation, "meter" | "watch">;

/** Calls `ended` after each run. */
function repeat(
  program: Program,
  options: SampleOptions,
  hooks: Hooks,
  ended: (stop: EarlyEnd | undefined) => void,
): void {
  const { seed, runs, steps = DEFAULT_STEPS } = options;
  const random = new Randomness(seed);
  const [start, body] = [
    startOf(program, options, random, steps),
    compile(program.body, program.variables, random, steps, hooks),
  ];
  const frame: Frame = [];
  for (let run = 0; run < runs; run++) {
    random.steps = steps;
    const stop = runToEnd(start, frame);
    if (!stop) hooks.watch?.(frame);
    ended(stop ?? runToEnd(body, frame));
  }
}

const observes = (block: Program["body"]): boolean =>
  block.some((statement) => statement.kind === "observe" || blocksOf(statement).some(observes));

/** An unfinished run may still get there. One that has got there may still violate, if anything is observed. */
export function sampleReach(
  program: Program,
  condition: Expression,
  options: SampleOptions,
  normalized: boolean,
): EventCounts {
  const noCall = (): Code => () => 0;
  const holds = expression(condition, {
    random: new Randomness(""),
    steps: 0,
    variables: program.variables,
    codeOf: noCall,
  });
  const mayViolate = [program, ...program.functions].some(({ body }) => observes(body));
  let [hasReached, least, most, violations] = [false, 0, 0, 0];
  const watch = (frame: Frame): void => {
    hasReached ||= holds(frame) !== 0;
  };
  repeat(program, options, { watch }, (stop) => {
    if (stop === VIOLATED) violations++;
    else if (hasReached || stop === UNFINISHED) most++;
    if (hasReached && stop !== VIOLATED && !(stop === UNFINISHED && mayViolate)) least++;
    hasReached = false;
  });
  return { least, most, trials: normalized ? options.runs - violations : options.runs };
}

/** `costs` has one for each run that ended in a final state. */
export function sampleCosts(program: Program, options: SampleOptions): { costs: number[]; violations: number } {
  const meter: { cost: Rational } = { cost: 0 };
  const costs: number[] = [];
  let violations = 0;
  repeat(program, options, { meter }, (stop) => {
    if (stop === VIOLATED) violations++;
    if (!stop) costs.push(toDouble(meter.cost));
    meter.cost = 0;
  });
  return { costs, violations };
}

type TestOptions = Omit<SampleOptions, "runs"> & { readonly normalized: boolean };

/** As for other claims, a first sample only raises a suspicion, and a fresh one convicts. */
function refutation(
  claim: Confidence,
  options: TestOptions,
  boundsBy: (sample: SampleOptions, alpha: number) => Confidence,
): Confidence | undefined {
  const refuting = (bounds: Confidence): Confidence | undefined =>
    bounds.lower > claim.upper * (1 + SLACK) + SLACK || bounds.upper < claim.lower - SLACK ? bounds : undefined;
  const fresh = { ...options, runs: DEFAULT_RUNS * CONFIRMING_FACTOR, seed: `${options.seed} confirmed` };
  return (
    refuting(boundsBy({ ...options, runs: DEFAULT_RUNS }, SUSPICION)) && refuting(boundsBy(fresh, FALSE_ALARM_PER_TEST))
  );
}

/** The sampler's bounds, if they exclude the claim. */
export function refuteReach(
  program: Program,
  condition: Expression,
  claim: Confidence,
  options: TestOptions,
): Confidence | undefined {
  return refutation(claim, options, (sample, alpha) =>
    estimate(sampleReach(program, condition, sample, options.normalized), alpha),
  );
}

/** No sample bounds a mean from above. From below, Hoeffding's inequality does, for costs that are capped. */
export function refuteTicks(program: Program, claim: Confidence, options: TestOptions): Confidence | undefined {
  if (claim.upper === Infinity) return undefined;
  const cap = 3 * claim.upper + 1;
  return refutation(claim, options, (sample, alpha) => {
    const { costs, violations } = sampleCosts(program, sample);
    const trials = Math.max(1, options.normalized ? sample.runs - violations : sample.runs);
    const mean = costs.reduce((sum, cost) => sum + Math.min(cost, cap), 0) / trials;
    return { lower: mean - cap * Math.sqrt(-Math.log(alpha) / (2 * trials)), upper: Infinity };
  });
}
