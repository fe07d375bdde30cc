/** Narrows the answer of a plain chain that has not closed, by the reduced chain of each query. */
import Fraction from "fraction.js";
import { approximate, type ChainResult, type Interval } from "../../oracles/index.js";
import { type Goal, goalOf, keeping, keyOf, type Question } from "../../oracles/reduced/analysis/goal.js";
import { alwaysViolates, boundsOf, endingIn, probabilityIn, valuesFor } from "../../oracles/reduced/answers.js";
import { reduce, type Solution } from "../../oracles/reduced/reduce.js";
import type { Ending } from "../../oracles/reduced/solving/endings.js";
import type { Value } from "../../src/contract/answers.js";
import { CredipError } from "../../src/language/errors.js";
import { type ChainAnswer, exactly } from "./chain-answer.js";
import { type Input, likeliestValues, named, type OracleFlags } from "./input.js";

type Answer = ChainAnswer["queries"][number];

/** Enough to make an answer exact where that is quick. */
const FIRST_TRY = { bytes: 2e6, work: 300_000, wantsPartial: false };
export const CAPACITY = { bytes: 1.2e9, work: 300e6 };
/** A plain answer that is this narrow, relative to its size, is not worth a long search. */
const NARROW = 1e-12;

const asValue = ({ lower, upper }: Interval): Value =>
  lower.equals(upper) ? exactly(lower) : { lower: lower.toFraction(), upper: upper.toFraction() };

const isExact = (value?: Value): boolean => value === undefined || "exact" in value;

function isNarrow(value?: Value): boolean {
  if (!value || "exact" in value) return true;
  if (value.lower === "-oo" || value.upper === "oo") return false;
  const [lower, upper] = [new Fraction(value.lower), new Fraction(value.upper)];
  return approximate(upper.sub(lower)) <= NARROW * Math.max(NARROW, Math.abs(approximate(upper)));
}

/** Both hold the true value, so their intersection does. */
function narrowed(value: Value, bounds?: Interval): Value {
  if (!bounds || "exact" in value) return value;
  const lower = value.lower === "-oo" || bounds.lower.gt(value.lower) ? bounds.lower : new Fraction(value.lower);
  const upper = value.upper === "oo" || bounds.upper.lt(value.upper) ? bounds.upper : new Fraction(value.upper);
  return asValue({ lower, upper });
}

const weightOf = ({ moments }: Ending): number => approximate(moments[0].lower);

function distributionOf(solution: Solution, goal: Goal, { normalize, top }: OracleFlags): Answer["distribution"] {
  const [probability, valueIn] = [probabilityIn(solution, normalize), valuesFor(goal)];
  const finals = endingIn(solution, "final");
  const groups = likeliestValues(finals, valueIn, weightOf, top);
  const listed = new Set(groups.flatMap((group) => group.finals));
  return {
    masses: groups.map((group) => ({ at: group.at, value: asValue(probability(group.finals)) })),
    rest: asValue(probability(finals.filter((own) => !listed.has(own)))),
  };
}

function statesOf(solution: Solution, names: readonly string[], { normalize, top }: OracleFlags) {
  const probability = probabilityIn(solution, normalize);
  const finals = endingIn(solution, "final")
    .map((ending) => ({ ending, weight: weightOf(ending) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ ending }) => ending);
  return {
    states: finals
      .slice(0, top)
      .map((own) => ({ state: named(own.values.map(BigInt), names), value: asValue(probability([own])) })),
    rest: asValue(probability(finals.slice(top))),
    unexplored: exactly(solution.missing),
  };
}

export function reducedAnswer(
  plain: ChainAnswer,
  chain: ChainResult,
  { program, prior, queries: asked }: Input,
  flags: OracleFlags,
  onProgress: (states: number) => void,
): ChainAnswer {
  const solutions = new Map<string, Solution | undefined>();
  let mayGoFar = true;

  /** Only one search may fail at the limit, so that an infinite chain does not pay for it with each query. */
  function solutionFor(goal: Goal, key: string, isNeeded: boolean): Solution | undefined {
    if (!solutions.has(key)) solutions.set(key, reduce(goal, { prior, ...FIRST_TRY }));
    if (!solutions.get(key) && isNeeded && mayGoFar) {
      const solution = reduce(goal, { prior, ...CAPACITY, onProgress });
      solutions.set(key, solution);
      mayGoFar = solution === undefined || solution.unexplored.n === 0n;
    }
    return solutions.get(key);
  }

  const isPlainWide = approximate(chain.unexplored) > NARROW;
  const isBetter = (solution?: Solution): solution is Solution => solution?.missing.lt(chain.unexplored) === true;
  const questions = asked.filter((query): query is Question => !["print", "plot", "optimum"].includes(query.kind));
  const queries = questions.map((question, index): Answer => {
    const [known, goal] = [plain.queries[index], goalOf(program, question)];
    if (known.value && isExact(known.value)) return known;
    const solution = solutionFor(goal, keyOf(goal, question), known.value ? !isNarrow(known.value) : isPlainWide);
    if (!solution || alwaysViolates(solution)) return known;
    try {
      if (!known.value)
        return isBetter(solution) ? { ...known, distribution: distributionOf(solution, goal, flags) } : known;
      const bounds = boundsOf(solution, goal, question, flags.normalize);
      return bounds ? { query: known.query, value: narrowed(known.value, bounds) } : known;
    } catch (error) {
      // The query may need too large a number in a state that the plain chain did not reach.
      if (error instanceof CredipError && error.code === "limit") return known;
      throw error;
    }
  });
  const whole = questions.length === 0 ? solutionFor(keeping(program, chain.variables), "", isPlainWide) : undefined;
  const found = [...solutions.values()].flatMap((solution) => solution ?? []);
  if (found.length === 0) return plain;
  const massOf = (kind: "violation" | "divergence"): Value =>
    found.reduce((value, own) => narrowed(value, probabilityIn(own, false)(endingIn(own, kind))), plain[kind]);
  const common = {
    violation: massOf("violation"),
    divergence: massOf("divergence"),
    reduced: found.map(({ states, transitions, unexplored }) => ({
      states,
      transitions,
      unexplored: exactly(unexplored),
    })),
  };
  if (found.some(alwaysViolates)) {
    const bare = queries.map(({ query }) => ({ query }));
    return {
      status: "undefined",
      ...common,
      unexplored: exactly(new Fraction(0)),
      warnings: plain.warnings,
      queries: bare,
    };
  }
  const answer = { ...plain, ...common, ...(isBetter(whole) && statesOf(whole, chain.variables, flags)), queries };
  const isAllExact = answer.unexplored.exact === "0" && queries.every(({ value }) => isExact(value));
  return { ...answer, status: isAllExact ? "exact" : "bounds" };
}
