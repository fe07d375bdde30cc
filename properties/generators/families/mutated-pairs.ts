import type { Block, Program } from "../../../src/language/index.js";
import { binary, branch, choice, number, ratio, VIOLATE, variable } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import type { Dice } from "../grammar/dice.js";
import type { Swarm } from "../grammar/scope.js";
import { disguise } from "../variants/disguise.js";
import { mutate, trapped } from "../variants/mutations.js";
import { family, subjectOf } from "./family.js";
import { anyOpenProgram } from "./tangled-programs.js";
import { widePair } from "./wide-programs.js";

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

/** In one variable, a difference can lie very far from 0 and still be cheap to find. */
function farApart(swarm: Swarm): Subject {
  const { dice } = swarm;
  const body = dice.pick([
    "skip",
    "x += 1",
    "x := 2 * x",
    "x += bernoulli(1/2)",
    "observe(x > 1)",
    "if (x < 3) { x := 0 }",
  ]);
  const subject = subjectOf(swarm, [`nat x; ${body}`], { command: "equiv" });
  const [program] = subject.programs;
  return { ...subject, programs: [program, { ...program, body: trapped(dice, program.body, program, true) }] };
}

/** A program and a near miss of it. */
export const mutatedPairs = family("mutated-pairs", 10, ["equiv"], (swarm) => {
  const { dice } = swarm;
  if (dice.chance(0.25)) return farApart(swarm);
  if (dice.chance(0.25)) return widePair(swarm);
  const text = anyOpenProgram(swarm);
  const normalized = swarm.has("normalized") && dice.chance(0.55);
  const subject = subjectOf(swarm, [text], {
    command: normalized ? "equiv --normalized" : "equiv",
  });
  const [program] = subject.programs;
  const changed = dice.chance(normalized ? 0.4 : 0.05)
    ? thinned(dice, program)
    : mutate(dice, program.body, program).block;
  const other = { ...program, body: disguise(dice, changed, program, dice.chance(0.2) ? 1 : 0).block };
  return { ...subject, programs: dice.chance(0.5) ? [program, other] : [other, program] };
});
