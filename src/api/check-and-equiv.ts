/** `check` and `equiv`: from comparisons to verdicts, with the parameter values for which they hold. */

import type { CommonOptions, EquivOptions, Source, VerdictAnswer } from "../contract/answers.js";
import { compare } from "../equivalence/compare.js";
import { counterexampleAt } from "../equivalence/counterexample.js";
import { judgeInvariant } from "../equivalence/fixed-point.js";
import { compareNormalized } from "../equivalence/normalized.js";
import type { Synthesis } from "../equivalence/synthesis/synthesize.js";
import { CredipError } from "../language/errors.js";
import type { Block, Program, Statement, StatementOf } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import { Conditions, describeUnproved } from "../semantics/parameters/conditions.js";
import type { RunContext } from "../semantics/run/context.js";
import { isDomainError } from "../semantics/run/refusals.js";
import { requireValid } from "../semantics/validity/validity.js";
import { checkInvariants } from "./claimed-invariants.js";
import { type Computation, compute } from "./computation.js";
import { describeValues, NO_VALUES, requireSatisfiable } from "./special-values.js";
import { type Hearing, Hearings, holds, type Judgement } from "./verdict-coverage.js";
import { conditionalVerdict, type Proof, scopeOf, solveEquations, tryEach, tryEachValue } from "./verdict-solutions.js";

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
  const { assumptions: comparisons = [], ...verdict } = verdictIn(context, question, computation);
  const assumptions = [...comparisons, ...describeUnproved(context.run.assumptions)];
  return {
    ...verdict,
    ...(assumptions.length > 0 && { assumptions }),
    ...(computation.warnings.length > 0 && { warnings: computation.warnings }),
  };
}

/** Judges, and looks for errors in what the judgement did not run. */
function judgeIfValid(question: VerdictQuestion, context: RunContext, computation: Computation): Judgement {
  const judgement = question.judge(context);
  const isChecked = (statement: Statement): boolean => context.run.checked.has(statement);
  const scratch = computation.contextLike(context);
  for (const body of [question.left, question.right])
    requireValid({ body, from: "anywhere", queries: [], isChecked }, context, scratch);
  return judgement;
}

function verdictIn(context: RunContext, question: VerdictQuestion, computation: Computation): VerdictAnswer {
  const judge = (own: RunContext): Judgement => judgeIfValid(question, own, computation);
  const hearings = new Hearings(judge, computation);
  let judgement: Judgement;
  try {
    judgement = judge(context);
  } catch (error) {
    // The error may lie in a branch that has probability 0 for some values.
    const [first, ...others] = isDomainError(error) ? hearings.despiteError(context.run.assumptions) : [];
    if (!first) throw error;
    return new Deliberation(first, question, computation, hearings).amongOnly([first, ...others]);
  }
  return new Deliberation({ values: NO_VALUES, judgement, context }, question, computation, hearings).verdict();
}

/** From the judgement with symbolic parameters to a verdict that holds for their special values too. */
class Deliberation {
  constructor(
    private readonly general: Hearing,
    private readonly question: VerdictQuestion,
    private readonly computation: Computation,
    private readonly hearings: Hearings,
  ) {}

  /** For programs that are valid only with the values of these hearings. */
  amongOnly(valid: readonly Hearing[]): VerdictAnswer {
    const synthesis = tryEach(
      valid.map(({ values }) => values),
      this.hearings,
    );
    const { termination, ...answer } = this.bySolutions(synthesis, this.general);
    // Without a solution, the termination was found for the first of the values only.
    const isShown = answer.verdict === "conditional" || valid.length === 1;
    return { ...answer, ...(termination && { termination: isShown ? termination : "unknown" }) };
  }

  verdict(): VerdictAnswer {
    const { general, hearings } = this;
    const { parameters } = this.computation;
    const { judgement } = general;
    const { assumptions } = general.context.run;
    if (judgement.kind === "unknown") return this.completed(plainVerdict(general, this.question));
    if (judgement.kind === "different") {
      const isOpen =
        assumptions.constraints.length + assumptions.takenPositive.length > 0 ||
        judgement.differences.some((form) => form.hasParameters);
      if (!isOpen) return this.completed(plainVerdict(general, this.question));
      return this.bySolutions(solveEquations(judgement, assumptions, parameters, hearings), general);
    }
    const proof = hearings.withSpecial(general, "naturals", holds);
    if (!proof) {
      const reason = "The programs agree in general, but not every value of an `nparam` could be tried.";
      return this.completed({ verdict: "unknown", reason });
    }
    const failing = proof.find((hearing) => !holds(hearing));
    if (failing) return this.bySolutions(tryEachValue(failing, assumptions, parameters, hearings), failing);
    const weakest = proof.find((hearing) => hearing.judgement.kind === "inductive") ?? general;
    return this.completed({
      ...plainVerdict(weakest, this.question),
      ...(judgement.scope && { scope: scopeOf([proof]) }),
    });
  }

  /** `refutation` gives the counterexample if there is no solution. */
  private bySolutions(synthesis: Synthesis<Proof>, refutation: Hearing): VerdictAnswer {
    const { general, question, hearings } = this;
    const { solutions, complete } = synthesis;
    if (!complete) {
      const reason =
        refutation === general
          ? "The programs differ in general, and the equations for the parameters were not solved completely."
          : `The programs agree in general, but this is not shown for ${describeValues(refutation.values)}.`;
      const listed = solutions.map(({ solution }) => solution);
      return this.completed({ verdict: "unknown", reason, ...(listed.length > 0 && { solutions: listed }) });
    }
    if (solutions.length === 0) return this.completed(plainVerdict(refutation, question));
    return {
      ...conditionalVerdict(
        synthesis,
        general,
        this.conditions(false).describe(),
        this.computation.parameters,
        hearings,
      ),
      ...(question.normalized && { scope: scopeOf(solutions.map(({ proof }) => proof)) }),
    };
  }

  /** Adds the termination and the comparisons. Only an agreement may leave out the boundary. */
  private completed(answer: VerdictAnswer): VerdictAnswer {
    const { general, hearings } = this;
    const { assumptions } = general.context.run;
    const agrees = answer.verdict === "equivalent" || answer.verdict === "inductive";
    const termination = hearings.terminationOf(general, agrees ? "naturals" : "all");
    const conditions = this.conditions(agrees && assumptions.interiorOnly);
    requireSatisfiable(
      conditions,
      assumptions,
      this.computation.parameters,
      (values) => hearings.at(values)?.context.run.assumptions,
    );
    return { ...answer, ...(termination && { termination }), assumptions: conditions.describe() };
  }

  private conditions(open: boolean): Conditions {
    const conditions = new Conditions(this.general.context.run.assumptions, this.computation.parameters, open);
    for (const values of this.hearings.valid) conditions.include(values);
    return conditions;
  }
}

function plainVerdict({ judgement, context }: Hearing, question: VerdictQuestion): VerdictAnswer {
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
