import type Fraction from "fraction.js";
import { coprime, negative, product } from "../../numbers/fractions.js";
import { compare, toFraction } from "../../states/values.js";
import { byRatios, type ChainDistribution, INFINITE, need } from "./definition.js";
import { Possibilities } from "./possibilities.js";

export const poisson: ChainDistribution = {
  isSummable: true,
  masses([each], copies, at) {
    const rate = product(
      need(compare(each, 0) >= 0, "poisson needs a rate of at least 0", each, at),
      toFraction(copies),
    );
    const ratio = (k: bigint): Fraction => product(rate, coprime(1n, k + 1n));
    return new Possibilities(byRatios(INFINITE, 0, INFINITE.exp(negative(rate)), ratio), rate.n > 0n);
  },
  facts: {
    operands: ["rate"],
    least: 0,
    mass: ([rate], k) => rate.negated().exp().times(rate.power(k)).over(k.factorial()),
    tail: ([rate]) => ({ mean: rate }),
  },
};
