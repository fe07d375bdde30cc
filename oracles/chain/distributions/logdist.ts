import type Fraction from "fraction.js";
import { coprime, difference, ONE, product } from "../../numbers/fractions.js";
import { negate, Reals } from "../../numbers/reals.js";
import { compare } from "../../states/values.js";
import { byRatios, INFINITE, type MassFunction, need } from "./definition.js";
import { Possibilities } from "./possibilities.js";

export const logdist: MassFunction = {
  isSummable: false,
  masses([given], _, at) {
    const p = need(compare(given, 0) > 0 && compare(given, 1) < 0, "logdist needs a probability in (0, 1)", given, at);
    const reals = new Reals(INFINITE.precision + p.d.toString(2).length, INFINITE.exactBits);
    const first = reals.divide(p, negate(reals.log(difference(ONE, p))));
    const ratio = (k: bigint): Fraction => product(p, coprime(k, k + 1n));
    return new Possibilities(byRatios(INFINITE, 1, first, ratio), true);
  },
};
