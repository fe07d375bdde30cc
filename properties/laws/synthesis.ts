import type { VerdictAnswer } from "../../src/answers.js";
import { CredipError } from "../../src/language/index.js";
import { templates } from "../generators/families/templates.js";
import { writeCase, writeValues } from "../generators/subject.js";
import { withValues } from "../generators/transforms/values.js";
import { readerOf } from "./judging/inference.js";
import { defineLaw, fail, skip } from "./judging/outcome.js";
import { Pair, pairOf } from "./judging/pair.js";
import { probesOf } from "./judging/probes.js";
import { malformed, meetsAssumptions, Reader, type Values } from "./judging/reader.js";
import {
  APPROXIMATION_SLACK,
  type Instance,
  instanceOf,
  isInstance,
  solutionsIn,
  textsOf,
} from "./judging/solutions.js";

const PROBES = 8;
const JUDGED_SOLUTIONS = 3;

/** The same pair without parameters. */
function instantiated({ subject, asker }: Pair, values: Values): Pair {
  const programs = subject.programs.map((program) => withValues(program, textsOf(values)));
  return new Pair(writeCase({ ...subject, programs, settings: { command: subject.settings.command } }), asker.context);
}

/** `isChosen`: the engine chose every value, so it also vouches that they are admissible. */
function expectSolution(pair: Pair, verdict: string, { values, isApproximate }: Instance, isChosen: boolean): void {
  const where = ` at ${writeValues(Object.entries(textsOf(values)))}`;
  try {
    const concrete = instantiated(pair, values);
    concrete.expectHolds(
      verdict,
      probesOf(concrete.programs, PROBES),
      isApproximate ? APPROXIMATION_SLACK : undefined,
      where,
    );
  } catch (error) {
    if (!(error instanceof CredipError) || error.code !== "domain") throw error;
    if (isChosen && !isApproximate)
      fail("inadmissible solution", `no solution${where}: ${error.message}`, `a solution${where}`);
  }
}

/** The engine must not accept the constants, and deny the same values as parameters. */
async function expectNoSolution(pair: Pair, values: Values, { verdict, solutions }: VerdictAnswer): Promise<void> {
  const concrete = instantiated(pair, values);
  const accepted = (await concrete.decided()).verdict;
  if (accepted === "different") return;
  concrete.expectHolds(accepted);
  // A mere fixed point may have been refuted against the loop.
  if (accepted === "inductive" && verdict === "different") skip("termination unknown");
  const expected = `${pair.subject.settings.parameters} among the solutions: with these constants the verdict is \`${accepted}\``;
  fail("missing solution", expected, `the verdict \`${verdict}\` ${JSON.stringify(solutions) ?? ""}`);
}

export const synthesis = defineLaw({
  name: "synthesis",
  theorem: "Parameter synthesis by second-order series",
  statement: "A constant that a parameter replaced is among the solutions, and the chain confirms each solution.",
  families: [templates],
  async check(testCase, context) {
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
          expectSolution(pair, verdict, instance, isChosen);
      }
    }
    if (solutions.some((solution) => isInstance(solution, reader))) return ["constant found"];
    if (!meetsAssumptions(answer.assumptions, reader.values)) skip("outside the engine's assumptions");
    await expectNoSolution(pair, reader.values, answer);
    return [solutions.length > 0 ? "other solutions" : "no solution"];
  },
});
