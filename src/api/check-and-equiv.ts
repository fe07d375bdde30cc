/** `check` and `equiv`: from comparisons to verdicts, with the parameter values for which they hold. */
import type { CommonOptions, EquivOptions, Source, Termination, VerdictAnswer } from "../contract/answers.js";
import { type ComparisonResult, compare } from "../equivalence/compare.js";
import { counterexampleAt } from "../equivalence/counterexample.js";
import { judgeInvariant } from "../equivalence/fixed-point.js";
import { compareNormalized } from "../equivalence/normalized.js";
import { synthesize } from "../equivalence/synthesis/synthesize.js";
import { CredipError } from "../language/errors.js";
import type { Block, Program, StatementOf } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import type { Assumptions } from "../semantics/parameters/assumptions.js";
import type { RunContext } from "../semantics/run/context.js";
import { isDomainError } from "../semantics/run/refusals.js";
import { checkInvariants } from "./claimed-invariants.js";
import { type Computation, compute, type TrialValues } from "./computation.js";

type Judgement = (ComparisonResult | { readonly kind: "inductive" }) & {
  termination?(): Termination;
  readonly scope?: "priors" | "states";
  readonly against?: "unfolding" | "loop";
  /** The side that a counterexample shows on the left, if it is not the first program. */
  readonly left?: Block;
};

interface VerdictQuestion {
  readonly left: Block;
  readonly right: Block;
  /** The blocks whose loops may have invariants of their own. */
  readonly inner: Block;
  readonly normalized: boolean;
  judge(context: RunContext): Judgement;
}

/** Is the loop equivalent to the loop-free invariant, and for which values of the parameters? */
export function check(loop: Source, invariant: Source, options: CommonOptions = {}): VerdictAnswer {
  return compute([loop, invariant], options, (computation) => {
    const [first, second] = computation.programs;
    const statement = soleLoop(first, second, loop);
    const judge = (context: RunContext): Judgement => judgeInvariant(statement, second.body, context);
    return decide(
      { left: [statement], right: second.body, inner: statement.body, normalized: false, judge },
      computation,
    );
  });
}

/** Do the programs agree from every initial state? */
export function equiv(first: Source, second: Source, options: EquivOptions = {}): VerdictAnswer {
  return compute([first, second], options, (computation) => {
    const [left, right] = computation.programs.map(({ body }) => body);
    const normalized = options.normalized ?? false;
    const judge = (context: RunContext): Judgement =>
      normalized
        ? compareNormalized(left, right, context)
        : compare({ left, right, live: context.scope.declared }, context);
    return decide({ left, right, inner: [...left, ...right], normalized, judge }, computation);
  });
}

function soleLoop(program: Program, invariant: Program, source: Source): StatementOf<"while"> {
  const statements = program.body.filter(({ kind }) => kind !== "skip");
  const misplaced = findLoop(invariant.body);
  if (misplaced) {
    const advice = findLoop(statements)
      ? "Compare two loops with `equiv`."
      : "The files seem to be swapped: give the loop first.";
    throw new CredipError("type", `An invariant must be loop-free. ${advice}`, misplaced.at);
  }
  const [loop] = statements;
  if (statements.length === 1 && loop.kind === "while") return loop;
  const start = { file: typeof source === "string" ? undefined : source.file, line: 1, column: 1 };
  const stray = statements.find(({ kind }) => kind !== "while") ?? statements[1];
  const advice = "Remove the other statements, or use `infer --invariant` or `equiv`.";
  throw new CredipError("type", `The first program must be just one \`while\` loop. ${advice}`, stray?.at ?? start);
}

function decide(question: VerdictQuestion, computation: Computation): VerdictAnswer {
  const inner = checkInvariants(question.inner, new Map(), computation, "proved");
  const context = computation.context({ replacements: inner.replacements, assumptions: inner.assumptions });
  const judgement = question.judge(context);
  const { assumptions } = context.run;
  const { scope } = judgement;
  const isOpen =
    judgement.kind === "different" &&
    (assumptions.constraints.length > 0 || judgement.differences.some((form) => form.hasParameters));
  const verdict =
    (isOpen ? solveForParameters(judgement, question, computation, context) : undefined) ??
    plainVerdict(judgement, question, context);
  const termination = verdict.termination ?? judgement.termination?.();
  const described = assumptions.describe();
  return {
    ...verdict,
    ...(termination && { termination }),
    ...(scope && { scope }),
    ...(described.length > 0 && { assumptions: verdict.assumptions ?? described }),
    ...(computation.warnings.length > 0 && { warnings: computation.warnings }),
  };
}

function plainVerdict(judgement: Judgement, question: VerdictQuestion, context: RunContext): VerdictAnswer {
  switch (judgement.kind) {
    case "same":
      return { verdict: "equivalent" };
    case "inductive":
      return {
        verdict: "inductive",
        reason: "The invariant is a fixed point of the unfolding, but termination is not proved.",
      };
    case "unknown":
      return { verdict: "unknown", reason: `No difference was found, and no proof: ${judgement.reason}.` };
    case "different": {
      const { state, against, left = question.left } = judgement;
      const counterexample = counterexampleAt(state, left, question.right, question.normalized, context);
      return { verdict: "different", counterexample: { ...counterexample, ...(against && { against }) } };
    }
  }
}

/** The search covers the domains' boundaries, but a family or an unnamed root may rest on their interior. */
function describeAt(general: Assumptions, particular: readonly (Assumptions | undefined)[]): string[] {
  const open = particular.flatMap((own) => ((own ?? general).interiorOnly ? (own ?? general).describe() : []));
  return [
    ...new Set([...general.describe(true).filter((closed) => !open.includes(closed.replaceAll("<=", "<"))), ...open]),
  ];
}

/** Nothing if no admissible values exist. */
function solveForParameters(
  { differences, termination }: Extract<Judgement, { kind: "different" }>,
  question: VerdictQuestion,
  computation: Computation,
  { run: { assumptions } }: RunContext,
): VerdictAnswer | undefined {
  const judgeAt = (bindings: TrialValues): [Judgement, RunContext] | undefined => {
    const context = computation.context({ bindings });
    try {
      return [question.judge(context), context];
    } catch (error) {
      if (isDomainError(error)) return undefined;
      throw error;
    }
  };
  const { solutions, complete } = synthesize({
    parameters: computation.parameters,
    differences,
    assumptions,
    confirm: (values) => {
      const [judgement, context] = judgeAt(values) ?? [];
      if (!judgement || !context) return "fails";
      if (judgement.kind === "different") return context.run.assumptions.constraints.length > 0 ? "unknown" : "fails";
      return judgement.kind === "unknown" ? "unknown" : { judgement, assumptions: context.run.assumptions };
    },
    restrict: (values) => {
      const [judgement, context] = judgeAt(values) ?? [];
      if (!judgement || !context) return "fails";
      if (judgement.kind === "unknown") return "unknown";
      return {
        differences: judgement.kind === "different" ? judgement.differences : [],
        assumptions: context.run.assumptions,
      };
    },
  });
  if (solutions.length === 0 && complete) return undefined;
  const listed = solutions.map(({ solution }) => solution);
  if (!complete) {
    const reason = "The programs differ in general, and the equations for the parameters were not solved completely.";
    return { verdict: "unknown", reason, ...(listed.length > 0 && { solutions: listed }) };
  }
  const proofs = solutions.map(({ proof }) => proof?.judgement);
  const general = proofs.includes(undefined) ? termination?.() : undefined;
  const isProved = proofs.every((proof) => (proof ? proof.kind === "same" : (general ?? "proved") === "proved"));
  const [first, ...others] = proofs.map((proof) => proof?.termination?.() ?? general);
  return {
    verdict: "conditional",
    // biome-ignore lint/suspicious/noThenProperty: the interface names this field
    then: isProved ? "equivalent" : "inductive",
    solutions: listed,
    ...(first && { termination: others.every((other) => other === first) ? first : "unknown" }),
    ...(question.normalized && { scope: proofs.every((proof) => proof?.scope === "priors") ? "priors" : "states" }),
    assumptions: describeAt(
      assumptions,
      solutions.map(({ proof }) => proof?.assumptions),
    ),
  };
}
