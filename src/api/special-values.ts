/** The values of parameters at which a symbolic run says nothing, so that the programs must be run with them. */
import { NoClosedForm, Singular, unless } from "../algebra/control/failures.js";
import { tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import { printForm } from "../algebra/forms/print.js";
import { nameOf } from "../algebra/polynomials/symbols.js";
import { closedValuesOf, type ParameterValues, restrictTo } from "../algebra/solving/reals.js";
import { solveSystem } from "../algebra/solving/systems.js";
import { admissibleParts, narrow } from "../equivalence/synthesis/families.js";
import { CredipError } from "../language/errors.js";
import { breaksAny, facesOf, type Inequality, inequalitiesOf } from "../semantics/parameters/admissible.js";
import type { Assumptions, ParameterSymbol } from "../semantics/parameters/assumptions.js";
import type { Conditions } from "../semantics/parameters/conditions.js";
import { distinctFactors } from "../semantics/parameters/singularities.js";
import type { TrialValues } from "./computation.js";

export const NO_VALUES: TrialValues = new Map();

const naturalsOf = (parameters: readonly ParameterSymbol[]): number[] =>
  parameters.filter(({ natural }) => natural).map(({ symbol }) => symbol);

/** Forms at whose zeros a result may jump, or a later constraint on the same parameters may cease to bind. */
export function doubtfulFaces(assumptions: Assumptions): Form[] {
  const { constraints, isBoundaryInDoubt, takenPositive, survivals } = assumptions;
  const hasSequel = (face: Form, index: number): boolean =>
    constraints.slice(index + 1).some(({ value }) => value.indeterminates.some((own) => face.dependsOn(own)));
  const faces = constraints.flatMap((own, i) =>
    facesOf([own]).filter((face) => isBoundaryInDoubt || hasSequel(face, i)),
  );
  return [...faces, ...takenPositive, ...survivals];
}

/**
 * The parts of `base` where one of the forms is 0. With `naturals`, only those that hold for every value of the real
 * parameters. Throws `NoClosedForm` if they cannot be listed.
 */
export function zerosWithin(
  base: TrialValues,
  forms: readonly Form[],
  parameters: readonly ParameterSymbol[],
  among: "naturals" | "all",
): TrialValues[] {
  const naturals = naturalsOf(parameters);
  if (among === "naturals" && naturals.length === 0) return [];
  const requirements = { inequalities: [], naturals: naturals.map((symbol) => Form.symbol(symbol)) };
  const zerosOf = (factor: Form): ParameterValues[] => {
    const own = factor.indeterminates.filter((symbol) => naturals.includes(symbol));
    if (among === "naturals" && own.length < factor.indeterminates.length) {
      // A factor with a real parameter vanishes for all its values only through an exponent, as `1 - p^n` does.
      const trivial = own.flatMap((symbol) => [Form.ZERO, Form.ONE].map((value) => new Map([[symbol, value]])));
      return trivial.filter((point) => unless(Singular, () => restrictTo(factor, point).isZero));
    }
    const { points, complete } = solveSystem([factor.numerator], { admits: () => true, free: naturals });
    if (!complete) throw new NoClosedForm("the special values of the parameters cannot be listed");
    return points;
  };
  const restricted = forms.flatMap((form) => unless(Singular, () => restrictTo(form, base)) ?? []);
  const parts = distinctFactors(restricted)
    .flatMap(zerosOf)
    .flatMap((point) => unless(Singular, () => admissibleParts(narrow(base, point), requirements)) ?? []);
  if (parts.some((part) => closedValuesOf(part).size < part.size))
    throw new NoClosedForm("a special value of a parameter has no closed form");
  return [...new Map(parts.map(closedValuesOf).map((part) => [describeValues(part), part])).values()];
}

export function describeValues(values: TrialValues): string {
  return [...values]
    .sort(([left], [right]) => left - right)
    .map(([symbol, value]) => `${nameOf(symbol)} = ${printForm(value)}`)
    .join(", ");
}

/** A value for the real parameters, as one over an integer, and one for the natural ones. */
const TYPICAL_VALUES = [
  [2, 2],
  [5, 1],
  [16, 7],
];

/** Far cheaper than finding where the inequalities change their signs, and nearly always enough. */
function hasTypicalPoint(inequalities: readonly Inequality[], parameters: readonly ParameterSymbol[]): boolean {
  return TYPICAL_VALUES.some(([below, whole]) => {
    const point = new Map(
      parameters.map(({ symbol, natural }, i) => [
        symbol,
        natural ? Form.integer(whole + i) : Form.integer(below + i).inverse(),
      ]),
    );
    return tryWithShare(0.05, () => !breaksAny(inequalities, point));
  });
}

/** Refuses where no values meet the conditions, since an answer under them would say nothing. */
export function requireSatisfiable(
  conditions: Conditions,
  assumptions: Assumptions,
  parameters: readonly ParameterSymbol[],
  assumptionsAt: (values: TrialValues) => Assumptions | undefined,
): void {
  const naturals = naturalsOf(parameters).map((symbol) => Form.symbol(symbol));
  const isEmpty = (inequalities: readonly Inequality[]): boolean =>
    inequalities.length > 0 &&
    unless(Singular, () => tryWithShare(0.1, () => admissibleParts(NO_VALUES, { inequalities, naturals })))?.length ===
      0;
  if (hasTypicalPoint(conditions.inequalities, parameters) || !isEmpty(conditions.inequalities)) return;
  const isSatisfiable = ({ constraints }: Assumptions): boolean => !isEmpty(constraints.flatMap(inequalitiesOf));
  const valid = validSpecialValues(assumptions, parameters, (values) => {
    const own = assumptionsAt(values);
    return [own !== undefined && isSatisfiable(own), own ?? assumptions];
  });
  if (valid?.length === 0 && !isSatisfiable(assumptions))
    throw new CredipError("domain", "No values of the parameters keep every probability and rate in its domain.");
  throw onlySpecialValues(valid?.[0]);
}

export function onlySpecialValues(example: TrialValues | undefined): CredipError {
  const such = example ? `, such as ${describeValues(example)}` : "";
  return new CredipError(
    "unsupported",
    `Only special values of the parameters are valid${such}. Give them with --param.`,
  );
}

/**
 * After an error in general: the values that make a branch on the way to it vanish, and meet no other error.
 * `run` gives the assumptions up to the error, if there is one. Nothing if the values cannot be listed.
 */
export function validSpecialValues(
  assumptions: Assumptions,
  parameters: readonly ParameterSymbol[],
  run: (values: TrialValues) => [isValid: boolean, Assumptions],
): TrialValues[] | undefined {
  const known = new Set<string>();
  const below = (base: TrialValues, { constraints }: Assumptions): TrialValues[] =>
    zerosWithin(base, facesOf(constraints), parameters, "all").flatMap((values) => {
      if (known.has(describeValues(values))) return [];
      known.add(describeValues(values));
      const [isValid, own] = run(values);
      return isValid ? [values] : below(values, own);
    });
  return unless(Singular, () => tryWithShare(0.5, () => below(NO_VALUES, assumptions)));
}
