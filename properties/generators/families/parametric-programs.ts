import { worthOf } from "../../cases/chain.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { moderateProbability } from "../grammar/numbers.js";
import { loopFreeProgram } from "../grammar/programs.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

/** Programs with parameters, and the rational values at which the oracles judge them. */
export const parametricPrograms = family(
  "parametric-programs",
  5,
  ["rparam"],
  (swarm) => {
    swarm.symbolic = true;
    const sketch = swarm.permits("while") && swarm.dice.chance(0.2) ? loopProgram(swarm) : loopFreeProgram(swarm);
    let { body } = sketch;
    while (swarm.parameters.size === 0) body = `{ ${sketch.body} } [${moderateProbability(swarm)}] { x := 1 }`;
    return questioned({ ...sketch, body });
  },
  worthOf,
);
