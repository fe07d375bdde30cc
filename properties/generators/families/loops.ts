import { worthOfLoop } from "../../cases/chain.js";
import { loopProgram } from "../grammar/loop-programs.js";
import type { Swarm } from "../grammar/scope.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

const build = (swarm: Swarm) => questioned(loopProgram(swarm));

/** Programs with `while` loops of each class, and of those just outside. */
export const loops = family("loops", 11, ["while"], build, worthOfLoop);

/** The same, drawn less often, for the laws that ask the engine many times. */
export const loopsToUnroll = family("loops-to-unroll", 2, ["while", "if"], build, worthOfLoop);
