/** The masses of the values of some quantities, for distributions, plots and posteriors. None is normalized. */

import { charge, requireStates } from "../../algebra/control/meter.js";
import { Rational } from "../../algebra/numbers/rational.js";
import type { Expression } from "../../language/tree.js";
import { Mass } from "../numbers/mass.js";
import { formulaOf } from "../terms/expressions.js";
import type { Pass } from "../terms/pass.js";
import { eachValid } from "../terms/tabulation.js";
import type { Term } from "../terms/term.js";
import { Marginal } from "./marginal.js";

export interface Entry {
  readonly at: readonly Rational[];
  readonly mass: Mass;
}

export interface Listing {
  /** In rising order. Each has a part of its value's mass, and the rest of that is in `unplaced`. */
  readonly entries: readonly Entry[];
  readonly unplaced: Mass;
}

/** An entry ends as two long fractions and their text. */
const STATES_PER_ENTRY = 8;

export function listingOf(quantities: readonly Expression[], terms: readonly Term[], pass: Pass): Listing {
  const found = new Map<string, { at: Rational[]; masses: Mass[] }>();
  const unplaced = eachValid(terms, (term) => {
    const marginal = new Marginal(
      term,
      quantities.map((quantity) => formulaOf(quantity, term)),
      pass,
    );
    const loose: Mass[] = [];
    requireStates(marginal.reachedCells);
    charge(marginal.reachedCells * (16 + 4 * quantities.length));
    for (let cell = 0; cell < marginal.size; cell++) {
      const at = marginal.valuesAt(cell);
      if (!at) continue;
      const mass = marginal.massAt(cell);
      if (mass.low === 0 || !at.every((value) => value instanceof Rational)) {
        loose.push(mass);
        continue;
      }
      const key = at.join();
      const entry = found.get(key) ?? { at, masses: [] };
      entry.masses.push(mass);
      requireStates(STATES_PER_ENTRY * found.set(key, entry).size);
    }
    return [Mass.sum(loose)];
  });
  const entries = [...found.values()].map(({ at, masses }) => ({ at, mass: Mass.sum(masses) }));
  return { entries: entries.sort(byValues), unplaced: Mass.sum(unplaced).atMost };
}

export function byValues(left: Entry, right: Entry): number {
  for (const [index, value] of left.at.entries()) {
    const order = value.compare(right.at[index]);
    if (order !== 0) return order;
  }
  return 0;
}

/** The entries that are shown, with upper ends that hold all of their values' masses, and the mass of all other values. */
export function shown({ entries, unplaced }: Listing, chosen: ReadonlySet<Entry>): [Entry[], rest: Mass] {
  const rest = Mass.sum(entries.filter((entry) => !chosen.has(entry)).map(({ mass }) => mass));
  const listed = entries.filter((entry) => chosen.has(entry));
  return [listed.map(({ at, mass }) => ({ at, mass: mass.plus(unplaced) })), rest.plus(unplaced)];
}
