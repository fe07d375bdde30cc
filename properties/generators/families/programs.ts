import { family, subjectOf } from "../family.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { loopFreeProgram, type Sketch } from "../grammar/programs.js";
import { query } from "../grammar/queries.js";
import { programText } from "../grammar/scope.js";
import type { Subject } from "../subject.js";

/** Adds queries, some of them in the file. */
export function questioned({ scope, body, prior }: Sketch, shape?: string): Subject {
  const { dice, swarm } = scope;
  const queries = dice.times(dice.between(1, 3), () => query(scope));
  const inFile = dice.chance(0.1) ? `; ?${query(scope)}${dice.chance(0.2) ? "; !Print" : ""}` : "";
  const command = dice.chance(0.12) ? "infer --no-normalize" : undefined;
  return subjectOf(swarm, [programText(scope, body + inFile)], { prior, queries, command, shape });
}

/** Loop-free programs over the whole language, with a prior and queries. */
export const programs = family("programs", 48, [], (swarm) => questioned(loopFreeProgram(swarm)));

/** The same and some with loops, drawn less often, for the law of printing. */
export const spelledPrograms = family("spelled-programs", 2, [], (swarm) =>
  questioned(swarm.has("while") && swarm.dice.chance(0.3) ? loopProgram(swarm) : loopFreeProgram(swarm)),
);
