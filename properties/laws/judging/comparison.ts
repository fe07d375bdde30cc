/** The engine's distribution beside those of the oracles, for the plot of a finding. */
import { approximate, countWhere, sampleProgram, stateKey } from "../../../oracles/index.js";
import { showState } from "../../cases/probes.js";
import type { Inference } from "./inference.js";
import type { Comparison } from "./law.js";
import { explaining, quietly } from "./outcome.js";
import { type Span, toNumber } from "./span.js";
import type { Trial } from "./trial.js";

const PLOTTED_STATES = 16;
const RUNS = 1000;

/** For a check of an answer to `trial.ask`. */
export function withComparison<T>(trial: Trial, answer: Inference, check: () => T): T {
  return explaining(check, () => comparisonOf(trial, answer));
}

const plotted = (value: number | undefined) => (Number.isFinite(value) ? value : undefined);
const lowerOf = (span?: Span) => plotted(span && toNumber(span.lower));

function comparisonOf(trial: Trial, answer: Inference): Comparison[] {
  const [chain, { programs, prior }] = [trial.chain(), trial.concrete];
  const sample = quietly(() =>
    sampleProgram(programs[0], { prior, seed: trial.testCase.programs[0], runs: RUNS, steps: 300 }),
  );
  const posterior = quietly(() => answer.posterior());
  const asked = trial.states().map(stateKey);
  const accepted = answer.normalized ? 1 - approximate(chain.violation) : 1;
  const acceptedRuns = RUNS - (answer.normalized ? (sample?.violations ?? 0) : 0);
  const states = chain.finals.slice(0, PLOTTED_STATES).map(({ state, mass }) => {
    const key = stateKey(state);
    return {
      label: showState(chain.variables, state),
      engine: lowerOf(
        asked.includes(key) ? quietly(() => answer.valueOf(asked.indexOf(key))) : posterior?.coefficient(state),
      ),
      chain: plotted(approximate(mass) / accepted),
      sampler: plotted(sample && countWhere(sample, (final) => stateKey(final) === key) / acceptedRuns),
    };
  });
  const end = (label: "violation" | "divergence", count?: number) => ({
    label,
    engine: lowerOf(answer[label]),
    chain: approximate(chain[label]),
    sampler: count && count / RUNS,
  });
  return [...states, end("violation", sample?.violations), end("divergence", sample?.divergences)];
}
