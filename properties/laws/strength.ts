/** How the laws rank as evidence. A law of a user's own is in no list. */
import { FALSE_COUNTEREXAMPLE } from "./judging/counterexample.js";

/** They compare the engine's inferences with each other, so an engine that is wrong throughout can pass them. */
const RELATIONS = ["mass", "linearity", "pass-through", "parameters", "unrolling", "unfolding", "round-trip"];

/** They can judge any single program, and replay with no statistics and the fewest requests. */
const STRONGEST = ["adequacy", "queries"];
const OF_ONE_PROGRAM = ["sampling", "bounds", "moments", "runs", "numeric", "reduction", "solved-loops", ...RELATIONS];

export const isJudgedByOracle = (law: string) => !RELATIONS.includes(law) && law !== "equivalence-is-complete";

/** The laws under which a failure is better stored, if they fail on its case too. The best comes first. */
export function strongerLaws(law: string, symptom: string): readonly string[] {
  if (law === "equivalence-is-sound" && symptom === FALSE_COUNTEREXAMPLE) return ["counterexamples-are-real"];
  return OF_ONE_PROGRAM.includes(law) ? STRONGEST : [];
}
