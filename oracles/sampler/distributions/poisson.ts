import { order, toDouble } from "../runtime/numbers.js";
import { type Experiment, invalid, TRIAL } from "./experiment.js";

/** The arrivals of a Poisson process up to the time `rate`. */
export const poisson: Experiment = ([given], at) => {
  if (order(given, 0) < 0) throw invalid("poisson", "a rate of at least 0", at);
  const rate = toDouble(given);
  return (random) => {
    let arrivals = 0;
    for (let time = random.exponential(); time < rate; time += random.exponential()) {
      random.spend(TRIAL);
      arrivals++;
    }
    return arrivals;
  };
};
