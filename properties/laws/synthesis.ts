import Fraction from "fraction.js";
import type { VerdictAnswer } from "../../src/contract/answers.js";
import { CredipError } from "../../src/language/index.js";
import { writeCase } from "../cases/subject.js";
import { withValues } from "../cases/transforms/values.js";
import { templates } from "../generators/families/templates.js";
import { defineLaw } from "./judging/define.js";
import type { Weight } from "./judging/evidence.js";
import { ORACLES_TOO_WIDE } from "./judging/evidence.js";
import { readerOf } from "./judging/inference.js";
import { fail, skip } from "./judging/outcome.js";
import { Pair, pairOf } from "./judging/pair.js";
import { probesOf } from "./judging/probes.js";
import { malformed, meetsAssumptions, Reader, type Values } from "./judging/reader.js";
import {
  APPROXIMATION_SLACK,
  type Instance,
  instanceOf,
  isInstance,
  shown,
  solutionsIn,
  textsOf,
} from "./judging/solutions.js";
import { expectHolds, expectRightVerdict } from "./judging/verdict.js";

const PROBES = 8;
const JUDGED_SOLUTIONS = 3;

/** The same pair without parameters. */
function instantiated({ subject, asker }: Pair, values: Values): Pair {
  const programs = subject.programs.map((program) => withValues(program, textsOf(values)));
  return new Pair(writeCase({ ...subject, programs, settings: { command: subject.settings.command } }), asker.context);
}

function expectHoldsAt(pair: Pair, verdict: string, values: Values, slack?: Fraction): Weight | CredipError {
  try {
    const concrete = instantiated(pair, values);
    const states = probesOf(concrete.programs, PROBES);
    const weight = expectHolds(concrete, verdict, { states, slack, where: ` at ${shown(values)}` });
    return slack && weight === "exact" ? "interval" : weight;
  } catch (error) {
    if (error instanceof CredipError && error.code === "domain") return error;
    throw error;
  }
}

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

/** The engine must not accept the constants, and deny the same values as parameters. */
async function expectNoSolution(
  pair: Pair,
  values: Values,
  { verdict, then, solutions }: VerdictAnswer,
): Promise<Weight> {
  const concrete = instantiated(pair, values);
  const accepted = (await concrete.decided()).verdict;
  const weight = await expectRightVerdict(concrete);
  if (accepted === "different") return weight;
  // A mere fixed point may have been refuted against the loop.
  if (accepted === "inductive" && then !== "inductive") skip("termination unknown");
  const expected = `${pair.subject.settings.parameters} among the solutions: with these constants the verdict is \`${accepted}\``;
  return fail("wrong verdict", expected, `the verdict \`${verdict}\` ${JSON.stringify(solutions) ?? ""}`);
}

export const synthesis = defineLaw({
  name: "synthesis",
  theorem: "Parameter synthesis by second-order series",
  statement: "A constant that a parameter replaced is among the solutions, and the chain confirms each solution.",
  families: [templates],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (!pair.hasParameters) skip("no parameters");
    const answer = await pair.decided();
    const reader = readerOf(pair.asker);
    const isConditional = answer.verdict === "conditional";
    const verdict = isConditional ? answer.then : answer.verdict;
    if (verdict === undefined || (isConditional && verdict !== "equivalent" && verdict !== "inductive")) {
      malformed("`then` to be equivalent or inductive", verdict);
    }
    const solutions = isConditional ? solutionsIn(answer.solutions, reader) : verdict === "different" ? [] : [{}];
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
