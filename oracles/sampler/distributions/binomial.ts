import { toDouble, toNatural } from "../runtime/numbers.js";
import { type Experiment, probabilityOf, TRIAL } from "./experiment.js";

export const binomial: Experiment = ([count, chance], at) => {
  const [trials, p] = [toDouble(toNatural(count, at)), probabilityOf(chance, at)];
  return (random) => {
    random.spend(trials * TRIAL);
    let successes = 0;
    for (let trial = 0; trial < trials; trial++) if (random.uniform() < p) successes++;
    return successes;
  };
};
