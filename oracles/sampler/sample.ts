import type { Program } from "../../src/language/written-tree.js";
import { massesOfPrior } from "../series/masses.js";
import type { Start, State } from "../states/state.js";
import type { Frame } from "./expressions.js";
import { inversion } from "./inversion.js";
import { rational, ratioOf, UNFINISHED } from "./runtime/numbers.js";
import { Randomness } from "./runtime/randomness.js";
import { compile, DIVERGED, type Runner, runToEnd, VIOLATED } from "./statements.js";

export interface SampleOptions extends Start {
  readonly seed: string;
  readonly runs: number;
  /** The limit for one run. A step is a round of a loop, a call, or a few trials of a draw. */
  readonly steps?: number;
}

/** Every run is counted once. */
export interface SampleResult {
  readonly variables: readonly string[];
  readonly runs: number;
  /** The commonest first. */
  readonly finals: readonly { readonly state: State; readonly count: number }[];
  readonly violations: number;
  /** Runs that met `abort`, or that the prior has no mass for. */
  readonly divergences: number;
  /** Runs that passed the step limit. They are neither accepted nor rejected. */
  readonly unfinished: number;
  /** What all runs took together. */
  readonly steps: number;
}

/** Small enough for every case of a campaign. */
export const DEFAULT_STEPS = 300;

export function startOf(program: Program, { prior, state }: Start, random: Randomness, steps: number): Runner {
  const draw = prior && inversion(massesOfPrior(prior, program.variables, steps), steps);
  const fixed = program.variables.map((_, index) => rational(state?.[index] ?? 0n));
  return (frame) => {
    const values = draw ? draw(random) : fixed;
    if (!values) return DIVERGED;
    for (let index = 0; index < values.length; index++) frame[index] = values[index];
    return undefined;
  };
}

/** Counts frames in a tree with one level for each variable. */
class FrameCounter {
  private branches?: Map<number | string, FrameCounter>;
  private final?: { state: State; count: number };

  add(frame: Frame, finals: { state: State; count: number }[]): void {
    let node: FrameCounter = this;
    for (const value of frame) {
      const key = typeof value === "number" ? value : value[0].toString(32);
      node.branches ??= new Map();
      let next = node.branches.get(key);
      if (!next) {
        next = new FrameCounter();
        node.branches.set(key, next);
      }
      node = next;
    }
    if (!node.final) {
      node.final = { state: frame.map((value) => ratioOf(value)[0]), count: 0 };
      finals.push(node.final);
    }
    node.final.count++;
  }
}

export function sampleProgram(program: Program, options: SampleOptions): SampleResult {
  const { seed, runs, steps = DEFAULT_STEPS } = options;
  const random = new Randomness(seed);
  const [start, body] = [
    startOf(program, options, random, steps),
    compile(program.body, program.variables, random, steps),
  ];
  const stops = { [VIOLATED]: 0, [DIVERGED]: 0, [UNFINISHED]: 0 };
  const finals: { state: State; count: number }[] = [];
  const tally = new FrameCounter();
  const frame: Frame = [];
  let spent = 0;
  for (let run = 0; run < runs; run++) {
    random.steps = steps;
    const stop = runToEnd(start, frame) ?? runToEnd(body, frame);
    spent += steps - Math.max(0, random.steps);
    if (stop) stops[stop]++;
    else tally.add(frame, finals);
  }
  return {
    variables: program.variables.map((variable) => variable.name),
    runs,
    finals: finals.sort((a, b) => b.count - a.count),
    violations: stops[VIOLATED],
    divergences: stops[DIVERGED],
    unfinished: stops[UNFINISHED],
    steps: spent,
  };
}

export function countWhere({ finals }: SampleResult, holds: (state: State) => boolean): number {
  return finals.reduce((sum, { state, count }) => (holds(state) ? sum + count : sum), 0);
}
