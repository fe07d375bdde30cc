import { family } from "../family.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { lively } from "./programs.js";

/** Programs with `while` loops of each class, and of those just outside. */
export const loops = family("loops", 11, ["while"], (swarm) => lively(swarm, loopProgram));

/** The same, drawn less often, for the laws that ask the engine many times. */
export const loopsToUnroll = family("loops-to-unroll", 2, ["while", "if"], (swarm) => lively(swarm, loopProgram));
