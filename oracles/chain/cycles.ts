/** The expected number of visits to each configuration of a component that runs can leave. */
import type { Arithmetic } from "./arithmetic.js";
import type { Component } from "./components.js";
import type { Possibilities } from "./distributions/possibilities.js";

/** `visits = inflow + the sum of p * visits of the source, over the sources`. */
interface Equation<Mass> {
  inflow: Mass;
  visits: Mass;
  readonly sources: Map<Equation<Mass>, Mass>;
  /** The equations that have this one as a source. */
  readonly readers: Set<Equation<Mass>>;
}

/** Rounds of iteration for what elimination could not afford. Each gives a higher lower bound. */
const ROUNDS = 12;

function addSource<Mass>(reader: Equation<Mass>, source: Equation<Mass>, p: Mass, numbers: Arithmetic<Mass>): void {
  const known = reader.sources.get(source);
  reader.sources.set(source, known === undefined ? p : numbers.plus(known, p));
  source.readers.add(reader);
}

/** Solves the equation for its own unknown, and puts the result into its readers. */
function eliminate<Mass>(equation: Equation<Mass>, numbers: Arithmetic<Mass>): void {
  const { sources, readers } = equation;
  const loop = sources.get(equation);
  if (loop !== undefined) {
    sources.delete(equation);
    readers.delete(equation);
    const repeats = numbers.star(loop);
    equation.inflow = numbers.times(equation.inflow, repeats);
    for (const [source, p] of sources) sources.set(source, numbers.times(p, repeats));
  }
  for (const source of sources.keys()) source.readers.delete(equation);
  for (const reader of readers) {
    const share = reader.sources.get(equation) as Mass;
    reader.sources.delete(equation);
    reader.inflow = numbers.plus(reader.inflow, numbers.times(equation.inflow, share));
    for (const [source, p] of sources) addSource(reader, source, numbers.times(p, share), numbers);
  }
}

function substitute<Mass>(equation: Equation<Mass>, numbers: Arithmetic<Mass>): void {
  let visits = equation.inflow;
  for (const [source, p] of equation.sources) visits = numbers.plus(visits, numbers.times(source.visits, p));
  equation.visits = visits;
}

/** Replaces the inflow of each member, in `masses`, by its visits. */
export function countVisits<Mass>(component: Component, masses: Mass[], numbers: Arithmetic<Mass>): void {
  const equations = new Map<number, Equation<Mass>>();
  for (const { id } of component) {
    equations.set(id, { inflow: masses[id], visits: numbers.zero, sources: new Map(), readers: new Set() });
  }
  for (const { id, targets, distribution } of component) {
    targets.forEach((target, index) => {
      const reader = target && equations.get(target.id);
      const outcome = (distribution as Possibilities).outcomes[index];
      if (reader) addSource(reader, equations.get(id) as Equation<Mass>, numbers.of(outcome), numbers);
    });
  }
  // Those that add the fewest new coefficients go first, which keeps the system sparse.
  const eliminated: Equation<Mass>[] = [];
  let left = [...equations.values()];
  for (let fill = 1; left.length > 0 && numbers.allowance > 0; fill *= 2) {
    left = left.filter((equation) => {
      if (equation.sources.size * equation.readers.size > fill || numbers.allowance <= 0) return true;
      eliminate(equation, numbers);
      eliminated.push(equation);
      return false;
    });
  }
  for (let round = 0; round < ROUNDS; round++) for (const equation of left) substitute(equation, numbers);
  for (const equation of eliminated.reverse()) substitute(equation, numbers);
  for (const [id, { visits }] of equations) masses[id] = visits;
}
