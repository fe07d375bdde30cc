import { openProgram } from "../grammar/programs.js";
import { programText } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** A program that is valid from every state, and one state as its prior. */
export const startedPrograms = family("started-programs", 3, ["equiv", "prior", "if", "abort"], (swarm) => {
  const { dice } = swarm;
  const { scope, body } = openProgram(swarm);
  const powers = scope.names.map((name) => {
    const { lower, upper } = scope.ranges.get(name) ?? { lower: 0 };
    return `${name}^${dice.between(lower, upper ?? lower + (dice.chance(0.1) ? 20 : 4))}`;
  });
  return subjectOf(swarm, [programText(scope, body)], { prior: powers.join(" * ") });
});
