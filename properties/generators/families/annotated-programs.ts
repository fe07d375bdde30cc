import { assign, draw, number, soleLoop } from "../../cases/nodes.js";
import { family } from "./family.js";
import { loopWithInvariant } from "./invariant-pairs.js";

/** Programs whose loop carries an invariant, true or not. */
export const annotatedPrograms = family("annotated-programs", 1.5, ["while", "invariant"], (swarm) => {
  const { dice } = swarm;
  const subject = loopWithInvariant(swarm, 0.45);
  const [looping, claimed] = subject.programs;
  const loop = soleLoop(looping);
  const start = dice.chance(0.5) ? number(dice.between(1, 3)) : draw("unif", number(0), number(dice.between(1, 4)));
  const body = loop ? [assign("x", start), { ...loop, invariant: claimed.body }] : looping.body;
  return { ...subject, programs: [{ ...looping, body }], settings: {} };
});
