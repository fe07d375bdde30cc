import { type Claim, refuteBySampling, stateKey } from "../../oracles/index.js";
import { sampledPrograms } from "../generators/families/programs.js";
import { withComparison } from "./judging/comparison.js";
import { defineLaw, fail, skip } from "./judging/outcome.js";
import { type Span, toNumber } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

/** For a generated case. One with a budget of its own gets more. */
const RUNS = 400;
const STEPS = 150;

function claim(label: string, event: Claim["event"], { lower, upper }: Span): Claim {
  return { label, event, lower: toNumber(lower), upper: toNumber(upper) };
}

export const sampling = defineLaw({
  name: "sampling",
  theorem: "Equivalence of Semantics",
  statement: "The frequencies in sampled runs agree with the engine's probabilities.",
  families: [sampledPrograms],
  async check(testCase, context) {
    const trial = trialOf(testCase, context);
    const answer = await trial.unnormalized();
    if (answer.status === "assumes-termination") skip("assumes termination");
    const ofStates = trial.states().map((state, index) => {
      const key = stateKey(state);
      return claim(answer.request.queries[index], (final) => stateKey(final) === key, answer.valueOf(index));
    });
    const claims = [
      claim("violation", "violation", answer.violation),
      claim("divergence", "divergence", answer.divergence),
      ...ofStates,
    ];
    const {
      programs: [program],
      prior,
      settings,
    } = trial.concrete;
    const runs = settings.budget ? Number(settings.budget) / 10 : RUNS;
    const seed = `${testCase.programs[0]}\n${testCase.prior}`;
    const refuted = refuteBySampling(program, claims, {
      prior,
      seed,
      runs,
      steps: settings.budget ? undefined : STEPS,
    });
    withComparison(trial, answer, () => {
      if (!refuted) return;
      const { label, lower, upper } = refuted.claim;
      const claimed = lower === upper ? `${label} = ${lower}` : `${label} in [${lower}, ${upper}]`;
      fail("frequency", `${label} in [${refuted.lower}, ${refuted.upper}], by ${refuted.runs} sampled runs`, claimed);
    });
    trial.expectExplored();
    return [];
  },
});
