import { type ChainResult, ReducedChains } from "../../oracles/index.js";
import { printQuery } from "../../src/language/index.js";
import { REDUCED_WORK } from "../cases/chain.js";
import { isQuestion } from "../cases/nodes.js";
import { domainErrorIn } from "../cases/refused.js";
import { protocols } from "../generators/families/protocols.js";
import { expectAnswers, valueByPlainChain } from "./judging/answers.js";
import { boundsOf } from "./judging/chain-bounds.js";
import { defineLaw } from "./judging/define.js";
import { areNarrow, Evidence } from "./judging/evidence.js";
import { fail, unlessSkipped } from "./judging/outcome.js";
import { expectOverlap } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

/** Such a failure is the harness's, whatever the engine. */
const ORACLES_DIFFER = "the chains differ";
const FINE = 1e-10;
const PLAIN_BUDGET = 1000;

/** In fractions and in floating point. True if some value was narrow on both sides. */
function expectChainsToAgree(trial: Trial, plain: ChainResult, normalized: boolean): boolean {
  const { programs, prior, queries } = trial.concrete;
  const rounded = new ReducedChains(programs[0], { prior, work: REDUCED_WORK, isRounded: true });
  let isCompared = false;
  for (const question of queries.filter(isQuestion)) {
    if (question.kind === "optimum" || question.kind === "distribution") continue;
    const error = plain.exact && domainErrorIn(() => trial.reduced.resultFor(question));
    if (error) fail(ORACLES_DIFFER, "no error, by the plain chain", error.message);
    const expected = valueByPlainChain(trial, question, normalized, plain, PLAIN_BUDGET);
    for (const chains of [trial.reduced, rounded]) {
      const [bounds, result] = [chains.boundsOf(question, normalized), chains.resultFor(question)];
      if (result) expectSameEnds(plain, result);
      if (!bounds) continue;
      expectOverlap(ORACLES_DIFFER, printQuery(question), expected, bounds, "the plain chain");
      isCompared ||= areNarrow([expected, bounds]);
    }
  }
  return isCompared;
}

function expectSameEnds(plain: ChainResult, reduced: ChainResult): void {
  for (const end of ["violation", "divergence"] as const)
    expectOverlap(ORACLES_DIFFER, end, boundsOf(plain, plain[end]), boundsOf(reduced, reduced[end]), "the plain chain");
}

export const reduction = defineLaw({
  name: "reduction",
  theorem: "Equivalence of Semantics, on the reduced chain",
  statement: "The reduced chain agrees with the plain one, and the engine's exact and numeric answers agree with it.",
  families: [protocols],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const normalize = trial.subject.settings.command !== "infer --no-normalize";
    const plain = trial.unfold(PLAIN_BUDGET);
    const isCompared = expectChainsToAgree(trial, plain, normalize);
    const request = { queries: trial.subject.queries.map((query) => printQuery(query)), normalize, posterior: false };
    const answer = await trial.ask(request);
    answer.judging(() => expectAnswers(trial, answer, plain, evidence));
    const numeric =
      trial.allows("numeric") && (await unlessSkipped(() => trial.ask({ ...request, numeric: true, precision: FINE })));
    if (numeric) numeric.judging(() => expectAnswers(trial, numeric, plain, new Evidence()));
    return [isCompared ? "both chains" : "one chain"];
  },
});
