import { soleLoop } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import { proof } from "../grammar/proofs.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { disguise } from "../variants/disguise.js";
import { mutate } from "../variants/mutations.js";
import { family, subjectOf } from "./family.js";

/** A loop with its true invariant or, with probability `missing`, a near miss of it. Either may be disguised. */
export function loopWithInvariant(swarm: Swarm, missing: number): Subject {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"], true);
  const { loop, invariant, overestimate } = proof(scope);
  const misses = dice.chance(missing);
  const claim = (misses && dice.chance(0.75) && overestimate) || invariant;
  const subject = subjectOf(swarm, [programText(scope, loop), programText(scope, claim)], { command: "check" });
  const [looping, claimed] = subject.programs;
  const { block, shape } =
    misses && claim === invariant
      ? mutate(dice, claimed.body, claimed)
      : { block: claimed.body, shape: misses ? "wrong-termination" : undefined };
  const disguised = (body: typeof block) => disguise(dice, body, claimed, dice.pick([0, 0, 0, 1, 1, 2])).block;
  const outer = soleLoop(looping);
  return {
    ...subject,
    programs: [
      { ...looping, body: outer ? [{ ...outer, body: disguised(outer.body) }] : looping.body },
      { ...claimed, body: disguised(block) },
    ],
    settings: { ...subject.settings, shape },
  };
}

/** What tests a checker: true invariants and near misses, about half each. */
export const invariantPairs = family("invariant-pairs", 7, ["check", "while"], (swarm) =>
  loopWithInvariant(swarm, 0.55),
);

/** Loops beside fixed points of their unfolding, which need not be the least ones, and beside claims below the loop. */
export const fixedPoints = family("fixed-points", 1.5, ["check", "while"], (swarm) => {
  const scope = new DraftScope(swarm, ["x", "y"], true);
  const { loop, invariant, overestimate } = proof(scope);
  const underestimate = swarm.permits("abort") && `{ ${invariant} } [7/8] { abort }`;
  const claim = (swarm.dice.chance(0.5) && overestimate) || (swarm.dice.chance(0.2) && underestimate) || invariant;
  return subjectOf(swarm, [programText(scope, loop), programText(scope, claim)], { command: "check" });
});
