/** Finite models, as people bring them from a model checker. */

import { domainErrorOf } from "../../cases/errors/invalidity.js";
import type { Feature } from "../../cases/features.js";
import { protocol } from "../grammar/protocol.js";
import { family, subjectOf } from "./family.js";

const NEEDS: readonly Feature[] = ["while", "if", "choice", "comparison", "subtraction", "remainder", "unif", "Pr"];

export const protocols = family("protocols", 4, NEEDS, (swarm) => {
  const { text, prior, queries } = protocol(swarm, false);
  const command = swarm.dice.chance(0.3) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [text], { prior, queries, command });
});

export const invalidProtocols = family(
  "invalid-protocols",
  1.5,
  [...NEEDS, "invalid", "division"],
  (swarm) => {
    const { text, prior, queries } = protocol(swarm, true);
    return subjectOf(swarm, [text], { prior, queries, command: "infer", invalid: "domain" });
  },
  (testCase) => (domainErrorOf(testCase) ? 1 : 0),
);
