import { printQuery } from "../../src/language/index.js";
import { sizeOf } from "../cases/features.js";
import { models, numericPrograms } from "../generators/families/models.js";
import { expectAnswers, questionsOf } from "./judging/answers.js";
import { defineLaw } from "./judging/define.js";
import { Evidence } from "./judging/evidence.js";
import type { Inference } from "./judging/inference.js";
import { unlessSkipped } from "./judging/outcome.js";
import { expectOverlap, type Span, WRONG_VALUE } from "./judging/span.js";
import { type Trial, trialOf } from "./judging/trial.js";

/** At the first, little but rounding is left. At the others, of which a case gets one, most of an interval is a bound on what was cut off. */
const FINE = 1e-10;
const COARSE = [0.5, 1e4];

/** A longer program with an infinite chain seldom has a closed form, and finding that out is slow. */
const MOST_STATEMENTS = 7;

/** Every value of an answer, by what it is the value of. */
function valuesIn(trial: Trial, answer: Inference): Map<string, Span> {
  const values = new Map([
    ["violation", answer.violation],
    ["divergence", answer.divergence],
  ]);
  for (const [question, { value, distribution }] of questionsOf(trial, answer)) {
    const label = printQuery(question);
    if (value) values.set(label, answer.reader.value(value, label));
    for (const mass of distribution?.masses ?? [])
      values.set(`${label} at ${mass.at}`, answer.reader.value(mass.value, label));
  }
  return values;
}

function expectSame(trial: Trial, expected: Inference, actual: Inference, source: string, evidence: Evidence): void {
  const known = valuesIn(trial, expected);
  for (const [label, span] of valuesIn(trial, actual)) {
    const other = known.get(label);
    // These two are mostly 0 or 1, so getting them right shows little.
    if (other && (label === "violation" || label === "divergence"))
      expectOverlap(WRONG_VALUE, label, other, span, source);
    else if (other) evidence.byEngine(label, other, span, source);
  }
}

export const numeric = defineLaw({
  name: "numeric",
  theorem: "Continuity of the semantics, with rounding",
  statement: "The numeric path's intervals hold the exact answer and what the chain proves, at every precision.",
  families: [models, numericPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const queries = trial.subject.queries.map((query) => printQuery(query));
    const request = { queries, normalize: trial.subject.settings.command !== "infer --no-normalize", posterior: false };
    const chain = trial.deepChain();
    const fine = await trial.ask({ ...request, numeric: true, precision: FINE });
    fine.judging(() => expectAnswers(trial, fine, chain, evidence));
    const isHopeless = !chain.exact && sizeOf(testCase) > MOST_STATEMENTS;
    const exact = isHopeless ? undefined : await unlessSkipped(() => trial.ask(request));
    const isExact = exact?.status === "exact" || exact?.status === "undefined";
    if (exact) expectSame(trial, exact, fine, "the exact path", isExact ? evidence : new Evidence());
    const precision = COARSE[trial.seed.length % COARSE.length];
    const rough = await unlessSkipped(() => trial.ask({ ...request, numeric: true, precision }));
    if (rough) {
      rough.judging(() => expectAnswers(trial, rough, chain, new Evidence()));
      expectSame(trial, fine, rough, "a finer precision", new Evidence());
    }
    return [chain.exact ? "closed chain" : isExact ? "closed form" : "intervals only"];
  },
});
