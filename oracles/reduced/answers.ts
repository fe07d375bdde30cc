/** What a solved reduced chain proves about a query. */
import type Fraction from "fraction.js";
import { slotsOf } from "../chain/scope.js";
import { difference, type Interval, ONE, product, reciprocal, sum, total, ZERO } from "../numbers/fractions.js";
import { compile } from "../states/evaluate.js";
import { BINARY, type Quantity, toFraction } from "../states/values.js";
import type { Goal, Question } from "./analysis/goal.js";
import type { End } from "./analysis/places.js";
import { type Ending, type Endings, massOf } from "./solving/endings.js";

const least = (a: Fraction, b: Fraction): Fraction => (a.lt(b) ? a : b);
const greatest = (a: Fraction, b: Fraction): Fraction => (a.lt(b) ? b : a);
const quotient = (a: Fraction, b: Fraction): Fraction => product(a, reciprocal(b));

function times(a: Interval, b: Interval): Interval {
  const corners = [a.lower, a.upper].flatMap((end) => [product(end, b.lower), product(end, b.upper)]);
  return { lower: corners.reduce(least), upper: corners.reduce(greatest) };
}

export const endingIn = ({ endings }: Endings, kind: End): Ending[] => endings.filter((own) => own.kind === kind);

/** Is the posterior proved to be undefined? */
export const alwaysViolates = ({ endings, unexplored }: Endings): boolean =>
  unexplored.n === 0n && endings.every(({ kind }) => kind === "violation");

/** The explored mass that does not violate. */
const acceptedIn = (solution: Endings): Interval =>
  massOf(
    solution,
    solution.endings.filter(({ kind }) => kind !== "violation"),
  );

/** Bounds for events, each given by its endings. There are no normalized ones until some run is known not to violate. */
export function probabilityIn(solution: Endings, normalize: boolean): (some: readonly Ending[]) => Interval {
  const { unexplored } = solution;
  const accepted = acceptedIn(solution);
  const mostAccepted = least(
    sum(accepted.upper, unexplored),
    difference(ONE, massOf(solution, endingIn(solution, "violation")).lower),
  );
  return (some) => {
    const { lower, upper } = massOf(solution, some);
    const most = unexplored.n === 0n ? upper : sum(lower, unexplored);
    if (!normalize) return { lower, upper: most };
    if (accepted.lower.n === 0n) return { lower: ZERO, upper: ONE };
    // The quotient is largest if all unexplored runs end in the event.
    const largest = quotient(most, sum(accepted.lower, unexplored));
    return { lower: quotient(lower, mostAccepted), upper: least(ONE, largest) };
  };
}

/** The queried value in a final state, without the reward. */
export function valuesFor({ program, terms }: Goal): (ending: Ending) => Fraction {
  const parts = terms.map(({ isAdded, value }) => ({
    combine: BINARY[isAdded ? "+" : "-"],
    evaluate: compile(value, slotsOf(program.variables, 0)),
  }));
  return ({ values }) =>
    toFraction(parts.reduce((all: Quantity, { combine, evaluate }) => combine(all, evaluate(values)), 0));
}

/** The sum of `(value + reward)^power` over the final states, by the binomial theorem. */
function rawMoment(solution: Endings, goal: Goal, power: 1 | 2): Interval | undefined {
  const valueIn = valuesFor(goal);
  const [lowers, uppers]: Fraction[][] = [[], []];
  for (const ending of endingIn(solution, "final")) {
    const value = valueIn(ending);
    const factors = power === 1 ? [value, ONE] : [product(value, value), sum(value, value), ONE];
    for (const [index, { lower, upper: known }] of ending.moments.slice(0, power + 1).entries()) {
      const upper = known ?? (index === 0 ? sum(lower, solution.missing) : undefined);
      if (!upper) return undefined;
      const factor = factors[index];
      lowers.push(product(factor, factor.s < 0n ? upper : lower));
      uppers.push(product(factor, factor.s < 0n ? lower : upper));
    }
  }
  return { lower: total(lowers), upper: total(uppers) };
}

function moment(solution: Endings, goal: Goal, isVariance: boolean, normalize: boolean): Interval | undefined {
  const accepted = normalize ? acceptedIn(solution) : { lower: ONE, upper: ONE };
  const first = rawMoment(solution, goal, 1);
  if (!first || solution.unexplored.n > 0n || accepted.lower.n === 0n) return undefined;
  const scale = { lower: reciprocal(accepted.upper), upper: reciprocal(accepted.lower) };
  const mean = times(first, scale);
  if (!isVariance) return mean;
  const second = rawMoment(solution, goal, 2);
  if (!second) return undefined;
  const [squares, square] = [times(second, scale), times(mean, mean)];
  return {
    lower: greatest(ZERO, difference(squares.lower, square.upper)),
    upper: difference(squares.upper, greatest(ZERO, square.lower)),
  };
}

/** Of any question but a distribution. A moment has no bounds on a chain that is not closed. */
export function boundsOf(solution: Endings, goal: Goal, { kind }: Question, normalize: boolean): Interval | undefined {
  if (kind === "reach") {
    const flag = goal.program.variables.findIndex(({ name }) => name === goal.flags[0]);
    const reached = solution.endings.filter((own) => own.kind !== "violation" && own.values[flag] === 1);
    return probabilityIn(solution, normalize)(reached);
  }
  if (kind !== "probability") return moment(solution, goal, kind === "variance", normalize);
  const valueIn = valuesFor(goal);
  return probabilityIn(solution, normalize)(endingIn(solution, "final").filter((own) => valueIn(own).n !== 0n));
}
