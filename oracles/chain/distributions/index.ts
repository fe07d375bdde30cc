/** The language's distributions, each by its mass function. */

import type { Distribution } from "../../../src/language/written-tree.js";
import { bernoulli } from "./bernoulli.js";
import { binomial } from "./binomial.js";
import type { ChainDistribution } from "./definition.js";
import { geometric } from "./geometric.js";
import { logdist } from "./logdist.js";
import { negbinomial } from "./negbinomial.js";
import { poisson } from "./poisson.js";
import { unif } from "./unif.js";

export const CHAIN_DISTRIBUTIONS: Readonly<Record<Distribution, ChainDistribution>> = {
  bernoulli,
  binomial,
  geometric,
  logdist,
  negbinomial,
  poisson,
  unif,
};
