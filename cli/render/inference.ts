/** What `infer` prints for a person. */
import type {
  InferAnswer,
  LoopAnswer,
  LoopMethod,
  PlotAnswer,
  QueryAnswer,
  TraceStep,
} from "../../src/contract/answers.js";
import { paint } from "../terminal/output.js";
import { renderBars } from "./bars.js";
import { equation, type Notation, showSolution } from "./values.js";

const METHODS: Readonly<Record<LoopMethod, string>> = {
  invariant: "replaced by its invariant, which was checked",
  "finite-control": "solved exactly (finite control)",
  countdown: "solved exactly (countdown)",
  "one-counter": "solved exactly (one-counter walk)",
  numeric: "solved in certified floating point (finite control)",
  unrolled: "unrolled",
  "not-needed": "no closed form was needed",
  unreached: "never reached",
};

export const STATUS_NOTES: Readonly<Record<InferAnswer["status"], string | undefined>> = {
  exact: undefined,
  bounds: "Not everything has a closed form. Each interval is guaranteed to hold the true value.",
  undefined: "The posterior is undefined, because every run fails an observation.",
  "assumes-termination": "This holds if the loops terminate: an invariant is a fixed point, but that was not proved.",
};

export function renderInference(answer: InferAnswer, notation: Notation, isNormalized: boolean): string[] {
  const note = STATUS_NOTES[answer.status];
  return [
    ...(answer.trace ?? []).flatMap((step) => renderStep(step, notation)),
    ...renderPosterior(answer, notation, isNormalized),
    ...answer.queries.flatMap((query) => renderQuery(query, notation)),
    ...(answer.plots ?? []).flatMap((plot) => renderPlot(plot, notation)),
    equation("violation", answer.violation, notation),
    equation("divergence", answer.divergence, notation),
    ...(answer.loops ?? []).map((loop) => paint("dim", describeLoop(loop))),
    ...renderAssumptions(answer.assumptions),
    ...(note === undefined ? [] : [paint("yellow", note)]),
  ];
}

export function renderAssumptions(assumptions: readonly string[] = []): string[] {
  return assumptions.map((assumption) => `assuming ${assumption.replace(/^valid: /, "that ")}`);
}

function renderStep({ line, statement, series, violation }: TraceStep, notation: Notation): string[] {
  const [firstLine, ...more] = statement.split("\n");
  const heading = `${line === undefined ? "" : `line ${line}: `}${firstLine}${more.length > 0 ? " … }" : ""}`;
  const lost = violation === "0" ? "" : `   violation ${notation.expression(violation)}`;
  return [paint("dim", heading), `  ${notation.expression(series)}${lost}`];
}

function renderPosterior({ posterior, status }: InferAnswer, notation: Notation, isNormalized: boolean): string[] {
  if (posterior === undefined) return [];
  const subject = paint("bold", isNormalized ? "posterior" : "final distribution");
  if (status !== "bounds") return [`${subject} = ${notation.expression(posterior)}`];
  return [`${subject} >= ${notation.expression(posterior)}  (in each coefficient)`];
}

function renderQuery({ query, value, reason, distribution, solutions }: QueryAnswer, notation: Notation): string[] {
  const subject = paint("bold", query);
  if (distribution !== undefined) {
    const bars = distribution.masses.map(({ at, value: mass }) => ({ label: at, value: mass }));
    return [subject, ...renderBars(bars, distribution.rest, notation)];
  }
  const places = (solutions ?? []).map((solution) => `  at ${showSolution(solution, notation)}`);
  const why = reason === undefined ? [] : [paint("dim", `  no finite bound: ${reason}`)];
  if (value !== undefined) return [equation(subject, value, notation), ...why, ...places];
  return [solutions === undefined ? `${subject} is undefined` : subject, ...places];
}

function renderPlot({ variables, masses, rest }: PlotAnswer, notation: Notation): string[] {
  const bars = masses.map(({ at, value }) => ({ label: at.join(", "), value }));
  return [paint("bold", `Plot[${variables.join(", ")}]`), ...renderBars(bars, rest, notation)];
}

export function describeLoop({ line, method, reason }: LoopAnswer): string {
  const subject = line === undefined ? "loop" : `loop in line ${line}`;
  return `${subject}: ${METHODS[method]}${reason === undefined ? "" : `; ${reason}`}`;
}
