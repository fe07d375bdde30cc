import { printQuery } from "../../src/language/index.js";
import { growingPrograms } from "../generators/families/growing-programs.js";
import { expectAnswers } from "./judging/answers.js";
import { defineLaw } from "./judging/define.js";
import type { Inference } from "./judging/inference.js";
import { unlessSkipped } from "./judging/outcome.js";
import { expectOverlap, isPoint, type Span, WRONG_VALUE } from "./judging/span.js";
import { trialOf } from "./judging/trial.js";

/** At a coarse precision most of an upper end is a bound on what was cut off, which the finer answer has gone into. */
const [FINE, COARSE] = [1e-7, 0.5];
const UNROLLED = 2;

function tagOf({ lower, upper }: Span, isExact: boolean): string {
  if (isExact) return typeof lower === "number" ? "infinite" : "exact";
  return typeof lower === "number" || typeof upper === "number" ? "one end" : "both ends";
}

export const moments = defineLaw({
  name: "moments",
  theorem: "Park's induction, for expectations",
  statement: "Both ends of a moment hold what the chain proves, and what the engine finds at a finer precision.",
  families: [growingPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const queries = trial.subject.queries.map((query) => printQuery(query));
    const request = { queries, normalize: trial.subject.settings.command !== "infer --no-normalize", posterior: false };
    const chain = trial.deepChain();
    const fine = await trial.ask({ ...request, precision: FINE });
    const judge = (answer: Inference) => answer.judging(() => expectAnswers(trial, answer, chain, evidence));
    judge(fine);
    if (fine.status === "undefined" || queries.length === 0) return [];
    for (const hint of [{ precision: COARSE }, { unroll: UNROLLED }]) {
      const rough = await unlessSkipped(() => trial.ask({ ...request, ...hint }));
      if (!rough) continue;
      judge(rough);
      for (const [index, { kind }] of trial.subject.queries.entries()) {
        if (kind === "distribution" || rough.status === "undefined") continue;
        expectOverlap(WRONG_VALUE, queries[index], fine.valueOf(index), rough.valueOf(index), "a finer precision");
      }
      for (const end of ["violation", "divergence"] as const)
        expectOverlap(WRONG_VALUE, end, fine[end], rough[end], "a finer precision");
    }
    if (trial.subject.queries[0].kind === "distribution") return [];
    return [tagOf(fine.valueOf(0), fine.status === "exact" || isPoint(fine.valueOf(0)))];
  },
});
