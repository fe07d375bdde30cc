import Fraction from "fraction.js";
import { CredipError } from "../../src/language/index.js";
import { edgeTemplates } from "../generators/families/edge-programs.js";
import { templates } from "../generators/families/templates.js";
import { defineLaw } from "./judging/define.js";
import type { Weight } from "./judging/evidence.js";
import { ORACLES_TOO_WIDE } from "./judging/evidence.js";
import { readerOf } from "./judging/inference.js";
import { claimOf, expectHoldsAt, expectNoSolution } from "./judging/instances.js";
import { fail, skip } from "./judging/outcome.js";
import { type Pair, pairOf } from "./judging/pair.js";
import { meetsAssumptions, Reader } from "./judging/reader.js";
import { APPROXIMATION_SLACK, type Instance, instanceOf, isInstance, shown } from "./judging/solutions.js";

const JUDGED_SOLUTIONS = 3;

/** `isChosen`: the engine chose every value, so it also vouches that they are admissible. */
function expectSolution(pair: Pair, verdict: string, { values, isApproximate }: Instance, isChosen: boolean): Weight {
  const error = expectHoldsAt(pair, verdict, values, isApproximate ? APPROXIMATION_SLACK : undefined);
  if (!(error instanceof CredipError)) return error;
  if (!isChosen) return ORACLES_TOO_WIDE;
  // Rounding may have pushed a root on the edge of its domain over that edge.
  const isInvalidNearby = (direction: number) => {
    const nudged = new Map([...values].map(([name, value]) => [name, value.add(APPROXIMATION_SLACK.mul(direction))]));
    return expectHoldsAt(pair, verdict, nudged, new Fraction(1)) instanceof CredipError;
  };
  if (isApproximate && !(values.size === 1 && [1, -1].every(isInvalidNearby))) return ORACLES_TOO_WIDE;
  return fail(
    "inadmissible solution",
    `no solution at ${shown(values)}: ${error.message}`,
    `a solution at ${shown(values)}`,
  );
}

export const synthesis = defineLaw({
  name: "synthesis",
  theorem: "Parameter synthesis by second-order series",
  statement: "A constant that a parameter replaced is among the solutions, and the chain confirms each solution.",
  families: [templates, edgeTemplates],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (!pair.hasParameters) skip("no parameters");
    const answer = await pair.decided();
    const reader = readerOf(pair.asker);
    const { verdict, solutions } = claimOf(pair, answer);
    const lowered = new Map([...reader.values].map(([name, value]) => [name, value.mul(6, 7)]));
    for (const solution of solutions.slice(0, JUDGED_SOLUTIONS)) {
      const isChosen = Object.keys(solution).length === reader.values.size;
      for (const free of isChosen ? [reader.values] : [reader.values, lowered]) {
        const instance = instanceOf(solution, new Reader(reader.tolerance, free));
        if (instance && (isChosen || meetsAssumptions(answer.assumptions, instance.values)))
          evidence.add(expectSolution(pair, verdict, instance, isChosen));
      }
    }
    if (solutions.some((solution) => isInstance(solution, reader))) return ["constant found"];
    if (!meetsAssumptions(answer.assumptions, reader.values)) skip("outside the engine's assumptions");
    evidence.add(await expectNoSolution(pair, reader.values, answer));
    return [solutions.length > 0 ? "other solutions" : "no solution"];
  },
});
