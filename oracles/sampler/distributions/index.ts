/** The language's distributions, each by the experiment that defines it rather than by its mass function. */

import type { Distribution } from "../../../src/language/written-tree.js";
import { bernoulli } from "./bernoulli.js";
import { binomial } from "./binomial.js";
import type { Experiment } from "./experiment.js";
import { geometric } from "./geometric.js";
import { logdist } from "./logdist.js";
import { negbinomial } from "./negbinomial.js";
import { poisson } from "./poisson.js";
import { unif } from "./unif.js";

export const EXPERIMENTS: Readonly<Record<Distribution, Experiment>> = {
  bernoulli,
  binomial,
  geometric,
  logdist,
  negbinomial,
  poisson,
  unif,
};
