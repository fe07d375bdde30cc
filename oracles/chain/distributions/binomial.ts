import Fraction from "fraction.js";
import { difference, ONE } from "../../numbers/fractions.js";
import { BINARY, natural, toFraction } from "../../states/values.js";
import { byRatios, FINITE, type MassFunction, probability } from "./definition.js";
import { listed, Possibilities } from "./possibilities.js";

export const binomial: MassFunction = {
  isSummable: true,
  masses([count, chance], copies, at) {
    const trials = BINARY["*"](natural(count, at), copies);
    const p = probability(chance, at);
    const [n, q] = [toFraction(trials), difference(ONE, p)];
    if (q.n === 0n) return listed([[trials, ONE]]);
    const ratio = (k: bigint): Fraction => new Fraction((n.n - k) * p.n, (k + 1n) * q.n);
    return new Possibilities(byRatios(FINITE, 0, FINITE.power(q, n), ratio));
  },
};
