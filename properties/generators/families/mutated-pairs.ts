import type { Block, Program } from "../../../src/language/index.js";
import type { Dice } from "../dice.js";
import { family, subjectOf } from "../family.js";
import { openProgram } from "../grammar/programs.js";
import { programText } from "../grammar/scope.js";
import { binary, branch, choice, number, ratio, VIOLATE, variable } from "../nodes.js";
import { disguise } from "../transforms/disguise.js";
import { mutate } from "../transforms/mutations.js";

/** Rejects runs at the start. From each state the posterior stays; from a mixed prior only if all states fare alike. */
function thinned(dice: Dice, { body, variables }: Program): Block {
  const thinning = choice([], ratio(1, dice.between(2, 4)), [VIOLATE]);
  const test = binary(
    variable(dice.pick(variables).name),
    dice.pick(["=", ">"] as const),
    number(dice.spread(1, 12) - 1),
  );
  return [dice.chance(0.4) ? thinning : branch(test, [thinning]), ...body];
}

/** A program and a near miss of it. */
export const mutatedPairs = family("mutated-pairs", 10, ["equiv"], (swarm) => {
  const { dice } = swarm;
  const { scope, body } = openProgram(swarm);
  const normalized = swarm.has("normalized") && dice.chance(0.55);
  const subject = subjectOf(swarm, [programText(scope, body)], {
    command: normalized ? "equiv --normalized" : "equiv",
  });
  const [program] = subject.programs;
  const changed = dice.chance(normalized ? 0.4 : 0.05)
    ? thinned(dice, program)
    : mutate(dice, program.body, program).block;
  const other = { ...program, body: disguise(dice, changed, program, dice.chance(0.2) ? 1 : 0).block };
  return { ...subject, programs: dice.chance(0.5) ? [program, other] : [other, program] };
});
