/** What the page asks of a worker, and what comes back. A result arrives in parts, each as soon as it is known. */
import type { ChainAnswer } from "../../cli/oracles/chain-answer.js";
import type { SampleAnswer } from "../../cli/oracles/sample-answer.js";
import type { Counterexample, DistributionAnswer, InferAnswer, VerdictAnswer } from "../../src/contract/answers.js";
import type { ErrorReport } from "../../src/language/errors.js";
import type { Drawing } from "./drawing.js";
import type { Outline } from "./outline.js";
import type { Model, Pair, Scene, Values } from "./scene.js";

export interface Refusal extends Omit<ErrorReport, "code"> {
  readonly code: ErrorReport["code"] | "internal";
  readonly counterexample?: Counterexample;
}

/** One of several that answer side by side, so its refusal does not end the job. */
export type Opinion<Answer> =
  { readonly answer: Answer; readonly refusal?: never } | { readonly answer?: never; readonly refusal: Refusal };

export interface LawCount {
  readonly name: string;
  readonly passed: number;
  readonly skipped: number;
  readonly failed: number;
}

export interface Finding {
  readonly law: string;
  readonly statement: string;
  readonly programs: readonly string[];
  readonly facts: readonly (readonly [string, string])[];
  /** As the corpus would hold it. */
  readonly entry: { readonly name: string; readonly text: string };
  /** What opens it in the editor. */
  readonly scene: Partial<Scene>;
}

interface Jobs {
  answer: {
    job: Model;
    /** `posterior` is also there where the program does not ask for it, if it is cheap and exact. */
    result: { outline: Outline; answer: InferAnswer; posterior?: string; text: string };
  };
  comparison: {
    job: Model & { readonly values: Values; readonly subject?: string };
    /** With a subject, its distribution is the first query of each oracle. */
    result: {
      subject?: string;
      atValues?: InferAnswer;
      engine?: Opinion<DistributionAnswer | undefined>;
      chain?: Opinion<ChainAnswer>;
      sampler?: Opinion<SampleAnswer>;
    };
  };
  verdict: { job: Pair; result: { warnings: readonly string[]; answer: VerdictAnswer; text: string } };
  chain: {
    job: Pick<Scene, "program" | "prior" | "values" | "drawn">;
    result: { outline: Outline; drawing: Drawing; dot: string };
  };
  faults: { job: object; result: { faults: readonly { readonly name: string; readonly description: string }[] } };
  hunt: {
    job: Pick<Scene, "fault" | "seed">;
    /** `sizes` are the numbers of statements that the finding has had. */
    result: { cases: number; seconds: number; laws: LawCount[]; attempts: number; sizes: number[]; finding: Finding };
  };
}

export type Kind = keyof Jobs;
export type Job<Of extends Kind> = Jobs[Of]["job"];
export type Result<Of extends Kind> = Partial<Jobs[Of]["result"]>;

/** Without an `order`, it only withdraws the one before. */
export interface Request<Of extends Kind = Kind> {
  readonly id: number;
  readonly order?: { readonly kind: Of; readonly job: Job<Of> };
}

/** The first reply to a request comes at once, and has only its `id`. */
export interface Reply<Of extends Kind = Kind> {
  readonly id: number;
  readonly part?: Result<Of>;
  readonly isLast?: boolean;
  readonly refusal?: Refusal;
}

/** A job ends at an `await` of `tell` if a newer one has come. */
export type Handler<Of extends Kind> = (job: Job<Of>, tell: (part: Result<Of>) => Promise<void>) => Promise<void>;
