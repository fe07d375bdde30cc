import { calculate, isWhole, order } from "../runtime/numbers.js";
import { type Experiment, invalid } from "./experiment.js";

export const unif: Experiment = ([low, high], at) => {
  if (!isWhole(low) || !isWhole(high) || order(low, high) > 0)
    throw invalid("unif", "two integers, the smaller first", at);
  const count = calculate("+", calculate("-", high, low), 1);
  return (random) => calculate("+", low, random.below(count));
};
