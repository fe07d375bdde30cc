import { binomial } from "./binomial.js";
import type { MassFunction } from "./definition.js";

export const bernoulli: MassFunction = {
  isSummable: true,
  masses: ([p], copies, at) => binomial.masses([1, p], copies, at),
};
