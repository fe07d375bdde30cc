import Fraction from "fraction.js";
import { difference, ONE } from "../../numbers/fractions.js";
import { compare, toFraction } from "../../states/values.js";
import { byRatios, type ChainDistribution, INFINITE, need } from "./definition.js";
import { Possibilities } from "./possibilities.js";

export const geometric: ChainDistribution = {
  isSummable: true,
  masses([chance], copies, at) {
    const isValid = compare(chance, 0) > 0 && compare(chance, 1) <= 0;
    return failuresBefore(toFraction(copies), need(isValid, "geometric needs a probability in (0, 1]", chance, at));
  },
  facts: {
    operands: ["probability"],
    least: 0,
    mass: ([p], k) => p.times(p.complement().power(k)),
    tail: ([p]) => ({ mean: p.complement().over(p), spread: p.complement().over(p) }),
  },
};

export function failuresBefore(successes: Fraction, p: Fraction): Possibilities {
  const q = difference(ONE, p);
  const ratio = (k: bigint): Fraction =>
    successes.n === 1n ? q : new Fraction((successes.n + k) * q.n, (k + 1n) * q.d);
  const isEndless = q.n > 0n && successes.n > 0n;
  return new Possibilities(byRatios(INFINITE, 0, INFINITE.power(p, successes), ratio), isEndless);
}
