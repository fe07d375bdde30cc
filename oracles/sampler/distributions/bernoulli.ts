import { type Experiment, probabilityOf } from "./experiment.js";

export const bernoulli: Experiment = ([chance], at) => {
  const p = probabilityOf(chance, at);
  return (random) => (random.uniform() < p ? 1 : 0);
};
