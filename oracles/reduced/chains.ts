/** The reduced chains of one program, within a budget that suits a campaign. Queries with the same goal share one. */
import type { Program } from "../../src/language/written-tree.js";
import type { ChainResult } from "../chain/solve.js";
import { approximate, type Interval, total } from "../numbers/fractions.js";
import type { Start } from "../states/state.js";
import { type Goal, goalOf, keeping, keyOf, type Question } from "./analysis/goal.js";
import { boundsOf, endingIn } from "./answers.js";
import { reduce, type Solution } from "./reduce.js";

export interface ReducedChainsOptions extends Start {
  /** Statements that are run, and twice the transitions that are stored. */
  readonly work: number;
  /** Whether to solve in floating point even where fractions are cheap. */
  readonly isRounded?: boolean;
}

/** For each unit of work. */
const BYTES = 100;
const EXACT_WORK = 6;

/** Each method gives nothing if its chain does not close. */
export class ReducedChains {
  private readonly solutions = new Map<string, Solution | undefined>();

  constructor(
    private readonly program: Program,
    private readonly options: ReducedChainsOptions,
  ) {}

  /** Of any question but a distribution. */
  boundsOf(question: Question, normalize: boolean): Interval | undefined {
    const goal = goalOf(this.program, question);
    const solution = this.solve(goal, question);
    return solution && boundsOf(solution, goal, question, normalize);
  }

  /** With a question, only the variables that its own chain keeps have their values in the final states. */
  resultFor(question?: Question): ChainResult | undefined {
    const variables = this.program.variables.map(({ name }) => name);
    const solution = this.solve(question ? goalOf(this.program, question) : keeping(this.program, variables), question);
    if (!solution) return undefined;
    const finals = endingIn(solution, "final")
      .map(({ values, moments: [{ lower }] }) => ({
        state: values.slice(0, variables.length).map(BigInt),
        mass: lower,
      }))
      .filter(({ mass }) => mass.n > 0n)
      .map((final) => ({ final, size: approximate(final.mass) }))
      .sort((a, b) => b.size - a.size)
      .map(({ final }) => final);
    const [violation, divergence] = (["violation", "divergence"] as const).map((kind) =>
      total(endingIn(solution, kind).map(({ moments }) => moments[0].lower)),
    );
    return { variables, finals, violation, divergence, unexplored: solution.missing, exact: solution.missing.n === 0n };
  }

  private solve(goal: Goal, question?: Question): Solution | undefined {
    const { work, isRounded, ...start } = this.options;
    const key = keyOf(goal, question);
    if (!this.solutions.has(key)) {
      const exactWork = isRounded ? 0 : EXACT_WORK * work;
      const solution = reduce(goal, { ...start, work, bytes: BYTES * work, exactWork, wantsPartial: false });
      this.solutions.set(key, solution?.unexplored.n === 0n ? solution : undefined);
    }
    return this.solutions.get(key);
  }
}
