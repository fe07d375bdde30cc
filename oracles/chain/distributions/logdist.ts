import type Fraction from "fraction.js";
import { coprime, difference, ONE, product } from "../../numbers/fractions.js";
import { negate, Reals } from "../../numbers/reals.js";
import { compare } from "../../states/values.js";
import { byRatios, type ChainDistribution, INFINITE, need } from "./definition.js";
import { Possibilities } from "./possibilities.js";

export const logdist: ChainDistribution = {
  isSummable: false,
  masses([given], _, at) {
    const p = need(compare(given, 0) > 0 && compare(given, 1) < 0, "logdist needs a probability in (0, 1)", given, at);
    const reals = new Reals(INFINITE.precision + p.d.toString(2).length, INFINITE.exactBits);
    const first = reals.divide(p, negate(reals.log(difference(ONE, p))));
    const ratio = (k: bigint): Fraction => product(p, coprime(k, k + 1n));
    return new Possibilities(byRatios(INFINITE, 1, first, ratio), true);
  },
  facts: {
    operands: ["probability"],
    least: 1,
    mass: ([p], k) => p.power(k).over(k.times(p.complement().log().negated())),
    // Each mass is at most `p` times the one before, so `1 + geometric(1 - p)` is stochastically larger.
    tail: ([p]) => ({ mean: p.over(p.complement()), spread: p.over(p.complement()) }),
  },
};
