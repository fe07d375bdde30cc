/** `infer`: from the options to a task, through the invariants and the rounds, to the answer with its warnings. */

import { tryWithShare, withRenewedWork } from "../algebra/control/meter.js";
import { Isolated } from "../algebra/solving/isolated.js";
import { closedValuesOf } from "../algebra/solving/reals.js";
import type { InferAnswer, InferOptions, LoopAnswer, Source } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import { parsePrior, parseQuery } from "../language/parse.js";
import type { Block, Statement } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import { solvingRule, unrollingRule } from "../loops/while-rule.js";
import { Assumptions } from "../semantics/parameters/assumptions.js";
import { describeUnproved } from "../semantics/parameters/conditions.js";
import type { Accuracy } from "../semantics/run/context.js";
import { ifValid } from "../semantics/run/refusals.js";
import { checkInvariants, loopsIn } from "./claimed-invariants.js";
import { type Computation, type ContextOptions, compute } from "./computation.js";
import { covered, withSpecialValidity } from "./infer-coverage.js";
import { type RoundResult, refine } from "./infer-refinement.js";
import { InferRound, type InferTask } from "./infer-round.js";

const DEFAULT_PRECISION = 1e-12;

/** The posterior of a program, and the answers to its queries. */
export function infer(source: Source, options: InferOptions = {}): InferAnswer {
  const { precision = DEFAULT_PRECISION, unroll } = options;
  if (!(precision > 0)) throw new CredipError("domain", "The precision must be above 0.");
  if (unroll !== undefined && !(Number.isInteger(unroll) && unroll >= 0)) {
    throw new CredipError("domain", "The number of iterations to unroll must be a natural number.");
  }
  return compute([source, ...(options.invariants ?? [])], options, (computation) => {
    const task = taskOf(computation, options, precision);
    const loops = loopsIn(task.body);
    const { replacements, assumed, assumptions } = checkInvariants(
      task.body,
      givenInvariants(computation),
      computation,
      "inductive",
    );
    const whileRule = unroll === undefined ? solvingRule() : unrollingRule(unroll);

    const runWith = (
      used: ContextOptions["replacements"],
      accuracy: Accuracy | undefined,
    ): RoundResult<[InferAnswer, InferRound]> => {
      const context = { ...computation.context({ replacements: used, assumptions, whileRule }), accuracy };
      const inference = new InferRound(task, context);
      const answer = inference.answer();
      const handled = loops.map((loop): LoopAnswer => {
        const method =
          used?.has(loop) || loops.some((outer) => used?.has(outer) && loopsIn([outer]).includes(loop))
            ? "invariant"
            : "unreached";
        return { line: loop.at?.line, ...(context.run.loops.get(loop) ?? { method }) };
      });
      return {
        answer: [{ ...answer, ...(handled.length > 0 && { loops: handled }) }, inference],
        width: inference.width,
        reachedDepth: context.run.reachedDepth,
      };
    };
    // Solving a loop from its actual input needs no assumption.
    const proved = new Map([...replacements].filter(([loop]) => !assumed.has(loop)));
    const solved =
      assumed.size > 0
        ? tryWithShare(0.3, () => withSpecialValidity(task, assumptions, () => runWith(proved, undefined)))
        : undefined;
    const refined = (used: ContextOptions["replacements"]): RoundResult<[InferAnswer, InferRound]> =>
      refine(precision, unroll !== undefined, (accuracy) => runWith(used, accuracy));
    // An unproved invariant may have runs that the loop lacks, so it shows neither an error nor a certain violation.
    const assuming = assumed.size > 0 && !solved ? ifValid(() => refined(replacements)) : undefined;
    const assumes = assuming !== undefined && assuming.answer[0].status !== "undefined";
    const { answer: last, width } =
      solved ?? (assumes ? assuming : withSpecialValidity(task, assumptions, () => refined(proved)));
    const [general, round] = last;
    const answer = withRenewedWork(() => {
      withSpecialValidity(task, assumptions, () => round.requireValid());
      return covered(general, round, task, assumptions);
    });

    const { assumptions: comparisons = [], ...rest } = answer;
    const warnings = [...computation.warnings, ...round.warnings];
    if (width !== undefined && width > precision && unroll === undefined) {
      warnings.push(
        `The intervals of probabilities are about ${width.toPrecision(2)} wide: the precision ${precision} was not reached.`,
      );
    }
    for (const { at } of assumes ? assumed : []) assumptions.unproved.add(`the loop on line ${at?.line} terminates`);
    const described = [...comparisons, ...describeUnproved(assumptions)];
    return {
      ...rest,
      ...(assumes && { status: "assumes-termination" }),
      ...(described.length > 0 && { assumptions: described }),
      ...(warnings.length > 0 && { warnings }),
    };
  });
}

function taskOf(computation: Computation, options: InferOptions, precision: number): InferTask {
  const { programs, limits, parameters } = computation;
  const [program] = programs;
  const queries = [...program.queries, ...(options.queries ?? []).map((text) => parseQuery(text, program, { limits }))];
  const asksNothing = queries.every(({ kind }) => kind === "print" || kind === "plot");
  return {
    body: program.body,
    prior: options.prior === undefined ? undefined : parsePrior(options.prior, program, { limits }),
    queries,
    parameters,
    posterior: options.posterior === true || asksNothing || queries.some(({ kind }) => kind === "print"),
    normalize: options.normalize ?? true,
    trace: options.trace ?? false,
    digits: Math.max(18, 6 - Math.floor(Math.log10(precision))),
    at: (values) => ({
      ...computation.context({
        bindings: closedValuesOf(values),
        assumptions: new Assumptions(new Map([...values].filter(([, value]) => value instanceof Isolated))),
      }),
      accuracy: { tail: 1e-3, depth: 8 },
    }),
  };
}

/** Matches the invariants of other files to the `while` keywords. */
function givenInvariants({ programs: [program, ...invariants] }: Computation): Map<Statement, Block> {
  if (invariants.length === 0) return new Map();
  const loops = loopsIn([...program.functions.flatMap(({ body }) => body), ...program.body]);
  const misplaced = invariants.map(({ body }) => findLoop(body)).find((loop) => loop !== undefined);
  if (misplaced) {
    const advice = loops.length === 0 ? " The files seem to be swapped: give the loop first." : "";
    throw new CredipError("type", `An invariant must be loop-free.${advice}`, misplaced.at);
  }
  if (invariants.length > loops.length) {
    const count = `${invariants.length} for ${loops.length}`;
    throw new CredipError(
      "type",
      `There are more invariants than \`while\` loops: ${count}.`,
      invariants[loops.length].body[0]?.at,
    );
  }
  return new Map(invariants.map(({ body }, index) => [loops[index], body]));
}
