/** The sampler's numbers, for a person. */
import type { Estimate } from "../../oracles/sampler/claims.js";

export const brief = (value: number): string => String(Number(value.toPrecision(4)));

export function showEstimate({ frequency, lower, upper }: Estimate, width = 0): string {
  return `${brief(frequency).padEnd(width)} in [${brief(lower)}, ${brief(upper)}]`;
}
