import type { Family } from "../cases/case.js";
import { adequacy } from "./adequacy.js";
import { annotations } from "./annotations.js";
import { assumptions } from "./assumptions.js";
import { bounds } from "./bounds.js";
import { counterexamplesAreReal } from "./counterexamples-are-real.js";
import { equivalenceIsComplete } from "./equivalence-is-complete.js";
import { equivalenceIsSound } from "./equivalence-is-sound.js";
import { invariants } from "./invariants.js";
import type { Law } from "./judging/law.js";
import { linearity } from "./linearity.js";
import { mass } from "./mass.js";
import { moments } from "./moments.js";
import { numeric } from "./numeric.js";
import { optimum } from "./optimum.js";
import { parameters } from "./parameters.js";
import { parkInduction } from "./park-induction.js";
import { passThrough } from "./pass-through.js";
import { queries } from "./queries.js";
import { reduction } from "./reduction.js";
import { refusal } from "./refusal.js";
import { roundTrip } from "./round-trip.js";
import { runs } from "./runs.js";
import { sampling } from "./sampling.js";
import { secondOrder } from "./second-order.js";
import { solvedLoops } from "./solved-loops.js";
import { synthesis } from "./synthesis.js";
import { termination } from "./termination.js";
import { unfolding } from "./unfolding.js";
import { unrolling } from "./unrolling.js";

export const LAWS: readonly Law[] = [
  adequacy,
  sampling,
  queries,
  mass,
  linearity,
  passThrough,
  bounds,
  moments,
  runs,
  numeric,
  reduction,
  parameters,
  optimum,
  unrolling,
  unfolding,
  solvedLoops,
  termination,
  secondOrder,
  equivalenceIsSound,
  equivalenceIsComplete,
  counterexamplesAreReal,
  invariants,
  parkInduction,
  annotations,
  synthesis,
  roundTrip,
  assumptions,
  refusal,
];

/** Those of `LAWS`, by name. */
export const FAMILIES: Readonly<Record<string, Family>> = Object.fromEntries(
  LAWS.flatMap((law) => law.families).map((family) => [family.name, family]),
);

export const isUsersLaw = (name: string) => !LAWS.some((law) => law.name === name);
