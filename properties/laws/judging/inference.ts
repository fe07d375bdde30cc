/** Asks an engine to infer, and reads its answer. */

import Fraction from "fraction.js";
import { evaluatorOf, unfoldChain } from "../../../oracles/index.js";
import type { InferAnswer, QueryAnswer } from "../../../src/contract/answers.js";
import type { Program } from "../../../src/language/index.js";
import { parsePrior, parseProgram, parseQuery } from "../../../src/language/index.js";
import { statementsOf } from "../../cases/nodes.js";
import { probesOf } from "../../cases/probes.js";
import { claimsIn } from "../../cases/transforms/loops.js";
import type { InferRequest } from "../../engines/engine.js";
import { nativeOf, nativeOfQuery } from "../../engines/native.js";
import type { Context } from "./law.js";
import { once } from "./memo.js";
import { blaming, fail, skip } from "./outcome.js";
import { ClosedForm } from "./posterior.js";
import { malformed, meetsAssumptions, Reader } from "./reader.js";
import { answered, expectSupported, isTotal } from "./refusals.js";
import { ANYTHING, expectOverlap, isPoint, ONE, overlap, type Span, ZERO } from "./span.js";

/** Narrow enough to show a wrong bound, and cheap to reach. */
export const PRECISION = 1e-4;
const STATUSES: readonly unknown[] = ["exact", "bounds", "undefined", "assumes-termination"];

const CLAIM_BUDGET = 100;
export const REFUSED_INVARIANT = "the engine refutes an invariant";

/** Who is asked, about programs in which variables, and at which values parameters are judged. */
export interface Asker {
  readonly context: Context;
  readonly variables: readonly string[];
  readonly values: Readonly<Record<string, string>>;
  /** Whether the case deserves more effort than one of thousands. */
  readonly isThorough: boolean;
}

export function readerOf({ context, values }: Asker): Reader {
  return new Reader(
    context.tolerance,
    new Map(Object.entries(values).map(([name, text]) => [name, new Fraction(text)])),
  );
}

export async function infer(asker: Asker, question: InferRequest): Promise<Inference> {
  const { answer, request } = await askToInfer(asker, question);
  return new Inference(answer, request, asker);
}

/** The answer as it is, for reading it at several values of the parameters. */
export async function askToInfer(
  asker: Asker,
  question: InferRequest,
): Promise<{ answer: InferAnswer; request: InferRequest }> {
  const { prior, ...rest } = question;
  const request = { precision: PRECISION, ...rest, ...(prior !== "1" && { prior }) };
  expectSupported(asker.context, [request.program], prior);
  const answer = await asker.context.engine.infer(request);
  const read = () => {
    const { program } = parseProgram(request.program);
    return program.parameters.length === 0
      ? program
      : parseProgram(request.program, { parameters: asker.values }).program;
  };
  if (
    Object(Object(answer).error).code === "invariant" &&
    statementsOf(read()).some((s) => "invariant" in s && s.invariant)
  ) {
    skip(REFUSED_INVARIANT);
  }
  const isSurelyValid = () => {
    const program = read();
    const { exact, finals, variables } = unfoldChain(program, { prior: parsePrior(prior ?? "1", program) });
    const asked = [
      ...program.queries,
      ...request.queries.filter((text) => !text.startsWith("Opt")).map((text) => parseQuery(text, program)),
    ];
    const expressions = asked.flatMap((query) => ("expression" in query ? [query.expression] : []));
    for (const valueIn of expressions.map((root) => evaluatorOf(root, variables)))
      for (const { state } of finals) valueIn(state);
    // An invariant is checked from every state, and not only from those that the chain reaches.
    runClaims(program);
    return (exact && claimsIn(program).length === 0) || isTotal(program, expressions);
  };
  return { answer: answered(answer, isSurelyValid), request };
}

/** It throws at a `domain` error. */
function runClaims(program: Program): void {
  for (const claim of claimsIn(program))
    for (const state of probesOf(claim)) for (const side of claim) unfoldChain(side, { state, budget: CLAIM_BUDGET });
}

export class Inference {
  readonly reader: Reader;
  readonly status: InferAnswer["status"];
  /** Only a loop can be assumed to terminate, so the status excuses nothing in another program. */
  readonly assumesTermination: boolean;
  readonly normalized: boolean;
  readonly violation: Span;
  readonly divergence: Span;
  /** Only where it is exact, since nothing is promised of it otherwise. */
  readonly posterior: () => ClosedForm | undefined;
  private readonly read = new Map<number, Span>();

  constructor(
    private readonly answer: InferAnswer,
    readonly request: InferRequest,
    asker: Asker,
  ) {
    this.reader = readerOf(asker);
    this.status = STATUSES.includes(answer.status) ? answer.status : malformed("a status", answer.status);
    if (!meetsAssumptions(answer.assumptions, this.reader.values)) skip("outside the engine's assumptions");
    this.assumesTermination = this.status === "assumes-termination" && /\bwhile\b/.test(request.program);
    this.normalized = request.normalize;
    this.violation = this.reader.value(answer.violation, "the violation");
    if (this.status === "undefined") {
      expectOverlap("status", "violation", ONE, this.violation, "the status `undefined`");
      // The status says so, however wide the interval beside it is.
      this.violation = this.reader.widened(ONE);
    }
    this.divergence = this.reader.value(answer.divergence, "the divergence");
    this.posterior = once(() => this.readPosterior(asker));
    this.expectFittingStatus();
  }

  /** A case has several answers to one query, so a failure must be told which of them it is about. */
  judging<T>(check: () => T): T {
    return blaming(
      check,
      (actual) => nativeOfQuery(actual, this.request, this.answer) ?? nativeOf(Object(this.answer)),
    );
  }

  /** The same answer at other values of the parameters. */
  readBy(asker: Asker): Inference {
    return new Inference(this.answer, this.request, asker);
  }

  /** The answers to the file's queries, then to those of the request. */
  get answers(): readonly QueryAnswer[] {
    const { queries } = this.answer;
    const isComplete = Array.isArray(queries) && queries.length >= this.request.queries.length;
    return isComplete ? queries.map(Object) : malformed("an answer for each query", queries);
  }

  /** Whether queries must have answers. Those that are given are judged in any case. */
  get isDefined(): boolean {
    return this.status !== "undefined" && !(this.status !== "exact" && overlap(this.violation, ONE));
  }

  /** The value of the request's query with this index. */
  valueOf(index: number): Span {
    const known = this.read.get(index);
    if (known) return known;
    const { value } = this.answers[this.answers.length - this.request.queries.length + index];
    if (this.status === "undefined") return this.normalized ? ANYTHING : this.reader.widened(ZERO);
    const span = value || this.isDefined ? this.reader.value(value, this.request.queries[index]) : ANYTHING;
    this.read.set(index, span);
    return span;
  }

  /** Every number of the answer, by name, for laws that relate several answers. */
  measures(): Map<string, Span> {
    const isEmpty = this.status === "undefined" && !this.normalized;
    const series = isEmpty ? this.reader.widened(ZERO) : this.posterior()?.atGenericPoint();
    return new Map([
      ["violation", this.violation],
      ["divergence", this.divergence],
      ...this.request.queries.map((query, index) => [query, this.valueOf(index)] as const),
      ...(series ? [["the posterior at (2/3, 4/5, …)", series] as const] : []),
    ]);
  }

  private readPosterior({ variables, isThorough }: Asker): ClosedForm | undefined {
    const { posterior } = this.answer;
    if (this.status !== "exact" || posterior === undefined) return undefined;
    return new ClosedForm(posterior, variables, this.reader, isThorough);
  }

  private expectFittingStatus(): void {
    if (this.normalized && this.status === "exact" && isPoint(this.violation) && overlap(this.violation, ONE)) {
      if (this.reader.values.size > 0) skip("a pole at the parameters' values");
      fail("status", "the status `undefined`, since the violation is 1", `the status \`${this.status}\``);
    }
  }
}
