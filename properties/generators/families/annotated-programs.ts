import { assign, draw, number, soleLoop } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import type { Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";
import { loopWithInvariant } from "./invariant-pairs.js";

/** Each run violates or goes on for ever, and ever more safely. That all violate is a fixed point, but not the least. */
function escapingLoop(swarm: Swarm): Subject {
  const risk = swarm.dice.pick(["geometric(1/2) < x", "binomial(x, 1/2) > 0", "geometric(1/3) <= x + 1"]);
  const bodies = [`while (x > 0) { x += ${swarm.dice.between(1, 2)}; observe(${risk}) }`, "observe(x = 0)"];
  return subjectOf(
    swarm,
    bodies.map((body) => `nat x; ${body}`),
  );
}

/** Programs whose loop carries an invariant, true or not. */
export const annotatedPrograms = family("annotated-programs", 4, ["while", "invariant"], (swarm) => {
  const { dice } = swarm;
  const subject = swarm.has("observe") && dice.chance(0.25) ? escapingLoop(swarm) : loopWithInvariant(swarm, 0.45);
  const [looping, claimed] = subject.programs;
  const loop = soleLoop(looping);
  const start = dice.chance(0.5) ? number(dice.between(1, 3)) : draw("unif", number(0), number(dice.between(1, 4)));
  const body = loop ? [assign("x", start), { ...loop, invariant: claimed.body }] : looping.body;
  return { ...subject, programs: [{ ...looping, body }], settings: {} };
});
