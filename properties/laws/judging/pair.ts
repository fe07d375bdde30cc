/** Two programs, or a loop and an invariant, with the engine's verdict on them. */

import type { State } from "../../../oracles/index.js";
import type { VerdictAnswer } from "../../../src/contract/answers.js";
import { type Program, printExpression } from "../../../src/language/index.js";
import type { Case } from "../../cases/case.js";
import { hasFeature } from "../../cases/features.js";
import { branch, monomial, soleLoop } from "../../cases/nodes.js";
import { probesOf } from "../../cases/probes.js";
import { spell } from "../../cases/spellings.js";
import { readCase, readConcrete, type Subject } from "../../cases/subject.js";
import { claimsIn } from "../../cases/transforms/loops.js";
import { chainFor, expectEnds } from "./agreement.js";
import { chainFrom, type Sides } from "./difference.js";
import { Evidence } from "./evidence.js";
import { type Asker, type Inference, infer, REFUSED_INVARIANT } from "./inference.js";
import type { Context } from "./law.js";
import { once, shared } from "./memo.js";
import { quietly, skip, unlessSkipped } from "./outcome.js";
import { malformed } from "./reader.js";
import { answered, expectSupported, isTotal, OUTSIDE_FEATURES } from "./refusals.js";
import { expectSeries } from "./series.js";
import { askerOf } from "./trial.js";

export class Pair {
  readonly subject: Subject;
  /** With each parameter replaced by its value. */
  readonly programs: readonly Program[];
  readonly asker: Asker;
  readonly isCheck: boolean;
  readonly answer = once(() => this.ask());
  readonly probes = once(() => probesOf(this.programs));

  constructor(
    readonly testCase: Case,
    context: Context,
  ) {
    this.subject = readCase(testCase);
    this.asker = askerOf(this.subject, context);
    this.programs = readConcrete(testCase).programs;
    this.isCheck = this.subject.settings.command === "check";
    if (this.programs.length !== 2 || (this.isCheck && !soleLoop(this.programs[0]))) skip("invalid program");
  }

  get hasParameters(): boolean {
    return this.subject.programs[0].parameters.length > 0;
  }

  /** The two programs as they are. */
  get sides(): Sides {
    const [left, right] = this.programs;
    return { left, right, normalized: this.subject.settings.command === "equiv --normalized" };
  }

  /** One round of the loop and then the invariant, beside the invariant. */
  get unfolding(): Sides {
    const { left, right } = this.sides;
    const body = left.body.map((loop) =>
      loop.kind === "while" ? branch(loop.guard, [...loop.body, ...right.body]) : loop,
    );
    return { ...this.sides, left: { ...left, body } };
  }

  /** An `unknown` verdict skips the case. */
  async decided(): Promise<VerdictAnswer> {
    const answer = await this.answer();
    return answer.verdict === "unknown" ? skip("unknown") : answer;
  }

  /** The engine's own result for one side, if it gives one. If that is wrong by itself, adequacy shows it with a smaller case. */
  async inferFrom(program: Program, state: State, queries: readonly string[] = []): Promise<Inference | undefined> {
    const prior = printExpression(monomial(this.asker.variables, state));
    const request = { program: spell({ ...program, queries: [] }), prior, queries, normalize: false, posterior: true };
    const answer = await unlessSkipped(() => infer({ ...this.asker, values: {} }, request));
    if (!answer) return undefined;
    const chain = chainFor(answer, chainFrom(program, state));
    const isRight = quietly(() => {
      expectEnds(answer, chain);
      const posterior = answer.posterior();
      if (posterior) expectSeries(posterior, chain, false, new Evidence());
      return true;
    });
    return isRight ? answer : undefined;
  }

  private async ask(): Promise<VerdictAnswer> {
    const { context } = this.asker;
    const programs = [this.testCase.programs[0], this.testCase.programs[1]] as const;
    expectSupported(context, programs);
    if (!hasFeature(context.features, this.isCheck ? "check" : "equiv")) skip(OUTSIDE_FEATURES);
    const response = await (this.isCheck
      ? context.engine.check({ programs })
      : context.engine.equiv({ programs, normalized: this.sides.normalized }));
    if (Object(response).error?.code === "invariant" && this.programs.some((side) => claimsIn(side).length > 0))
      skip(REFUSED_INVARIANT);
    const answer = answered(response, () => this.isSurelyValid());
    const verdicts = [
      "equivalent",
      "different",
      "unknown",
      this.isCheck && "inductive",
      this.hasParameters && "conditional",
    ];
    return verdicts.filter(Boolean).includes(answer.verdict)
      ? answer
      : malformed("a verdict that fits the question", answer.verdict);
  }

  private isSurelyValid(): boolean {
    for (const state of this.probes()) for (const program of this.programs) chainFrom(program, state);
    return this.programs.every((program) => isTotal(program));
  }
}

export const pairOf = shared((testCase, context) => new Pair(testCase, context));
