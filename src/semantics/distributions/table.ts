import type { Distribution } from "../../language/tree.js";
import { bernoulli } from "./bernoulli.js";
import { binomial } from "./binomial.js";
import type { DistributionDefinition } from "./definition.js";
import { geometric } from "./geometric.js";
import { logdist } from "./logdist.js";
import { negbinomial } from "./negbinomial.js";
import { poisson } from "./poisson.js";
import { unif } from "./unif.js";

export const DISTRIBUTIONS: Readonly<Record<Distribution, DistributionDefinition>> = {
  bernoulli,
  unif,
  binomial,
  geometric,
  negbinomial,
  poisson,
  logdist,
};
