import { binomial } from "./binomial.js";
import type { ChainDistribution } from "./definition.js";

export const bernoulli: ChainDistribution = {
  isSummable: true,
  masses: ([p], copies, at) => binomial.masses([1, p], copies, at),
  facts: {
    operands: ["probability"],
    least: 0,
    most: 1,
    mass: ([p], k) => p.power(k).times(p.complement().power(k.complement())),
    massOfMost: ([p]) => p,
  },
};
