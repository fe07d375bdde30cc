/** A pair with parameters, at given values of them. */

import type Fraction from "fraction.js";
import type { Solution, VerdictAnswer } from "../../../src/contract/answers.js";
import { CredipError } from "../../../src/language/index.js";
import { probesOf } from "../../cases/probes.js";
import { writeCase } from "../../cases/subject.js";
import { withValues } from "../../cases/transforms/values.js";
import type { Weight } from "./evidence.js";
import { readerOf } from "./inference.js";
import { fail, skip } from "./outcome.js";
import { Pair } from "./pair.js";
import type { Values } from "./reader.js";
import { malformed } from "./reader.js";
import { shown, solutionsIn, textsOf } from "./solutions.js";
import { expectHolds, expectRightVerdict } from "./verdict.js";

const PROBES = 8;

/** The same pair without parameters. */
export function instantiated({ subject, asker }: Pair, values: Values): Pair {
  const programs = subject.programs.map((program) => withValues(program, textsOf(values)));
  return new Pair(writeCase({ ...subject, programs, settings: { command: subject.settings.command } }), asker.context);
}

/** The error, if the values are not admissible. */
export function expectHoldsAt(pair: Pair, verdict: string, values: Values, slack?: Fraction): Weight | CredipError {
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

/** The engine must not accept the constants, and deny the same values as parameters. */
export async function expectNoSolution(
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
  const expected = `${shown(values)} among the solutions: with these constants the verdict is \`${accepted}\``;
  return fail("wrong verdict", expected, `the verdict \`${verdict}\` ${JSON.stringify(solutions) ?? ""}`);
}

/** The verdict that holds for the solutions, and those. */
export function claimOf(pair: Pair, answer: VerdictAnswer): { verdict: string; solutions: readonly Solution[] } {
  if (answer.verdict !== "conditional")
    return { verdict: answer.verdict, solutions: answer.verdict === "different" ? [] : [{}] };
  const { then: verdict } = answer;
  if (verdict !== "equivalent" && verdict !== "inductive")
    return malformed("`then` to be equivalent or inductive", verdict);
  return { verdict, solutions: solutionsIn(answer.solutions, readerOf(pair.asker)) };
}
