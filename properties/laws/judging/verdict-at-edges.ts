/** Judges a verdict with parameters at the values where it is most likely to be wrong. */

import { probesOf, showState } from "../../cases/probes.js";
import { unlessRefused } from "../../cases/refused.js";
import { chainFrom } from "./difference.js";
import type { Evidence } from "./evidence.js";
import { readerOf } from "./inference.js";
import { claimOf, expectHoldsAt, expectNoSolution, instantiated } from "./instances.js";
import { fail, unlessSkipped } from "./outcome.js";
import type { Pair } from "./pair.js";
import { EDGES, movesNatural, pointsAround, shownAssumptions, UNCOVERED } from "./points.js";
import type { Values } from "./reader.js";
import { meetsAssumptions, Reader } from "./reader.js";
import { isTotal } from "./refusals.js";
import { isInstance, shown } from "./solutions.js";

function expectEndsAt(pair: Pair, values: Values): void {
  const [loop] = instantiated(pair, values).programs;
  const stuck = probesOf([loop]).find((state) => chainFrom(loop, state).divergence.gt(0));
  if (!stuck) return;
  const where = `at ${shown(values)}, from ${showState(pair.asker.variables, stuck)}`;
  fail("false proof", `no proof of termination: ${where}, the chain diverges`, "termination `proved`");
}

export async function expectVerdictHolds(pair: Pair, evidence: Evidence): Promise<void> {
  const answer = await pair.decided();
  const { verdict, solutions } = claimOf(pair, answer);
  const { parameters } = pair.subject.programs[0];
  const { values: base, tolerance } = readerOf(pair.asker);
  for (const values of pointsAround(base, parameters, ({ type }) => EDGES[type])) {
    const runAll = ({ programs, probes }: Pair) =>
      probes().flatMap((state) => programs.map((program) => chainFrom(program, state)));
    if (!unlessRefused(() => runAll(instantiated(pair, values)))) continue;
    const isAssumed = meetsAssumptions(answer.assumptions, values);
    const isSolution = solutions.some((solution) => isInstance(solution, new Reader(tolerance, values)));
    // Beside `conditional`, the termination is that of the solutions.
    const isProved = answer.termination === "proved" && (isSolution || answer.verdict !== "conditional");
    if (isAssumed && isProved) expectEndsAt(pair, values);
    if (!isSolution) {
      const weight = await unlessSkipped(() => expectNoSolution(pair, values, answer));
      if (weight) evidence.add(weight);
    } else if (isAssumed) {
      const weight = expectHoldsAt(pair, verdict, values);
      if (typeof weight === "string") evidence.add(weight);
    } else if (
      movesNatural(values, base, parameters) &&
      instantiated(pair, values).programs.every((program) => isTotal(program))
    ) {
      fail(
        UNCOVERED,
        `a verdict for ${shown(values)} too`,
        `the verdict \`${answer.verdict}\` under ${shownAssumptions(answer.assumptions)}`,
      );
    }
  }
}
