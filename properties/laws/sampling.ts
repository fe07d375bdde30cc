import type { SampleResult } from "../../oracles/index.js";
import { type Claim, refuteBySampling, sampleProgram } from "../../oracles/index.js";
import { sampledPrograms } from "../generators/families/programs.js";
import { shorthandPrograms } from "../generators/families/shorthand-programs.js";
import { widePrograms } from "../generators/families/wide-programs.js";
import { endsSayAll } from "./judging/chain-bounds.js";
import { withComparison } from "./judging/comparison.js";
import { defineLaw } from "./judging/define.js";
import type { Allows, StateSet } from "./judging/events.js";
import { singleton, splittingSets } from "./judging/events.js";
import { ENGINE_TOO_WIDE, ORACLES_TOO_WIDE } from "./judging/evidence.js";
import type { Inference } from "./judging/inference.js";
import { fail, unlessSkipped } from "./judging/outcome.js";
import { unassuming } from "./judging/relations.js";
import { type Span, toNumber } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

/** For a generated case. One with a budget of its own gets more. */
const RUNS = 400;
const STEPS = 150;
/** A sample of its own chooses what to ask, so that the choice cannot bias the test. */
const PILOT_RUNS = 100;
const LIKELIEST_STATES = 6;
const MOST_UNFINISHED = 0.25;
/** About what a sample of this size can tell apart. */
const WIDEST_CLAIM = 0.05;

function claim(label: string, event: Claim["event"], { lower, upper }: Span): Claim {
  return { label, event, lower: toNumber(lower), upper: toNumber(upper) };
}

/** The likeliest states and, unless the engine refuses them, sets that split the rest. */
async function askWhatShows(trial: Trial, pilot: SampleResult): Promise<[StateSet[], Inference]> {
  const { variables, finals } = pilot;
  const states = finals.slice(0, LIKELIEST_STATES).map(({ state }) => singleton(variables, state));
  const ask = async (sets: StateSet[]): Promise<[StateSet[], Inference]> => [
    sets,
    unassuming(await trial.ask({ queries: sets.map(({ query }) => query), posterior: false })),
  ];
  if (finals.length <= LIKELIEST_STATES) return ask(states);
  // Two unbounded variables have no closed form for their order, which would make every answer slow.
  const allows: Allows = (feature) =>
    trial.allows(feature) && (feature !== "variable-comparison" || trial.chain().exact);
  return (await unlessSkipped(() => ask([...states, ...splittingSets(variables, [pilot], allows)]))) ?? ask(states);
}

export const sampling = defineLaw({
  name: "sampling",
  theorem: "Equivalence of Semantics",
  statement:
    "The frequencies of single states, thresholds and residues in sampled runs agree with the engine's probabilities.",
  families: [sampledPrograms, widePrograms, shorthandPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const { programs, prior, settings } = trial.concrete;
    const options = trial.isThorough
      ? { prior, runs: Math.max(RUNS, Number(settings.budget) / 10) }
      : { prior, runs: RUNS, steps: STEPS };
    const pilot = sampleProgram(programs[0], { ...options, runs: PILOT_RUNS, seed: `${trial.seed} pilot` });
    const [sets, answer] = await askWhatShows(trial, pilot);
    const ends = (["violation", "divergence"] as const).map((end) => claim(end, end, answer[end]));
    const ofSets = sets.map(({ query, holds }, index) => claim(query, holds, answer.valueOf(index)));
    const refuted = refuteBySampling(programs[0], [...ends, ...ofSets], { ...options, seed: trial.seed });
    if (refuted) {
      const { label, lower, upper } = refuted.claim;
      const claimed = lower === upper ? `${label} = ${lower}` : `${label} in [${lower}, ${upper}]`;
      const expected = `${label} in [${refuted.lower}, ${refuted.upper}], by ${refuted.runs} sampled runs`;
      const report = () => fail("frequency", expected, claimed);
      const whole = await unlessSkipped(trial.unnormalized);
      return whole ? withComparison(trial, whole, report) : report();
    }
    // A pilot can miss final states that are rare, and the ends then say next to nothing.
    const telling = pilot.finals.length > 0 ? ofSets : endsSayAll(trial.chain()) ? ends : undefined;
    const isNarrow = (telling ?? ends).some(({ lower, upper }) => upper - lower <= WIDEST_CLAIM);
    const isSampled = telling !== undefined && pilot.unfinished <= MOST_UNFINISHED * PILOT_RUNS;
    evidence.add(!isNarrow ? ENGINE_TOO_WIDE : isSampled ? "interval" : ORACLES_TOO_WIDE);
    return [];
  },
});
