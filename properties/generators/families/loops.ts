import { family } from "../family.js";
import { loopProgram } from "../grammar/loop-programs.js";
import type { Swarm } from "../grammar/scope.js";
import { questioned } from "./programs.js";

function build(swarm: Swarm) {
  const sketch = loopProgram(swarm);
  return questioned(sketch, sketch.shape);
}

/** Programs with `while` loops of each class, and of those just outside. */
export const loops = family("loops", 11, ["while"], build);

/** The same, drawn less often, for the laws that ask the engine many times. */
export const loopsToUnroll = family("loops-to-unroll", 3, ["while", "if"], build);
