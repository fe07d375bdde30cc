import { calculate, order, type Rational, toDouble, toNatural } from "../runtime/numbers.js";
import { type Experiment, invalid, TRIAL } from "./experiment.js";
import { geometric } from "./geometric.js";

/** Waits for one success after another, and counts the failures on the way. */
export const negbinomial: Experiment = ([count, p], at) => {
  const successes = toDouble(toNatural(count, at));
  if (order(p, 0) <= 0 || order(p, 1) > 0) throw invalid("negbinomial", "a probability in (0, 1]", at);
  const wait = geometric([p], at);
  return (random) => {
    random.spend(successes * TRIAL);
    let failures: Rational = 0;
    for (let success = 0; success < successes; success++) failures = calculate("+", failures, wait(random));
    return failures;
  };
};
