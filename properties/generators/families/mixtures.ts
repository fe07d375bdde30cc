import { worthOf } from "../../cases/chain.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { commonProbability } from "../grammar/numbers.js";
import { prior } from "../grammar/priors.js";
import { event } from "../grammar/queries.js";
import { newScope, programText } from "../grammar/scope.js";
import { block } from "../grammar/statements.js";
import { family, subjectOf } from "./family.js";

/** A program with two priors and a weight to mix them by. */
export const mixtures = family(
  "mixtures",
  3,
  ["prior"],
  (swarm) => {
    const { dice } = swarm;
    const weight = commonProbability(dice);
    if (swarm.has("while") && dice.chance(0.2)) {
      const { scope, body, prior: first } = loopProgram(swarm);
      const otherPrior = `y^${dice.between(1, 3)}`;
      const queries = [event(scope)];
      return subjectOf(swarm, [programText(scope, body)], { prior: first, otherPrior, weight, queries });
    }
    const scope = newScope(swarm, dice.between(1, 3));
    const [first, otherPrior] = scope.branches(
      () => prior(scope),
      () => prior(scope),
    );
    const body = block(scope, dice.between(1, 5));
    const queries = [event(scope), ...(swarm.has("Ex") ? [`Ex[${scope.anyVariable().text}]`] : [])];
    return subjectOf(swarm, [programText(scope, body)], { prior: first, otherPrior, weight, queries });
  },
  worthOf,
);
