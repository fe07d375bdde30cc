import Fraction from "fraction.js";
import { difference, ONE } from "../../numbers/fractions.js";
import { BINARY, natural, toFraction } from "../../states/values.js";
import { byRatios, type ChainDistribution, FINITE, probability } from "./definition.js";
import { listed, Possibilities } from "./possibilities.js";

export const binomial: ChainDistribution = {
  isSummable: true,
  masses([count, chance], copies, at) {
    const trials = BINARY["*"](natural(count, at), copies);
    const p = probability(chance, at);
    const [n, q] = [toFraction(trials), difference(ONE, p)];
    if (q.n === 0n) return listed([[trials, ONE]]);
    const ratio = (k: bigint): Fraction => new Fraction((n.n - k) * p.n, (k + 1n) * q.n);
    return new Possibilities(byRatios(FINITE, 0, FINITE.power(q, n), ratio));
  },
  facts: {
    operands: ["count", "probability"],
    least: 0,
    most: { operand: 0 },
    mass: ([n, p], k) =>
      n
        .choose(k)
        .times(p.power(k))
        .times(p.complement().power(n.minus(k))),
    massOfMost: ([n, p]) => p.power(n),
  },
};
