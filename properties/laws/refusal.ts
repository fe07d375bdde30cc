import { sampleProgram } from "../../oracles/index.js";
import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import { printQuery } from "../../src/language/index.js";
import type { Case } from "../cases/case.js";
import { damagedText } from "../cases/errors/damage.js";
import { domainErrorOf, hasFarNegativeTerm } from "../cases/errors/invalidity.js";
import { domainErrorIn } from "../cases/refused.js";
import type { Subject } from "../cases/subject.js";
import { readCase, readConcrete } from "../cases/subject.js";
import { claimsIn } from "../cases/transforms/loops.js";
import type { Refusal } from "../engines/engine.js";
import { isRefusal } from "../engines/refusals.js";
import { invalidPrograms } from "../generators/families/invalid-programs.js";
import { invalidNetworks } from "../generators/families/networks.js";
import { invalidProtocols } from "../generators/families/protocols.js";
import { defineLaw } from "./judging/define.js";
import { PRECISION, REFUSED_INVARIANT } from "./judging/inference.js";
import type { Context } from "./judging/law.js";
import { fail, skip } from "./judging/outcome.js";
import { SKIPPED } from "./judging/refusals.js";

const REFUSALS = ["syntax", "type", "domain"];
/** An error that two samples of this size both meet lies in no tail. */
const RUNS = 30;

function isLikelyMet(testCase: Case): boolean {
  const subject = readConcrete(testCase);
  const { programs, prior } = subject;
  const meets = (seed: string) => domainErrorIn(() => sampleProgram(programs[0], { prior, seed, runs: RUNS }));
  return programs.length === 1 && !hasFarNegativeTerm(subject) && ["first", "second"].every(meets);
}

function send(
  { programs, prior }: Case,
  { queries, settings }: Subject,
  { engine }: Context,
): Promise<InferAnswer | VerdictAnswer | Refusal> {
  const pair = [programs[0], programs[1]] as const;
  if (programs.length > 1)
    return settings.command === "check"
      ? engine.check({ programs: pair })
      : engine.equiv({ programs: pair, normalized: false });
  const asked = queries.map((query) => printQuery(query));
  return engine.infer({
    program: programs[0],
    ...(prior !== "1" && { prior }),
    queries: asked,
    normalize: true,
    precision: PRECISION,
  });
}

export const refusal = defineLaw({
  name: "refusal",
  theorem: "Syntax and semantics of the language",
  statement:
    "An invalid program is refused. Where its error lies in a tail, the answer may instead say what it assumes.",
  families: [invalidPrograms, invalidNetworks, invalidProtocols],
  async check(testCase, context, evidence) {
    const subject = readCase(testCase);
    const text = damagedText(subject.programs[0], subject.settings.invalid ?? "");
    if (text && (await context.engine.describe()).input === "tree") skip("damaged text has no tree");
    const flaw = text ? `This is no valid program:\n${text}` : (domainErrorOf(testCase) ?? skip("no error is known"));
    const answer = await send(text ? { ...testCase, programs: [text] } : testCase, subject, context);
    if (isRefusal(answer)) {
      const { code, message } = answer.error;
      if (SKIPPED.includes(code)) skip(code);
      if (code === "invariant" && subject.programs.some((program) => claimsIn(program).length > 0))
        skip(REFUSED_INVARIANT);
      if (!REFUSALS.includes(code)) fail(code, `a refusal. ${flaw}`, `${code}: ${message}`);
      evidence.add("exact");
      return [code];
    }
    // Neither claims that the programs are valid.
    if ("verdict" in answer && (answer.verdict === "different" || answer.verdict === "unknown")) skip(answer.verdict);
    const isAssumed = answer.assumptions?.some((assumption) => assumption.startsWith("valid:"));
    if (!isAssumed || text || isLikelyMet(testCase)) {
      const given =
        "verdict" in answer ? `the verdict \`${answer.verdict}\`` : `an answer with the status \`${answer.status}\``;
      fail("invalid program accepted", `a refusal. ${flaw}`, given);
    }
    evidence.add("interval");
    return ["assumed valid"];
  },
});
