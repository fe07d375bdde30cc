/** Laws of users. They get the judging of credip's own laws, behind a small surface that later releases can keep. */

import Fraction from "fraction.js";
import type { ChainResult } from "../../oracles/index.js";
import type { InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import type { Program } from "../../src/language/index.js";
import { printQuery } from "../../src/language/index.js";
import type { Case, Family } from "../cases/case.js";
import { isWithin } from "../cases/features.js";
import { isQuestion } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import { withoutBlanks } from "../cases/subject.js";
import { FAMILIES } from "../laws/index.js";
import { skipIfRefuted } from "../laws/judging/agreement.js";
import { valueByChain } from "../laws/judging/answers.js";
import { defineLaw as defineJudgedLaw } from "../laws/judging/define.js";
import { type Evidence, ORACLES_TOO_WIDE, weightOf } from "../laws/judging/evidence.js";
import { type Inference, infer } from "../laws/judging/inference.js";
import type { Law } from "../laws/judging/law.js";
import { fail, skip } from "../laws/judging/outcome.js";
import { Pair, pairOf } from "../laws/judging/pair.js";
import { OUTSIDE_FEATURES } from "../laws/judging/refusals.js";
import { expectRelation, sameAs, unassuming } from "../laws/judging/relations.js";
import { ANYTHING, atMost, expectOverlap, point, type Span, WRONG_VALUE } from "../laws/judging/span.js";
import { Trial, trialOf } from "../laws/judging/trial.js";

/** What is known of a number. An end that is a `number` is infinite, and an exact value has equal ends. */
export type Bounds = Span;

/** Bounds, or an exact number such as `1` or `"2/3"`. */
export type Quantity = Bounds | Fraction | number | string;

/** What is left out is as in the case. */
export interface Question {
  readonly program?: Program | string;
  readonly prior?: string;
  /** `Pr` of a condition, `Ex` or `Var`. Without any, the posterior and the likeliest states are asked for. */
  readonly queries?: readonly string[];
  /** False by default. */
  readonly normalize?: boolean;
}

/** An engine's tolerance is part of its bounds. */
export interface Answer {
  readonly status: InferAnswer["status"];
  readonly violation: Bounds;
  readonly divergence: Bounds;
  /** One for each query of the question. */
  readonly queries: readonly Bounds[];
}

/** What a law gets for one case. `skip` and an expectation that fails end the check. */
export interface LawKit {
  readonly testCase: Case;
  /** The tree of the first program, and those of all. */
  readonly program: Program;
  readonly programs: readonly Program[];
  infer(question?: Question): Promise<Answer>;
  /** On the case's two programs, or on these by `equiv`. `unknown` skips the case. */
  verdict(left?: Program | string, right?: Program | string): Promise<VerdictAnswer>;
  chain(question?: Pick<Question, "program" | "prior">): ChainResult;
  /** What the chain proves of one query. */
  byChain(query: string, question?: Omit<Question, "queries">): Bounds;
  /** Compares all that both answers hold. */
  expectSame(expected: Answer, actual: Answer): void;
  expectEqual(label: string, expected: Quantity, actual: Quantity): void;
  expectAtMost(label: string, bound: Quantity, actual: Quantity): void;
  expectThat(holds: boolean, expected: string, actual: string): void;
  skip(reason: string): never;
}

export interface LawDefinition {
  readonly name: string;
  readonly statement: string;
  readonly theorem?: string;
  readonly families: readonly Family[];
  /** It passes only if one of its expectations could have failed. */
  check(kit: LawKit): Promise<void> | void;
}

export function defineLaw({ name, statement, theorem = name, families, check }: LawDefinition): Law {
  if (typeof check !== "function") throw new TypeError(`The law ${name} needs a function \`check\`.`);
  if (!Array.isArray(families) || families.some((family) => !family?.arbitrary)) {
    throw new TypeError(
      `The law ${name} needs a list of \`families\`. credip's are ${Object.keys(FAMILIES).join(", ")}.`,
    );
  }
  return defineJudgedLaw({
    name,
    statement,
    theorem,
    families,
    async check(testCase, context, evidence) {
      const examination = new Examination(trialOf(testCase, context), evidence);
      await check(examination);
      await examination.finish();
      return [];
    },
  });
}

const textOf = (program: Program | string) =>
  typeof program === "string" ? program : spell({ ...program, queries: [] });

function boundsOf(quantity: Quantity): Span {
  if (typeof quantity === "object" && "lower" in quantity) return quantity;
  return point(typeof quantity === "number" && Math.abs(quantity) === Infinity ? quantity : new Fraction(quantity));
}

/** The methods are arrows, so that a law can take them out of the kit. */
class Examination implements LawKit {
  readonly testCase: Case;
  readonly program: Program;
  readonly programs: readonly Program[];
  readonly skip = skip;
  private readonly inferences = new Map<Answer, Inference>();
  private readonly requests = new Set<Promise<unknown>>();
  private hasRelatedAnswers = false;

  constructor(
    private readonly trial: Trial,
    private readonly evidence: Evidence,
  ) {
    this.testCase = trial.testCase;
    this.program = trial.program;
    this.programs = trial.subject.programs;
  }

  readonly infer = (question: Question = {}): Promise<Answer> =>
    this.tracked(async () => {
      const inference = unassuming(await this.ask(question));
      const { status, violation, divergence } = inference;
      const queries = (question.queries ?? []).map((_, index) => inference.valueOf(index));
      const answer = { status, violation, divergence, queries };
      this.inferences.set(answer, inference);
      return answer;
    });

  readonly verdict = (left?: Program | string, right: Program | string = this.program): Promise<VerdictAnswer> =>
    this.tracked(() => {
      const { context } = this.trial.asker;
      if (left === undefined) return pairOf(this.testCase, context).decided();
      const inputs = withoutBlanks({ command: "equiv", parameters: this.testCase.inputs.parameters });
      return new Pair(
        this.supported({ programs: [textOf(left), textOf(right)], prior: "1", inputs }),
        context,
      ).decided();
    });

  readonly chain = (question: Question = {}): ChainResult => this.trialOf(question).chain();

  readonly byChain = (query: string, question: Question = {}): Bounds => {
    const trial = this.trialOf({ ...question, queries: [query] });
    const [asked] = trial.concrete.queries;
    const meaning = { normalized: question.normalize ?? false, assumesTermination: false };
    return isQuestion(asked) ? valueByChain(trial, asked, meaning, trial.chain()) : ANYTHING;
  };

  readonly expectSame = (expected: Answer, actual: Answer): void => {
    const [first, second] = [expected, actual].map((answer) => this.inferences.get(answer));
    if (!first || !second) throw new TypeError("`expectSame` takes two answers of `await infer(…)`.");
    this.hasRelatedAnswers = true;
    expectRelation(this.trial, second, sameAs(first, "the first of the two answers"), this.evidence);
  };

  readonly expectEqual = (label: string, expected: Quantity, actual: Quantity): void =>
    this.evidence.byOracle(label, boundsOf(expected), boundsOf(actual), "the law");

  readonly expectAtMost = (label: string, bound: Quantity, actual: Quantity): void => {
    const [ceiling, value] = [boundsOf(bound), boundsOf(actual)];
    expectOverlap(WRONG_VALUE, label, atMost(ceiling), value, "the law");
    this.evidence.add(ceiling.upper === Infinity ? ORACLES_TOO_WIDE : weightOf(ceiling, value));
  };

  readonly expectThat = (holds: boolean, expected: string, actual: string): void => {
    if (!holds) fail("expectation", String(expected), String(actual));
    this.evidence.add("exact");
  };

  async finish(): Promise<void> {
    if (this.requests.size > 0) throw new TypeError("The check ended before an answer came. Is an `await` missing?");
    if (this.hasRelatedAnswers) skipIfRefuted(this.trial, await this.trial.unnormalized());
  }

  /** A request that nobody waits for must not end the process when it is skipped. */
  private tracked<Result>(request: () => Promise<Result>): Promise<Result> {
    const result: Promise<Result> = (async () => request())().finally(() => this.requests.delete(result));
    this.requests.add(result);
    result.catch(() => {});
    return result;
  }

  private supported(testCase: Case): Case {
    return isWithin(testCase, this.trial.asker.context.features) ? testCase : skip(OUTSIDE_FEATURES);
  }

  /** The case's own trial, with its shared chain, if nothing is changed. */
  private trialOf({ program, prior, queries }: Question): Trial {
    if (program === undefined && prior === undefined && queries === undefined) return this.trial;
    const { programs, inputs } = this.testCase;
    const changed = {
      programs: [program === undefined ? programs[0] : textOf(program)],
      prior: prior ?? this.testCase.prior,
      inputs: withoutBlanks({ parameters: inputs.parameters, budget: inputs.budget, queries: queries?.join("; ") }),
    };
    const trial = new Trial(changed, this.trial.asker.context);
    const other = trial.subject.queries.find(({ kind }) => !["probability", "expectation", "variance"].includes(kind));
    if (other)
      throw new TypeError(`A law can ask for Pr of a condition, Ex and Var, but not for ${printQuery(other)}.`);
    return trial;
  }

  private ask(question: Question): Promise<Inference> {
    const { normalize = false, queries } = question;
    const own = this.trialOf(question);
    if (own === this.trial) return normalize ? own.normalized() : own.unnormalized();
    const { programs, prior } = this.supported(own.testCase);
    // No engine is judged on a program in which the chain meets an error.
    own.chain();
    const asker = { ...own.asker, variables: [...new Set([...this.trial.asker.variables, ...own.asker.variables])] };
    const request = { program: programs[0], prior, queries: queries ?? this.trial.usualQueries(), normalize };
    return infer(asker, { ...request, posterior: !queries });
  }
}
