import { calculate, order, toDouble } from "../runtime/numbers.js";
import { type Experiment, invalid } from "./experiment.js";
import { failures } from "./geometric.js";

/** Kemp's mixture: one more than a geometric draw whose success probability is `(1 - p)^u`. */
export const logdist: Experiment = ([p], at) => {
  if (order(p, 0) <= 0 || order(p, 1) >= 0) throw invalid("logdist", "a probability in (0, 1)", at);
  const logOfComplement = Math.log(toDouble(calculate("-", 1, p)));
  return (random) => {
    const success = Math.exp(logOfComplement * random.uniform());
    return calculate("+", failures(random, -Math.log1p(-success)), 1);
  };
};
