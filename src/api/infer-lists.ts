/** The lists of the numeric path as parts of an answer. */

import { rationalToDecimal } from "../algebra/forms/decimal.js";
import type { Form } from "../algebra/forms/form.js";
import type { DistributionAnswer, PlotAnswer } from "../contract/answers.js";
import { printProbability } from "../semantics/queries/values.js";
import type { Masses } from "../tables/queries/posterior.js";

export const printDistribution = ({ masses, rest }: Masses, digits: number): DistributionAnswer => ({
  masses: masses.map(([[at], mass]) => ({ at: `${at}`, value: printProbability(mass, digits) })),
  rest: printProbability(rest, digits),
});

export const printPlot = (variables: readonly string[], { masses, rest }: Masses, digits: number): PlotAnswer => ({
  variables,
  masses: masses.map(([at, mass]) => ({
    at: at.map(({ numerator }) => Number(numerator)),
    value: printProbability(mass, digits),
  })),
  rest: printProbability(rest, digits),
});

/** A polynomial whose coefficients are lower bounds. */
export function printLowerBounds(variables: readonly string[], { masses }: Masses, digits: number): string {
  const summands = masses.flatMap(([at, { low }]) => {
    const { isZero, scale } = low as Form;
    if (isZero) return [];
    const powers = at.flatMap((value, index) =>
      value.isZero ? [] : [value.isOne ? variables[index] : `${variables[index]}^${value}`],
    );
    return [[asFraction(rationalToDecimal(scale, "down", digits)), ...powers].join("*")];
  });
  return summands.join(" + ") || "0";
}

/** Expressions in answers have only integers. */
function asFraction(decimal: string): string {
  const [mantissa, exponent = "0"] = decimal.split("e");
  const [whole, places = ""] = mantissa.split(".");
  const scale = places.length - Number(exponent);
  return scale === 0 ? `${BigInt(whole + places)}` : `${BigInt(whole + places)}/10^${scale}`;
}
