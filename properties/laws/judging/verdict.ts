/** Judges the verdict on a pair, whichever it is. */

import type { State } from "../../../oracles/index.js";
import { IDLE_LOOP } from "../../cases/nodes.js";
import { probesOf } from "../../cases/probes.js";
import { writeCase } from "../../cases/subject.js";
import { expectRealCounterexample } from "./counterexample.js";
import type { Sides } from "./difference.js";
import { firstDifference, likenessFrom } from "./difference.js";
import type { Weight } from "./evidence.js";
import { UNSEEN_DIFFERENCE } from "./evidence.js";
import { fail, unlessSkipped } from "./outcome.js";
import { Pair } from "./pair.js";

/** A fixed point can differ from its loop only where the loop may not end, so its own constants tell where to look. */
const LOOP_PROBES = 8;

export interface Circumstance {
  readonly states?: readonly State[];
  readonly slack?: Sides["slack"];
  /** Said after the verdict, such as the values of parameters. */
  readonly where?: string;
}

/** Fails if the oracles refute `equivalent` or `inductive`. */
export function expectHolds(
  pair: Pair,
  verdict: string,
  { states = pair.probes(), slack, where = "" }: Circumstance = {},
): Weight {
  const refuted = (symptom: string, claim: string, difference: string) =>
    fail(symptom, `not ${claim}${where}: ${difference}`, `the verdict \`${verdict}\`${where}`);
  const { difference, weight } = likenessFrom({ ...(pair.isCheck ? pair.unfolding : pair.sides), slack }, states);
  if (difference) refuted("wrong verdict", pair.isCheck ? "a fixed point of the unfolding" : "equivalent", difference);
  if (pair.isCheck && verdict === "equivalent") {
    const fromLoop = firstDifference({ ...pair.sides, slack }, probesOf([pair.programs[0]], LOOP_PROBES));
    if (fromLoop) refuted("not the least fixed point", "equivalent to the loop", fromLoop);
  }
  return weight;
}

/** Without a counterexample, the oracles must find the difference themselves. */
async function expectSomeDifference(pair: Pair): Promise<Weight> {
  await expectSomeAcceptance(pair);
  for (const sides of pair.isCheck ? [pair.unfolding, pair.sides] : [pair.sides]) {
    const { difference, weight } = likenessFrom(sides, pair.probes());
    if (difference) return weight;
  }
  return UNSEEN_DIFFERENCE;
}

/** A bare `different` is worth nothing from an engine that says so of everything. */
async function expectSomeAcceptance({ subject, asker, isCheck }: Pair): Promise<void> {
  const [program] = subject.programs;

  const programs = isCheck ? [[IDLE_LOOP], []].map((body) => ({ ...program, body })) : [program, program];
  const control = new Pair(writeCase({ ...subject, programs }), asker.context);
  if ((await unlessSkipped(control.answer))?.verdict !== "different") return;
  const equal = isCheck ? "a loop that is never entered, and `skip`" : "the first program and itself";
  fail("refutes everything", `\`equivalent\` for ${equal}`, "the verdict `different`");
}

const weights = new WeakMap<Pair, Promise<Weight>>();

/** For a pair without parameters. The laws that share a case share this work. */
export function expectRightVerdict(pair: Pair): Promise<Weight> {
  const judge = async () => {
    const { verdict, counterexample } = await pair.decided();
    if (verdict !== "different") return expectHolds(pair, verdict);
    return counterexample ? expectRealCounterexample(pair, counterexample) : expectSomeDifference(pair);
  };
  const weight = weights.get(pair) ?? judge();
  weights.set(pair, weight);
  return weight;
}
