/** Judges the answers to a case's own queries. */
import type Fraction from "fraction.js";
import { type ChainResult, evaluatorOf, massWhere, total } from "../../../oracles/index.js";
import type { QueryAnswer } from "../../../src/contract/answers.js";
import { type Expression, printQuery, type Query } from "../../../src/language/index.js";
import { binary, number } from "../../cases/nodes.js";
import { boundsOf } from "./agreement.js";
import type { Inference } from "./inference.js";
import { expectationByChain } from "./moments.js";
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
import type { Trial } from "./trial.js";

export type Question = Extract<Query, { expression: Expression }>;

/** The file's `?` queries and then the case's, each beside its answer. Parameters are replaced by their values. */
export function questionsOf({ concrete, subject }: Trial, answer: Inference): [Question, QueryAnswer][] {
  const asked = ({ programs, queries }: typeof subject) =>
    [...programs[0].queries, ...queries].filter((q) => "expression" in q);
  const [symbolic, questions, { answers }] = [asked(subject), asked(concrete), answer];
  const count = questions.length + answer.request.queries.length - subject.queries.length;
  if (answers.length !== count) malformed(`${count} answers to queries`, answers);
  return questions.flatMap((question, index) =>
    symbolic[index].kind === "optimum" ? [] : [[question, answers[index]]],
  );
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

export function expectAnswer(question: Question, given: QueryAnswer, answer: Inference, chain: ChainResult): void {
  const label = printQuery(question);
  if (question.kind === "distribution") {
    expectDistribution(question, given, answer, chain);
    return;
  }
  const valueIn = evaluatorOf(question.expression, chain.variables);
  const expected =
    question.kind === "probability"
      ? boundsOf(
          chain,
          massWhere(chain, (state) => !valueIn(state).equals(0)),
          answer.normalized,
        )
      : momentOf(question, (expression) => expectationByChain(chain, expression, answer.normalized));
  expectOverlap(WRONG_VALUE, label, expected, answer.reader.value(given.value, label));
}

function expectDistribution(
  question: Question,
  { distribution }: QueryAnswer,
  answer: Inference,
  chain: ChainResult,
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
    expectOverlap(WRONG_VALUE, `${label} at ${at}`, boundsOf(chain, total(unlisted.get(key) ?? []), normalized), mass);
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
