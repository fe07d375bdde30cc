/** The places where a closed form can be largest or smallest: between them it is monotone. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { reduce } from "../../algebra/forms/cancel.js";
import { derivative } from "../../algebra/forms/derivative.js";
import { Form } from "../../algebra/forms/form.js";
import { substituteOne } from "../../algebra/forms/substitute.js";
import { factorsOf } from "../../algebra/polynomials/factors.js";
import type { Unbounded } from "../../algebra/series/expansion.js";
import type { Isolated } from "../../algebra/solving/isolated.js";
import { type Direction, limitAtInfinity, limitAtPoint } from "../../algebra/solving/limits.js";
import { type ExactReal, rationalBetween, restrictTo, sortReals } from "../../algebra/solving/reals.js";
import {
  breakpointsOf,
  breaksAny,
  hasPoleAt,
  type Inequality,
  naturalsAround,
  singularPartsOf,
} from "../parameters/admissible.js";
import type { ParameterSymbol } from "../parameters/assumptions.js";
import type { Region } from "../parameters/region.js";

export interface Landscape {
  readonly value: Form;
  readonly parameter: ParameterSymbol;
  /** Those that mention the parameter, and no other. */
  readonly inequalities: readonly Inequality[];
  /** Only where the value has other parameters. */
  readonly region?: Region;
  /** Where the formula or the inequalities may be wrong, because a branch may have probability 0. */
  isDoubtful(point: ExactReal): boolean;
  /** The value by a run of the program; nothing if it is undefined, or the program is invalid. */
  readonly valueAt?: (point: ExactReal) => Form | undefined;
}

type RealOrInfinite = ExactReal | "oo" | "-oo";

export interface Candidate {
  /** At an `Isolated` point it still has the parameter in it. */
  readonly value: Form | Unbounded;
  readonly at: RealOrInfinite;
  /** Otherwise the value is a limit. */
  readonly attained: boolean;
  /** The ends of an interval around the point, on which the value is the same. */
  readonly plateau?: readonly RealOrInfinite[];
}

/** The candidates, and whether the value is the same between any two breakpoints. */
export function candidatesOf(landscape: Landscape): { candidates: Candidate[]; isFlat: boolean } {
  const { value, parameter } = landscape;
  const slope = derivative(reduce(value), parameter.symbol);
  const points = turningPoints(landscape, slope);
  const candidates = parameter.natural ? amongNaturals(landscape, points, slope) : amongReals(landscape, points, slope);
  return { candidates, isFlat: slope.isZero };
}

function turningPoints({ value, parameter: { symbol }, inequalities, region }: Landscape, slope: Form): ExactReal[] {
  const margins = inequalities.map(({ margin }) => margin);
  if (!region) return breakpointsOf([...margins, slope, ...singularPartsOf(value)], symbol);
  const parts = [slope, ...singularPartsOf(slope), ...singularPartsOf(value)].filter((part) => !part.isZero);
  const factors = parts.flatMap((part) => factorsOf(part.numerator)).map((factor) => Form.of(factor));
  const own = factors.filter((factor) => factor.indeterminates.join() === `${symbol}`);
  for (const factor of factors) if (factor.dependsOn(symbol) && !own.includes(factor)) region.requireSign(factor);
  return sortReals([...breakpointsOf([...margins, ...own], symbol), ...(region.ends.get(symbol) ?? [])]);
}

function admits({ inequalities, parameter }: Landscape, point: ExactReal): boolean {
  return !breaksAny(inequalities, new Map([[parameter.symbol, point]]));
}

function attainedAt(landscape: Landscape, at: ExactReal): Candidate[] {
  const isDoubtful = landscape.valueAt && landscape.isDoubtful(at);
  if (!isDoubtful && !admits(landscape, at)) return [];
  const point = new Map([[landscape.parameter.symbol, at]]);
  const isPole = hasPoleAt(landscape.value, point);
  const isRerun = isDoubtful || (isPole && at instanceof Form && landscape.valueAt);
  const value = isRerun ? landscape.valueAt?.(at) : isPole ? undefined : restrictTo(landscape.value, point);
  return value ? [{ value, at, attained: true }] : [];
}

const MAX_LISTED_NATURALS = 1000n;

function amongNaturals(landscape: Landscape, points: readonly ExactReal[], slope: Form): Candidate[] {
  const naturals = naturalsAround(points);
  const beyond = naturals[naturals.length - 1].add(Form.ONE);
  const isEndless = admits(landscape, beyond);
  const attained = [...naturals, beyond].flatMap((natural) => attainedAt(landscape, natural));
  if (isEndless) return [...attained, limitTowards(landscape, beyond, undefined, 1)];
  const isLevel = attained.every(({ value }) => value instanceof Form && value.equals(landscape.value));
  if (!slope.isZero || isLevel) return attained;
  // All but a few values tie, so each of them may be a solution.
  if (beyond.scale.numerator > MAX_LISTED_NATURALS) throw new NoClosedForm("too many values tie");
  return Array.from({ length: Number(beyond.scale.numerator) }, (_, i) =>
    attainedAt(landscape, Form.integer(i)),
  ).flat();
}

function amongReals(landscape: Landscape, points: readonly ExactReal[], slope: Form): Candidate[] {
  const candidates = points.flatMap((point) => attainedAt(landscape, point));
  const isContinuousAt = (end: ExactReal | undefined): boolean =>
    !slope.isZero &&
    end !== undefined &&
    candidates.some(({ at, attained }) => at === end && attained) &&
    !landscape.isDoubtful(end) &&
    !isPoleOf(landscape, end);
  for (let i = 0; i <= points.length; i++) {
    const [low, high] = [points[i - 1], points[i]];
    const inside = Form.rational(rationalBetween(low, high));
    const [sample] = attainedAt({ ...landscape, valueAt: undefined }, inside);
    if (!sample && admits(landscape, inside)) throw new NoClosedForm("the value is finite on only a part of the range");
    if (!sample) continue;
    if (!slope.isZero && substituteOne(slope, landscape.parameter.symbol, inside).isZero) {
      candidates.push({ ...sample, plateau: [low ?? "-oo", high ?? "oo"] });
    }
    if (!isContinuousAt(low)) candidates.push(limitTowards(landscape, inside, low, -1));
    if (!isContinuousAt(high)) candidates.push(limitTowards(landscape, inside, high, 1));
  }
  return candidates;
}

const isPoleOf = ({ value, parameter }: Landscape, point: ExactReal): boolean =>
  hasPoleAt(value, new Map([[parameter.symbol, point]]));

function limitTowards(landscape: Landscape, start: Form, end: ExactReal | undefined, direction: Direction): Candidate {
  const value = reduce(landscape.value);
  const { symbol } = landscape.parameter;
  if (end === undefined) {
    const limit = value.dependsOn(symbol) ? limitAtInfinity(value, symbol, start, direction) : value;
    return { value: limit, at: direction > 0 ? "oo" : "-oo", attained: false };
  }
  if (end instanceof Form) return { value: limitAtPoint(value, symbol, start, end), at: end, attained: false };
  return { value: valueNear(value, end), at: end, attained: false };
}

function valueNear(value: Form, root: Isolated): Form {
  if (hasPoleAt(value, new Map([[root.symbol, root]]))) throw new NoClosedForm("a pole has no closed form");
  return value;
}
