/** Priors and `sample_pgf`. Their coefficients are taken to be at least 0, as the language demands. */
import type { Expression } from "../../../src/language/written-tree.js";
import { childrenOf } from "../../../src/language/written-walk.js";
import { RealExtent } from "../arithmetic/extent.js";
import type { Fuel } from "../arithmetic/fuel.js";
import { type Majorant, ofNorms, UNBOUNDED } from "../arithmetic/majorant.js";
import { normsOfLightTail } from "../arithmetic/norms.js";
import { extentOfNumber, ON_ONE_EXTENT, ON_TWO_EXTENTS } from "../arithmetic/operators.js";
import { addUp, logDown, logUp, multiplyUp } from "../arithmetic/rounding.js";

/** The nearest to 1 that a generating function is evaluated is 1 plus this. */
const SMALLEST_STEP = 1 / 4096;

/** The values of a closed form, if each of its operations is analytic wherever the variables may be. */
function analyticValues(node: Expression, extentOf: (name: string) => RealExtent, fuel: Fuel): RealExtent | undefined {
  fuel.burn();
  if (node.kind === "number") return extentOfNumber(node);
  if (node.kind === "variable") return extentOf(node.name);
  const [a, b] = childrenOf(node).map((child) => analyticValues(child, extentOf, fuel));
  if (!a || node.kind === "constant") return a;
  if (node.kind === "unary") {
    const needsPositive = node.operator === "log" || node.operator === "sqrt";
    return needsPositive && a.low <= 0 ? undefined : ON_ONE_EXTENT[node.operator](a);
  }
  if (!b || node.kind !== "binary") return undefined;
  if (node.operator === "/" && b.holdsZero) return undefined;
  if (node.operator === "^" && (b.integer === undefined ? a.low <= 0 : b.integer < 0 && a.holdsZero)) return undefined;
  return ON_TWO_EXTENTS[node.operator](a, b);
}

/** At least the degree in `name`, which is infinite unless the form is a polynomial in it. */
function degreeIn(name: string, node: Expression, fuel: Fuel): number {
  fuel.burn();
  if (node.kind === "variable") return node.name === name ? 1 : 0;
  if (node.kind !== "unary" && node.kind !== "binary") return 0;
  const [a, b = 0] = childrenOf(node).map((child) => degreeIn(name, child, fuel));
  if (a === 0 && b === 0) return 0;
  if (node.operator === "+" || node.operator === "-") return Math.max(a, b);
  if (node.operator === "*" || (node.operator === "/" && b === 0)) return addUp(a, b);
  const exponent =
    node.operator === "^" ? analyticValues(node.right, () => RealExtent.REALS, fuel)?.integer : undefined;
  return exponent !== undefined && exponent >= 0 ? multiplyUp(a, exponent) : Infinity;
}

export const extentInSeries = (name: string, series: Expression, fuel: Fuel): RealExtent =>
  new RealExtent(0, degreeIn(name, series, fuel));

/**
 * A series with no negative coefficient is singular at its radius of convergence (Pringsheim). So if the closed form is
 * analytic on the way from 0 to the point that has `z` for this variable and 1 for the others, its value there is
 * `Ex[z^name]`. A value beyond a pole, which could be anything, is never used.
 */
export function majorantInSeries(name: string, series: Expression, fuel: Fuel): Majorant {
  for (let step = 1; step >= SMALLEST_STEP; step /= 2) {
    const upTo = new RealExtent(0, 1 + step);
    const values = analyticValues(series, (other) => (other === name ? upTo : RealExtent.UNIT), fuel);
    if (values?.isFinite) return ofNorms(normsOfLightTail(logDown(upTo.high), logUp(Math.max(1, values.high))));
  }
  return UNBOUNDED;
}
