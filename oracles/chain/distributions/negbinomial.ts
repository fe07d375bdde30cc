import { BINARY, compare, natural, toFraction } from "../../states/values.js";
import { type ChainDistribution, need } from "./definition.js";
import { failuresBefore } from "./geometric.js";

export const negbinomial: ChainDistribution = {
  isSummable: true,
  masses([count, chance], copies, at) {
    const successes = toFraction(BINARY["*"](natural(count, at), copies));
    const isValid = compare(chance, 0) > 0 && compare(chance, 1) <= 0;
    return failuresBefore(successes, need(isValid, "negbinomial needs a probability in (0, 1]", chance, at));
  },
  facts: {
    operands: ["count", "probability"],
    least: 0,
    mass: ([r, p], k) => r.plus(k).minus(1).choose(k).times(p.power(r)).times(p.complement().power(k)),
    tail: ([r, p]) => ({ mean: r.times(p.complement().over(p)), spread: p.complement().over(p) }),
  },
};
