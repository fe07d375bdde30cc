/**
 * Errors in the runs that the engine did not follow. Ranges may show that there are none, and a single run may show one.
 * What stays open is assumed, and the answer says so.
 */
import { LimitExceeded, NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { remainingWork, tryWithShare, withShare } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Block, Expression, Statement } from "../../language/tree.js";
import { priorOf } from "../rules/given-series.js";
import type { RunContext } from "../run/context.js";
import { exactly } from "./facts.js";
import { HazardSearch } from "./hazards.js";
import { declared, type Knowledge } from "./knowledge.js";
import { Steering, targetsFor } from "./steering.js";
import { type Frame, RunEnds, Witness } from "./witness.js";

export interface Inspection {
  readonly body: Block;
  /** Every state in the ranges, the prior's states, or with no prior just the state 0. */
  readonly from: "anywhere" | { readonly prior: Expression | undefined };
  /** Evaluated in each final state. */
  readonly queries: readonly Expression[];
  /** Whether an exact run has met every state that reaches this statement of the body. */
  isChecked(statement: Statement): boolean;
}

const MAX_WORK = 600_000;
/** A first round with few runs reaches every target before the work runs out. */
const RUNS_PER_TARGET = [4, 12];

/** Throws the `domain` error of a run, or notes what is assumed. `scratch` takes the constraints of single runs. */
export function requireValid(inspection: Inspection, context: RunContext, scratch: RunContext): void {
  const hazards = hazardsIn(inspection, context);
  if (hazards.length === 0) return;
  const share = Math.min(0.5, MAX_WORK / remainingWork());
  unless(LimitExceeded, () => withShare(share, () => lookForError(inspection, scratch)));
  for (const hazard of hazards) context.run.assumptions.unproved.add(hazard);
}

/** What the ranges of the variables leave open, as sentences. */
export function hazardsIn(inspection: Inspection, context: RunContext): string[] {
  if (inspection.queries.length === 0 && inspection.body.every(inspection.isChecked)) return [];
  return tryWithShare(0.3, () => [...searchedRanges(inspection, context).hazards]) ?? ["no run reaches an error"];
}

export function searchedRanges({ body, from, queries, isChecked }: Inspection, context: RunContext): HazardSearch {
  const { scope } = context;
  const varied = from === "anywhere" ? scope.declared : from.prior ? scope.reads(from.prior) : 0n;
  let knowledge: Knowledge | undefined = new Map(
    scope.slots.map(({ variable, bit }) => {
      // A prior may leave a variable below its range.
      const range = declared(from === "anywhere" ? variable : { ...variable, lower: 0n });
      return [variable.name, varied & bit ? range : exactly(Rational.ZERO)];
    }),
  );
  const search = new HazardSearch(context);
  for (const statement of body) {
    search.isReporting = !isChecked(statement);
    knowledge = search.after([statement], knowledge);
  }
  search.isReporting = true;
  if (knowledge) for (const query of queries) search.factsOf(query, knowledge);
  return search;
}

function lookForError({ body, from, queries }: Inspection, context: RunContext): void {
  const slots = context.scope.members(context.scope.declared);
  const variables = slots.map(({ variable }) => variable);
  const pieces = from !== "anywhere" && from.prior ? priorOf(from.prior, context).pieces : undefined;
  if (pieces?.length === 0) return;
  const attempt = (target: bigint, seed: number): void => {
    const steering = new Steering(target, seed);
    const witness = new Witness(steering, context, stepsFor(target));
    const state = pieces && witness.stateIn(pieces[steering.below(pieces.length)]);
    const initial = slots.map(({ slot, variable }): [string, bigint] => [
      variable.name,
      from === "anywhere" ? steering.value(variable, variable.lower, variable.upper) : (state?.get(slot) ?? 0n),
    ]);
    const frame: Frame = { variables, values: new Map(initial) };
    witness.run(body, frame);
    for (const query of queries) witness.weight(query, frame);
  };
  const targets = targetsFor(body, queries);
  let seed = 0;
  for (const runs of RUNS_PER_TARGET) {
    for (const [index, target] of targets.entries()) {
      // The first targets lie next to the largest numbers in the text, where errors most often start.
      for (let left = index < 8 ? 4 * runs : runs; left > 0; left--)
        unless(Singular, () => unless(RunEnds, () => unless(NoClosedForm, () => attempt(target, ++seed * 7919))));
    }
  }
}

const MAX_STEPS = 40_000;
const stepsFor = (target: bigint): number => Math.min(400 + 24 * Number(target), MAX_STEPS);
