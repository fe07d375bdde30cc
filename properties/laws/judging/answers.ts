/** Judges the answers to a case's own queries. */

import type Fraction from "fraction.js";
import { type ChainResult, evaluatorOf, total } from "../../../oracles/index.js";
import type { QueryAnswer } from "../../../src/contract/answers.js";
import { type Expression, printQuery } from "../../../src/language/index.js";
import { type Question as AnyQuestion, binary, isQuestion, number } from "../../cases/nodes.js";
import { chainFor, expectEnds } from "./agreement.js";
import { boundsOf, endsSayAll, probabilityOf } from "./chain-bounds.js";
import { ENGINE_TOO_WIDE, type Evidence } from "./evidence.js";
import type { Inference } from "./inference.js";
import { momentByChain, ofRunsByChain } from "./moments.js";
import { malformed } from "./reader.js";
import {
  ANYTHING,
  expectOverlap,
  minus,
  ONE,
  over,
  overlap,
  plus,
  type Span,
  times,
  WRONG_VALUE,
  ZERO,
} from "./span.js";
import type { Question, Trial } from "./trial.js";

/**
 * The file's `?` queries and then the case's, each beside its answer. Parameters are replaced by their values.
 * Where the posterior may be undefined a query needs no answer, but one that is given counts.
 */
export function questionsOf({ concrete, subject }: Trial, answer: Inference): [AnyQuestion, QueryAnswer][] {
  const asked = ({ programs, queries }: typeof subject) => [...programs[0].queries, ...queries].filter(isQuestion);
  if (answer.status === "undefined") return [];
  const [symbolic, questions, { answers }] = [asked(subject), asked(concrete), answer];
  const count = questions.length + answer.request.queries.length - subject.queries.length;
  if (answers.length !== count) malformed(`${count} answers to queries`, answers);
  return questions.flatMap((question, index) => {
    const { value, distribution } = answers[index];
    const isJudged = symbolic[index].kind !== "optimum" && (answer.isDefined || value || distribution);
    return isJudged ? [[question, answers[index]]] : [];
  });
}

/** `Ex` or `Var`, given a way to find expectations. */
export function momentOf({ kind, expression }: Question, expectation: (expression: Expression) => Span): Span {
  const mean = expectation(expression);
  return kind === "variance" ? minus(expectation(binary(expression, "^", number(2))), times(mean, mean)) : mean;
}

/** The mass of all final states, by the answer's own violation and divergence. */
export function finalMass({ violation, divergence, normalized }: Inference): Span {
  const accepted = minus(ONE, violation);
  return normalized ? minus(ONE, over(divergence, accepted)) : minus(accepted, divergence);
}

/** Judges each answer by itself, so that a wide one switches no other check off. */
export function expectAnswers(trial: Trial, answer: Inference, explored: ChainResult, evidence: Evidence): void {
  const chain = chainFor(answer, explored);
  expectEnds(answer, chain, evidence);
  for (const [question, given] of questionsOf(trial, answer)) {
    const label = printQuery(question);
    const reduced = chain.exact || question.kind === "optimum" ? undefined : trial.reduced.resultFor(question);
    const own = reduced?.unexplored.lt(explored.unexplored) ? chainFor(answer, reduced) : chain;
    if (own !== chain) expectEnds(answer, own, evidence);
    if (question.kind === "distribution") expectDistribution(question, given, answer, own, evidence);
    else
      evidence.byOracle(label, valueByChain(trial, question, answer, chain), answer.reader.value(given.value, label));
  }
  if (!answer.isDefined && !endsSayAll(chain)) evidence.add(ENGINE_TOO_WIDE);
}

/** By the question's own reduced chain, where the given one has not closed and that one does. */
export function valueByChain(
  trial: Trial,
  question: AnyQuestion,
  { normalized, assumesTermination }: Pick<Inference, "normalized" | "assumesTermination">,
  chain: ChainResult,
): Span {
  // What diverges may have been put at any value.
  if (assumesTermination && !chain.exact && (question.kind === "expectation" || question.kind === "variance"))
    return ANYTHING;
  const isWorthReducing = !chain.exact && !assumesTermination && question.kind !== "optimum";
  const reduced = isWorthReducing ? trial.reduced.boundsOf(question, normalized) : undefined;
  return reduced ?? valueByPlainChain(trial, question, normalized, chain);
}

/** With a `budget`, no chain is unfolded further. */
export function valueByPlainChain(
  trial: Trial,
  question: AnyQuestion,
  normalized: boolean,
  chain: ChainResult,
  budget?: number,
): Span {
  if (question.kind === "reach" || question.kind === "ticks")
    return ofRunsByChain(trial, question, normalized, budget ? [budget] : trial.budgets());
  if (question.kind !== "probability")
    return momentByChain(trial, question, normalized, budget ? [chain] : trial.chains());
  const valueIn = evaluatorOf(question.expression, chain.variables);
  return probabilityOf(chain, (state) => !valueIn(state).equals(0), normalized);
}

function expectDistribution(
  question: Question,
  { distribution }: QueryAnswer,
  answer: Inference,
  chain: ChainResult,
  evidence: Evidence,
): void {
  const [label, { reader, normalized }] = [printQuery(question), answer];
  if (!Array.isArray(distribution?.masses)) malformed(`a distribution for ${label}`, distribution);
  const valueIn = evaluatorOf(question.expression, chain.variables);
  const unlisted = new Map<string, Fraction[]>();
  for (const { state, mass } of chain.finals) {
    const key = valueIn(state).toFraction();
    const masses = unlisted.get(key) ?? [];
    masses.push(mass);
    unlisted.set(key, masses);
  }
  let listed = ZERO;
  for (const { at, value } of distribution.masses.map(Object)) {
    const { lower } = reader.number(String(at), `a value of ${label}`);
    const key = typeof lower === "number" ? "oo" : lower.toFraction();
    const mass = reader.value(value, `${label} at ${at}`);
    evidence.byOracle(`${label} at ${at}`, boundsOf(chain, total(unlisted.get(key) ?? []), normalized), mass);
    unlisted.delete(key);
    listed = plus(listed, mass);
  }
  const rest = reader.value(distribution.rest, `the rest of ${label}`);
  const left = total([...unlisted.values()].flat());
  // "The mass that is not listed" may be read with the divergence in it.
  if (!chain.divergence.equals(0) && overlap(rest, boundsOf(chain, left.add(chain.divergence), normalized))) return;
  expectOverlap(WRONG_VALUE, `the rest of ${label}`, boundsOf(chain, left, normalized), rest);
  const whole = overlap(answer.divergence, ZERO) ? finalMass(answer) : ANYTHING;
  expectOverlap(WRONG_VALUE, `the total of ${label}`, whole, plus(listed, rest), "the violation and divergence");
}
