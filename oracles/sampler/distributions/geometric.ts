import { calculate, order, type Rational, toDouble, UNFINISHED } from "../runtime/numbers.js";
import type { Randomness } from "../runtime/randomness.js";
import { type Experiment, invalid, TRIAL } from "./experiment.js";

export const geometric: Experiment = ([p], at) => {
  if (order(p, 0) <= 0 || order(p, 1) > 0) throw invalid("geometric", "a probability in (0, 1]", at);
  const rate = -Math.log1p(-toDouble(p));
  return (random) => failures(random, rate);
};

/** The floor of an exponential waiting time. Where a double would lose low bits, they are drawn one by one. */
export function failures(random: Randomness, rate: number): Rational {
  if (rate > 2 ** -20) return Math.floor(random.exponential() / rate);
  random.spend(TRIAL);
  const lowestBit = random.uniform() < 1 / (1 + Math.exp(rate)) ? 1 : 0;
  if (rate === 0) throw UNFINISHED;
  return calculate("+", calculate("*", failures(random, 2 * rate), 2), lowestBit);
}
