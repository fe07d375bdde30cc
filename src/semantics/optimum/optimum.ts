/** `?Opt`: the extremes of a closed form over the admissible values of one parameter. */

import { NoClosedForm, Singular } from "../../algebra/control/failures.js";
import { decimalOf, rationalToDecimal } from "../../algebra/forms/decimal.js";
import { Form } from "../../algebra/forms/form.js";
import { longestCoefficient } from "../../algebra/forms/numeric.js";
import { printForm } from "../../algebra/forms/print.js";
import type { Bracket } from "../../algebra/polynomials/real-roots.js";
import { unionOf } from "../../algebra/polynomials/symbols.js";
import { Unbounded } from "../../algebra/series/expansion.js";
import { algebraicValue } from "../../algebra/solving/algebraic-value.js";
import { Isolated, simplestWithin } from "../../algebra/solving/isolated.js";
import {
  bracketOf,
  compareReals,
  type ExactReal,
  encloseAt,
  PRECISIONS,
  signAt,
  signOfNumber,
  undecided,
  vanishesAt,
} from "../../algebra/solving/reals.js";
import type { Solution, Value } from "../../contract/answers.js";
import { CredipError } from "../../language/errors.js";
import {
  breaksAny,
  describeReal,
  facesOf,
  inequalitiesOf,
  mayUnbind,
  nonzero,
  vanishesOnInterval,
} from "../parameters/admissible.js";
import type { Assumptions, ParameterSymbol } from "../parameters/assumptions.js";
import { Region } from "../parameters/region.js";
import { type Candidate, candidatesOf, type Landscape } from "./candidates.js";

export interface Optimum {
  /** Empty if the best value is only approached. A solution that names no parameter stands for every value. */
  readonly solutions: Solution[];
  readonly value: Value;
  readonly warning?: string;
  /** Forms that are 0 at the values for which a solution that names no parameter does not stand. */
  readonly exceptions?: readonly Form[];
  /** The best value, if it is finite and has a closed form. */
  readonly form?: Form;
  /** Forms that are 0 at the ends of the other parameters' ranges, where all this need not hold. */
  readonly ends: readonly Form[];
}

/**
 * `valueAt` gives the true value where the formula may not: at its poles, and on the boundary of the domains. It gives
 * nothing where the posterior is undefined or the program invalid. At a root, the parameter may stay in the value.
 */
export function optimize(
  value: Form,
  parameter: ParameterSymbol,
  goal: "MAX" | "MIN",
  assumptions: Assumptions,
  valueAt?: (point: ExactReal) => Form | undefined,
): Optimum {
  try {
    return bestOf({ ...landscapeOf(value, parameter, assumptions), valueAt }, goal === "MAX" ? 1 : -1);
  } catch (error) {
    if (!(error instanceof NoClosedForm || error instanceof Singular)) throw error;
    const mentioned = [value, ...assumptions.constraints.map((constraint) => constraint.value)];
    const others = unionOf(mentioned.map((form) => form.indeterminates)).filter((own) => own !== parameter.symbol);
    const remedy =
      others.length > 0
        ? `Give ${others.map((own) => `\`${printForm(Form.symbol(own))}\``).join(" and ")} a value with --param.`
        : `Compare single values with --param ${parameter.name}=….`;
    throw new CredipError("unsupported", `The best \`${parameter.name}\` cannot be found: ${error.reason}. ${remedy}`);
  }
}

function landscapeOf(value: Form, parameter: ParameterSymbol, assumptions: Assumptions): Landscape {
  const { symbol } = parameter;
  const { constraints } = assumptions;
  const isAlone = (form: Form): boolean => form.indeterminates.every((own) => own === symbol);
  const divisors = constraints.filter(({ domain }) => domain === "nonzero").map(({ value }) => value);
  const all = constraints.filter(({ domain }) => domain !== "nonzero").flatMap(inequalitiesOf);
  all.push(...divisors.filter(isAlone).map(nonzero));
  const shared = divisors.filter((divisor) => divisor.dependsOn(symbol) && !isAlone(divisor));
  if (parameter.natural) all.push({ margin: Form.symbol(symbol), strict: false });
  const inequalities = all.filter(({ margin }) => margin.dependsOn(symbol));
  const coupled = inequalities.filter(({ margin }) => !isAlone(margin));
  const symbols = unionOf(
    [value, ...shared, ...coupled.map(({ margin }) => margin)].map((form) => form.indeterminates),
  );
  const region = isAlone(value) && coupled.length + shared.length === 0 ? undefined : new Region(symbols, all);
  if (
    coupled.some(({ margin, strict }) => strict || region?.signOf(margin) !== 1) ||
    shared.some((divisor) => !region?.signOf(divisor))
  ) {
    throw new NoClosedForm("its range depends on another parameter");
  }
  for (const mass of assumptions.survivals) {
    if (region ? !region.signOf(mass) : isAlone(mass) && vanishesOnInterval(mass, inequalities, symbol))
      throw new NoClosedForm("every run may fail an observation on a part of its range");
  }
  const faces = assumptions.isBoundaryInDoubt ? [...facesOf(constraints), ...assumptions.takenPositive] : [];
  return {
    value,
    parameter,
    region,
    inequalities: inequalities.filter((inequality) => !coupled.includes(inequality)),
    isDoubtful: (at) => {
      const point = new Map([[symbol, at]]);
      if (mayUnbind(constraints, point)) return true;
      return !breaksAny(inequalities, point) && faces.some((face) => signAt(face, point) === 0);
    },
  };
}

function bestOf(landscape: Landscape, sense: number): Optimum {
  const { candidates, isFlat } = candidatesOf(landscape);
  const { name } = landscape.parameter;
  if (candidates.length === 0) throw new CredipError("domain", `No value of \`${name}\` makes the program valid.`);
  const order = (left: Candidate, right: Candidate): number => sense * compare(left, right, landscape);
  const best = candidates.reduce((leader, candidate) => (order(candidate, leader) > 0 ? candidate : leader));
  const ties = candidates.filter((candidate) => candidate === best || order(candidate, best) === 0);
  const value = describeValue(best, landscape);
  const proviso = landscape.region ? ["This holds where the other parameters are strictly inside their ranges."] : [];
  const { symbol } = landscape.parameter;
  const form = best.value instanceof Form && !best.value.dependsOn(symbol) ? best.value : undefined;
  const ends = [...(landscape.region?.ends ?? [])].flatMap(([other, own]) =>
    other === symbol ? [] : own.map((end) => Form.symbol(other).subtract(end)),
  );
  const answer = (solutions: Solution[], ...notes: string[]): Optimum => {
    const warning = [...notes, ...proviso].join(" ");
    return { solutions, value, ends, ...(form && { form }), ...(warning && { warning }) };
  };
  if (isFlat && (ties.length === candidates.length || ties.some(({ attained }) => !attained))) {
    const worse = candidates.filter((candidate) => !ties.includes(candidate)).map(({ at }) => at);
    const apart = worse.length > 0 ? `, apart from ${name} = ${worse.map(describePlace).join(" and ")}` : "";
    const exceptions = worse.flatMap((at) =>
      typeof at === "string" ? [] : at instanceof Form ? Form.symbol(symbol).subtract(at) : at.form,
    );
    return { ...answer([{}], `The value does not depend on \`${name}\`${apart}.`), exceptions };
  }
  const solutions = ties
    .filter(({ attained }) => attained)
    .map(({ at }) => ({ [name]: describeReal(at as ExactReal) }));
  const plateaus = ties.flatMap(({ plateau }) => (plateau ? [plateau.map(describePlace).join(" and ")] : []));
  if (solutions.length > 0)
    return answer(solutions, ...plateaus.map((own) => `Every \`${name}\` between ${own} is best.`));
  const places = [...new Set(ties.map(({ at }) => describePlace(at)))].join(" or ");
  return answer([], `No value of \`${name}\` is best: the value is only approached as \`${name}\` tends to ${places}.`);
}

function describePlace(at: Candidate["at"]): string {
  if (typeof at === "string") return at;
  return at instanceof Form ? printForm(at) : `about ${at.ends()[0]}`;
}

function signIn({ region }: Landscape, form: Form): number {
  return region ? region.requireSign(form) : signOfNumber(form);
}

function compare(left: Candidate, right: Candidate, landscape: Landscape): number {
  const [own, other] = [left.value, right.value];
  if (own instanceof Unbounded || other instanceof Unbounded) {
    const [a, b] = [own, other].map((value) => (value instanceof Unbounded ? signIn(landscape, value.leading) : 0));
    return Math.sign(a - b);
  }
  const isClosed = (value: Form): boolean => !value.dependsOn(landscape.parameter.symbol);
  if (isClosed(own) && isClosed(other)) return signIn(landscape, own.subtract(other));
  // The value at a point may differ from the limit there.
  if (left.at === right.at && left.at instanceof Isolated)
    if (vanishesAt(own.subtract(other), new Map([[left.at.symbol, left.at]]))) return 0;
  for (const bits of PRECISIONS) {
    const [a, b] = [encloseValue(own, left.at, bits), encloseValue(other, right.at, bits)];
    if (a && b && a[1].compare(b[0]) < 0) return -1;
    if (a && b && b[1].compare(a[0]) < 0) return 1;
    const [x, y] = bits < 128 ? [] : [exactValue(own, left.at), exactValue(other, right.at)];
    if (x && y) return compareReals(x, y);
  }
  return undecided();
}

function encloseValue(value: Form, at: Candidate["at"], bits: number): Bracket | undefined {
  if (value.isNumber) return bracketOf(value, bits);
  if (!(at instanceof Isolated) || value.indeterminates.some((symbol) => symbol !== at.symbol)) {
    throw new NoClosedForm("the answer depends on another parameter");
  }
  // The terms may cancel by as many bits as they have.
  return encloseAt(value, new Map([[at.symbol, at]]), bits + longestCoefficient(value));
}

function exactValue(value: Form, at: Candidate["at"]): ExactReal | undefined {
  return at instanceof Isolated && !value.isNumber ? algebraicValue(value, at, at.symbol) : value;
}

function describeValue({ value, at }: Candidate, landscape: Landscape): Value {
  if (value instanceof Unbounded) {
    const infinity = signIn(landscape, value.leading) > 0 ? "oo" : "-oo";
    return { exact: infinity, decimal: infinity };
  }
  if (!value.dependsOn(landscape.parameter.symbol)) {
    const decimal = value.isNumber ? decimalOf(value) : undefined;
    return decimal === undefined ? { exact: printForm(value) } : { exact: printForm(value), decimal };
  }
  let bracket: Bracket | undefined;
  for (const bits of PRECISIONS.filter((own) => own > 64)) {
    bracket = encloseValue(value, at, bits);
    if (!bracket) continue;
    const simplest = Form.rational(simplestWithin(bracket));
    if (vanishesAt(value.subtract(simplest), new Map([[landscape.parameter.symbol, at as ExactReal]]))) {
      return describeValue({ value: simplest, at, attained: true }, landscape);
    }
    if (!simplest.isZero && Math.abs(bracket[1].subtract(bracket[0]).divide(simplest.scale).toNumber()) < 1e-19) break;
  }
  const [low, high] = bracket ?? undecided();
  return { lower: rationalToDecimal(low, "down"), upper: rationalToDecimal(high, "up") };
}
