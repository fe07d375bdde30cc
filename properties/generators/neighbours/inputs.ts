/** One change to what is asked of a single program. */
import { parsePrior } from "../../../src/language/index.js";
import { monomial } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import { prior } from "../grammar/priors.js";
import { event, query } from "../grammar/queries.js";
import type { Fragments } from "./fragments.js";

export function withOtherPrior(fragments: Fragments, subject: Subject): Subject {
  const { dice, variables } = fragments;
  const names = variables.map(({ name }) => name);
  const state = variables.map(({ lower, upper }) => {
    const value = lower + BigInt(dice.between(0, 4));
    return upper !== undefined && value > upper ? upper : value;
  });
  const series = dice.chance(0.4) ? monomial(names, state) : parsePrior(fragments.text(prior), subject.programs[0]);
  return subject.otherPrior && dice.chance(0.5) ? { ...subject, otherPrior: series } : { ...subject, prior: series };
}

/** An `Opt` stays one, since its law has nothing else to judge. */
export function withOtherQuery(fragments: Fragments, subject: Subject): Subject {
  const { dice } = fragments;
  const { queries, programs } = subject;
  const at = dice.between(0, Math.max(0, queries.length - 1));
  const old = queries.at(at);
  const fresh = fragments.query(old?.kind === "optimum" ? event : query);
  const replacement =
    old?.kind === "optimum" && "expression" in fresh
      ? { ...old, expression: dice.pick([old, fresh]).expression, goal: dice.pick(["MAX", "MIN"] as const) }
      : fresh;
  return {
    ...subject,
    programs: programs.map((program) => fragments.withDefinitions(program)),
    queries: queries.toSpliced(at, 1, replacement),
  };
}
