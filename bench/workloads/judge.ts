/** A time counts only if the chain oracle has nothing against the answer. */
import Fraction from "fraction.js";
import {
  approximate,
  type ChainResult,
  enclose,
  evaluatorOf,
  type Interval,
  massBounds,
  massWhere,
  stateKey,
  taylorCoefficients,
  total,
  unfoldChain,
} from "../../oracles/index.js";
import type { InferAnswer, QueryAnswer, Solution, Value, VerdictAnswer } from "../../src/contract/answers.js";
import { parseExpression, parseTogether } from "../../src/language/parse.js";
import type { Program, Query } from "../../src/language/written-tree.js";
import type { Answer, Job } from "./jobs.js";

/** Throws if the answer is wrong. Otherwise it returns the widest gap that the chain left open, 0 if none. */
export type Judge = (answer: Answer) => number;

type Values = ReadonlyMap<string, Fraction>;

const BUDGET = 200_000;
const BUDGET_FOR_ONE_STATE = 3000;
const COMPARED_STATES = 5;
const UNKNOWN: Interval = { lower: new Fraction(0), upper: new Fraction(1) };

/** Symbolic answers are judged at one point. */
function genericValues({ texts }: Job): Values {
  const { parameters } = parseTogether(texts).programs[0];
  return new Map(
    parameters.map(({ name, type }, index) => [
      name,
      type === "nparam" ? new Fraction(3) : new Fraction(2, 7 + 2 * index),
    ]),
  );
}

function programsAt({ texts }: Job, values: Values): Program[] {
  const parameters = Object.fromEntries(Array.from(values, ([name, value]) => [name, value.toFraction()]));
  return parseTogether(texts, { parameters }).programs;
}

function expectOverlap(what: string, claimed: Interval, proved: Interval = UNKNOWN): number {
  if (claimed.upper.lt(proved.lower) || proved.upper.lt(claimed.lower)) throw new Error(`wrong ${what}`);
  return proved.lower.equals(proved.upper) ? 0 : approximate(proved.upper.sub(proved.lower));
}

/** No number stands for `oo` in the comparisons here, so one above any that they meet does. */
function intervalOf(value: Value | undefined, values: Values): Interval {
  if (!value) throw new Error("a value is missing");
  const enclosed = (text: string): Interval =>
    enclose(parseExpression(text.replace(/^(-?)oo$/, "$12^4096")), { values });
  if ("exact" in value) return enclosed(value.exact);
  return { lower: enclosed(value.lower).lower, upper: enclosed(value.upper).upper };
}

function judgeQuery(
  chain: ChainResult,
  query: Extract<Query, { expression: unknown }>,
  answer: QueryAnswer,
  values: Values,
): number[] {
  const valueIn = evaluatorOf(query.expression, chain.variables);
  const probability = (claimed: Value | undefined, holds: (value: Fraction) => boolean): number =>
    expectOverlap(
      answer.query,
      intervalOf(claimed, values),
      massBounds(
        chain,
        massWhere(chain, (state) => holds(valueIn(state))),
        true,
      ),
    );
  if (query.kind === "probability") return [probability(answer.value, (value) => value.n !== 0n)];
  if (query.kind === "distribution") {
    if (!answer.distribution) throw new Error("a distribution is missing");
    return answer.distribution.masses.map(({ at, value }) => probability(value, (each) => each.equals(at)));
  }
  // Only an exact chain gives the moment itself.
  if (!chain.exact) return [1];
  const moment = (power: number): Fraction =>
    total(chain.finals.map(({ state, mass }) => mass.mul(valueIn(state).pow(power)))).div(chain.violation.neg().add(1));
  const truth = query.kind === "variance" ? moment(2).sub(moment(1).pow(2)) : moment(1);
  return [expectOverlap(answer.query, intervalOf(answer.value, values), { lower: truth, upper: truth })];
}

function judgeInference(program: Program, chain: ChainResult, answer: InferAnswer, values: Values): number {
  const gaps = (["violation", "divergence"] as const).map((end) =>
    expectOverlap(end, intervalOf(answer[end], values), massBounds(chain, chain[end], false)),
  );
  if (answer.status === "undefined") return Math.max(...gaps);
  const queries = program.queries.filter((query) => "expression" in query);
  if (queries.length !== answer.queries.length) throw new Error("a query is not answered");
  queries.forEach((query, index) => {
    if (!answer.queries[index].solutions) gaps.push(...judgeQuery(chain, query, answer.queries[index], values));
  });
  if (answer.posterior !== undefined && answer.status !== "bounds") {
    const coefficient = taylorCoefficients(parseExpression(answer.posterior), chain.variables, { values });
    for (const { state, mass } of chain.finals.slice(0, COMPARED_STATES)) {
      gaps.push(expectOverlap("posterior", coefficient(state), massBounds(chain, mass, true)));
    }
  }
  return Math.max(...gaps);
}

function solvedValues(solution: Solution, generic: Values): Values {
  const solved = Object.entries(solution).map(([name, value]) => {
    const { lower, upper } = intervalOf(typeof value === "string" ? { exact: value } : value, generic);
    if (!lower.equals(upper)) throw new Error("the oracles cannot try an irrational solution");
    return [name, lower] as const;
  });
  return new Map([...generic, ...solved]);
}

/** The invariants of a benchmark hold, so the two programs must agree from 0 and from each state next to it. */
function judgeVerdict(job: Job, { verdict, solutions = [{}] }: VerdictAnswer, generic: Values): number {
  if (verdict === "different" || verdict === "unknown") throw new Error(`the verdict is ${verdict}`);
  const gaps = solutions.flatMap((solution) => {
    const programs = programsAt(job, solvedValues(solution, generic));
    const least = programs[0].variables.map(({ lower }) => lower);
    const raised = programs[0].variables.flatMap(({ lower, upper }, index) =>
      lower === upper ? [] : [least.with(index, lower + 1n)],
    );
    return [least, ...raised].flatMap((state) => {
      const chains = programs.map((program) => unfoldChain(program, { state, budget: BUDGET_FOR_ONE_STATE }));
      const finals = chains.flatMap(({ finals }) =>
        finals.slice(0, COMPARED_STATES).map((final) => stateKey(final.state)),
      );
      const compare = (massIn: (chain: ChainResult) => Fraction): number => {
        const [loop, invariant] = chains.map((chain) => massBounds(chain, massIn(chain), false) ?? UNKNOWN);
        return expectOverlap("verdict", invariant, loop);
      };
      return [
        compare((chain) => chain.violation),
        ...finals.map((key) => compare((chain) => massWhere(chain, (final) => stateKey(final) === key))),
      ];
    });
  });
  return Math.max(...gaps);
}

export function judgeOf(job: Job): Judge {
  const values = genericValues(job);
  if (job.texts.length > 1) return (answer) => judgeVerdict(job, answer as VerdictAnswer, values);
  const [program] = programsAt(job, values);
  const chain = unfoldChain(program, { budget: BUDGET });
  return (answer) => judgeInference(program, chain, answer as InferAnswer, values);
}
