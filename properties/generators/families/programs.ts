import { worthOf } from "../../cases/chain.js";
import type { Subject } from "../../cases/subject.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { loopFreeProgram, type Sketch } from "../grammar/programs.js";
import { query } from "../grammar/queries.js";
import { programText, type Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** Adds queries, some of them in the file, and says whether to normalize. */
export function questioned({ scope, body, prior, shape }: Sketch, given?: readonly string[]): Subject {
  const { dice, swarm } = scope;
  const queries = given ?? dice.times(dice.pick([1, 2, 2, 3]), () => query(scope));
  const inFile = !given && dice.chance(0.1) ? `; ?${query(scope)}${dice.chance(0.2) ? "; !Print" : ""}` : "";
  const command = dice.chance(0.4) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [programText(scope, body + inFile)], { prior, queries, command, shape });
}

const anyProgram = (swarm: Swarm) =>
  questioned(swarm.has("while") && swarm.dice.chance(0.4) ? loopProgram(swarm) : loopFreeProgram(swarm));

/** Loop-free programs over the whole language, with a prior and queries. */
export const programs = family("programs", 48, [], (swarm) => questioned(loopFreeProgram(swarm)), worthOf);

/** The same and some with loops, drawn less often, for the laws that cost much and seldom find more. */
export const sampledPrograms = family("sampled-programs", 3, [], anyProgram, worthOf);
export const spelledPrograms = family("spelled-programs", 2, [], anyProgram, worthOf);
