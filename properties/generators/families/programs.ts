import { unfoldChain } from "../../../oracles/index.js";
import { family, subjectOf } from "../family.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { loopFreeProgram, type Sketch } from "../grammar/programs.js";
import { query } from "../grammar/queries.js";
import { programText, type Swarm } from "../grammar/scope.js";
import type { Subject } from "../subject.js";

/** Long enough for most trivial programs, and too short to cost much. */
const GLANCE = 40;

/** Adds queries, some of them in the file, and says whether to normalize. */
export function questioned({ scope, body, prior, shape }: Sketch): Subject {
  const { dice, swarm } = scope;
  const queries = dice.times(dice.between(1, 3), () => query(scope));
  const inFile = dice.chance(0.1) ? `; ?${query(scope)}${dice.chance(0.2) ? "; !Print" : ""}` : "";
  const command = dice.chance(0.4) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [programText(scope, body + inFile)], { prior, queries, command, shape });
}

function isTrivial({ programs, prior }: Subject): boolean {
  const { exact, finals } = unfoldChain(programs[0], { prior, budget: GLANCE });
  return exact && finals.length <= 1;
}

/** Programs that always violate or end in one state test little, so only a few are kept. */
export function lively(swarm: Swarm, sketch: (swarm: Swarm) => Sketch): Subject {
  for (let attempt = swarm; ; attempt = swarm.afresh()) {
    const subject = questioned(sketch(attempt));
    if (swarm.dice.chance(0.2) || !isTrivial(subject)) return subject;
  }
}

const anyProgram = (swarm: Swarm) =>
  swarm.has("while") && swarm.dice.chance(0.4) ? loopProgram(swarm) : loopFreeProgram(swarm);

/** Loop-free programs over the whole language, with a prior and queries. */
export const programs = family("programs", 60, [], (swarm) => lively(swarm, loopFreeProgram));

/** The same and some with loops, drawn less often, for the laws that cost much and seldom find more. */
export const sampledPrograms = family("sampled-programs", 3, [], (swarm) => lively(swarm, anyProgram));
export const spelledPrograms = family("spelled-programs", 2, [], (swarm) => lively(swarm, anyProgram));
