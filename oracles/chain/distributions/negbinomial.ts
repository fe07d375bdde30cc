import { BINARY, compare, natural, toFraction } from "../../states/values.js";
import { type MassFunction, need } from "./definition.js";
import { failuresBefore } from "./geometric.js";

export const negbinomial: MassFunction = {
  isSummable: true,
  masses([count, chance], copies, at) {
    const successes = toFraction(BINARY["*"](natural(count, at), copies));
    const isValid = compare(chance, 0) > 0 && compare(chance, 1) <= 0;
    return failuresBefore(successes, need(isValid, "negbinomial needs a probability in (0, 1]", chance, at));
  },
};
