/** Norms of an expression over the runs of a program that end, from the text of the program alone. */
import type { Expression, Program } from "../../src/language/written-tree.js";
import type { Start } from "../states/state.js";
import { Envelope } from "./arithmetic/envelope.js";
import { RealExtent } from "./arithmetic/extent.js";
import { type Fuel, withFuel } from "./arithmetic/fuel.js";
import { type Majorant, UNBOUNDED } from "./arithmetic/majorant.js";
import { atMost, type Norms } from "./arithmetic/norms.js";
import { extentInSeries, majorantInSeries } from "./draws/given-series.js";
import { envelopeAfter, type Passage, through } from "./growth.js";

/** Of the positive and of the negative part. */
export interface SignedNorms {
  readonly above: Norms;
  readonly below: Norms;
}

const STEPS_PER_PROGRAM = 500_000;
const STEPS_PER_EXPRESSION = 100_000;

function passageInto({ variables }: Program, { prior, state }: Start, fuel: Fuel): Passage {
  // As in the chain, the prior 1 gives way to a state.
  const series = prior?.kind === "number" && prior.numerator === prior.denominator ? undefined : prior;
  const envelopes = variables.map(({ name }, index) =>
    series
      ? new Envelope(extentInSeries(name, series, fuel), fuel, () => majorantInSeries(name, series, fuel))
      : new Envelope(RealExtent.ofInteger(state?.[index] ?? 0n), fuel),
  );
  return {
    box: new Map(variables.map(({ name }, index) => [name, envelopes[index].extent])),
    growth: new Map(variables.map(({ name }, index) => [name, envelopes[index].above])),
  };
}

/** Past the start, no variable is left in a majorant. */
const normsOf = (majorant: Majorant): Norms => majorant[0]?.norms ?? atMost(0);

export function finalNormsOf(program: Program, start: Start): (expression: Expression) => SignedNorms {
  const analyse = (fuel: Fuel) => ({ end: through(program.body, passageInto(program, start, fuel), fuel) });
  // With nothing known of the variables, an expression still has its sign, and an indicator its bounds.
  const { end } = withFuel(STEPS_PER_PROGRAM, analyse) ?? {
    end: { box: new Map(), growth: new Map(program.variables.map(({ name }) => [name, UNBOUNDED])) },
  };
  return (expression) => {
    const envelope = withFuel(STEPS_PER_EXPRESSION, (fuel) => envelopeAfter(end, expression, fuel));
    return { above: normsOf(envelope?.above ?? UNBOUNDED), below: normsOf(envelope?.below ?? UNBOUNDED) };
  };
}
