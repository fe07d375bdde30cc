/** For all three entry points: checks the invariants that a program comes with, before they stand in for loops. */
import type { Counterexample } from "../contract/answers.js";
import { counterexampleAt } from "../equivalence/counterexample.js";
import { judgeInvariant } from "../equivalence/fixed-point.js";
import { binary, number, variable } from "../language/build.js";
import { CredipError, type ErrorReport } from "../language/errors.js";
import type { Block, Position, Statement, StatementOf, Variable } from "../language/tree.js";
import { blocksOf } from "../language/walk.js";
import { statementsIn } from "../semantics/analysis/effects.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import type { Replacements } from "../semantics/run/plan.js";
import type { Computation } from "./computation.js";

class InvariantError extends CredipError {
  constructor(
    message: string,
    at: Position | undefined,
    readonly counterexample: Counterexample,
  ) {
    super("invariant", message, at);
  }

  override toJSON(): ErrorReport & { counterexample: Counterexample } {
    return { ...super.toJSON(), counterexample: this.counterexample };
  }
}

export interface CheckedInvariants {
  readonly replacements: Replacements;
  /** The loops whose invariant is right only if the loop terminates. */
  readonly assumed: ReadonlySet<Statement>;
  readonly assumptions: Assumptions;
}

const isLoop = (statement: Statement): statement is StatementOf<"while"> => statement.kind === "while";

/** In the order of their `while` keywords. */
export function loopsIn(block: Block): StatementOf<"while">[] {
  const offset = ({ at }: StatementOf<"while">, other: StatementOf<"while">): number =>
    (at?.line ?? 0) - (other.at?.line ?? 0) || (at?.column ?? 0) - (other.at?.column ?? 0);
  return [...new Set(statementsIn(block).filter(isLoop))].sort(offset);
}

/** Inner loops come first. `given` has invariants from other files; they take the place of inline ones. */
export function checkInvariants(
  block: Block,
  given: Replacements,
  computation: Computation,
  accepted: "proved" | "inductive",
): CheckedInvariants {
  const replacements = new Map<Statement, Block>();
  const assumed = new Set<Statement>();
  const assumptions = new Assumptions();
  const visited = new Set<StatementOf<"while">>();
  const visit = (loop: StatementOf<"while">): void => {
    if (visited.has(loop)) return;
    visited.add(loop);
    const inner = statementsIn([loop]).filter(isLoop);
    inner.forEach(visit);
    const invariant = given.get(loop) ?? loop.invariant;
    if (!invariant) return;
    const variables = variablesAround(loop, computation);
    const context = computation.context({ replacements: new Map(replacements), assumptions, variables });
    const judgement = judgeInvariant(loop, invariant, context);
    const restsOnAssumption = inner.some((other) => assumed.has(other));
    const subject = `The invariant of the loop on line ${loop.at?.line}`;
    if (judgement.kind === "different" && !restsOnAssumption) {
      const { state, left, against, differences } = judgement;
      const counterexample = { ...counterexampleAt(state, left, invariant, false, context), against };
      const from = Object.entries(counterexample.state).map(([name, value]) => `${name} = ${value}`);
      const place = from.length > 0 ? ` at ${from.join(", ")}` : "";
      const hasParameters = differences.some((form) => form.hasParameters);
      const advice = hasParameters
        ? " `check` finds the parameter values for which it holds; give them with --param."
        : "";
      throw new InvariantError(
        `${subject} does not hold: it differs from the ${against}${place}.${advice}`,
        loop.at,
        counterexample,
      );
    }
    // An answer would hide that the invariant may be false, and that a higher limit would tell.
    if (judgement.kind === "unknown" && judgement.exceeded) {
      context.run.progress.at = loop.at;
      throw judgement.exceeded;
    }
    if (judgement.kind === "same" || (judgement.kind === "inductive" && accepted === "inductive")) {
      replacements.set(loop, withinRanges(loop, invariant, variables ?? computation.programs[0].variables));
      if (judgement.kind === "inductive" || restsOnAssumption) assumed.add(loop);
    } else computation.warnings.push(`${subject} is not used, because it could not be proved.`);
  };
  loopsIn(block).forEach(visit);
  return { replacements, assumed, assumptions };
}

/** The variables of the function that the loop is in, and those that an invariant from another file may use. */
function variablesAround(loop: StatementOf<"while">, { programs }: Computation): Variable[] | undefined {
  const owners = programs.flatMap(({ functions }) => functions).filter(({ body }) => contains(body, loop));
  if (owners.length === 0) return undefined;
  const [{ variables }] = owners;
  const foreign = programs[0].variables.filter(({ name }) => !variables.some((own) => own.name === name));
  return [...variables, ...foreign.map(({ name }): Variable => ({ name, type: "nat", lower: 0n }))];
}

function contains(block: Block, loop: StatementOf<"while">): boolean {
  return block.some((statement) => statement === loop || blocksOf(statement).some((inner) => contains(inner, loop)));
}

/** An invariant is checked inside the ranges, but a variable that was never assigned is 0 and may lie below its own. */
function withinRanges(loop: StatementOf<"while">, invariant: Block, variables: readonly Variable[]): Block {
  const bounds = variables
    .filter(({ lower }) => lower > 0n)
    .map(({ name, lower }) => binary(variable(name), ">=", number(lower)));
  if (bounds.length === 0) return invariant;
  const guard = bounds.reduce((left, right) => binary(left, "&", right));
  return [{ kind: "if", guard, ifTrue: invariant, ifFalse: [{ ...loop, invariant: undefined }], at: loop.at }];
}
