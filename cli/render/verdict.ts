/** What `check` and `equiv` print for a person, and how they exit. */
import type { VerdictAnswer } from "../../src/contract/answers.js";
import { EXIT } from "../terminal/exit.js";
import { paint } from "../terminal/output.js";
import { renderCounterexample } from "./counterexample.js";
import { renderAssumptions } from "./inference.js";
import { type Notation, showSolution } from "./values.js";

type PlainVerdict = Exclude<VerdictAnswer["verdict"], "conditional">;

const OUTCOMES = {
  equivalent: { meaning: "they agree from every initial state", colour: "green", exit: EXIT.answer },
  inductive: {
    meaning: "the invariant is a fixed point, so it equals the loop if the loop terminates",
    colour: "yellow",
    exit: EXIT.undecided,
  },
  different: { meaning: "they do not agree", colour: "red", exit: EXIT.refuted },
  unknown: { meaning: "neither proved nor refuted", colour: "yellow", exit: EXIT.undecided },
} as const;

const TERMINATION = {
  proved: "The loop terminates with probability 1 from every state.",
  refuted: "From some state, the loop may run for ever.",
  unknown: "Whether the loop terminates is not known.",
} as const;

const SCOPES = {
  priors: "The posteriors also agree from every prior of mass 1.",
  states: "The posteriors agree state by state. From a mixed prior they may differ.",
} as const;

function outcomeOf({ verdict, then }: VerdictAnswer): PlainVerdict {
  return verdict === "conditional" ? (then ?? "unknown") : verdict;
}

export function exitCodeOf(answer: VerdictAnswer): number {
  return OUTCOMES[outcomeOf(answer)].exit;
}

export function headlineOf(answer: VerdictAnswer): { colour: "green" | "yellow" | "red"; meaning: string } {
  const outcome = outcomeOf(answer);
  const { meaning, colour } = OUTCOMES[outcome];
  return { colour, meaning: answer.verdict === "conditional" ? `${outcome} for just these values` : meaning };
}

/** On termination, scope and assumptions. */
export function remarksOn(answer: VerdictAnswer): string[] {
  const { verdict, termination, scope } = answer;
  return [
    ...(termination === undefined || (verdict === "different" && termination !== "refuted")
      ? []
      : [TERMINATION[termination]]),
    ...(scope === undefined || outcomeOf(answer) !== "equivalent" ? [] : [SCOPES[scope]]),
    ...renderAssumptions(answer.assumptions),
  ];
}

export function renderVerdict(answer: VerdictAnswer, notation: Notation, sides?: readonly [string, string]): string[] {
  const { verdict, solutions = [], counterexample, reason } = answer;
  const { meaning, colour } = headlineOf(answer);
  return [
    `${paint(colour, verdict)}: ${meaning}`,
    ...solutions.map((solution, index) => `  ${index > 0 ? "or " : ""}${showSolution(solution, notation)}`),
    ...(reason === undefined ? [] : [reason]),
    ...(counterexample === undefined ? [] : renderCounterexample(counterexample, notation, sides)),
    ...remarksOn(answer),
  ];
}
