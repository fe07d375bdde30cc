import { ONE, reciprocal } from "../../numbers/fractions.js";
import { BINARY, compare, isInteger, type Quantity, show, toFraction } from "../../states/values.js";
import { type ChainDistribution, need } from "./definition.js";
import { type Enumeration, Possibilities } from "./possibilities.js";

export const unif: ChainDistribution = {
  isSummable: false,
  masses([low, high], _, at) {
    for (const end of [low, high]) need(isInteger(end), "The ends of unif must be integers", end, at);
    need(compare(low, high) <= 0, `The upper end of unif must be at least ${show(low)}`, high, at);
    return new Possibilities(evenly(low, high));
  },
  facts: {
    operands: ["integer", "integer"],
    least: { operand: 0 },
    most: { operand: 1 },
    mass: ([a, b]) => b.minus(a).plus(1).power(-1),
    massOfMost: ([a, b]) => b.minus(a).plus(1).power(-1),
  },
};

function* evenly(low: Quantity, high: Quantity): Enumeration {
  const each = reciprocal(toFraction(high).sub(toFraction(low)).add(ONE));
  for (let value = low; compare(value, high) <= 0; value = BINARY["+"](value, 1)) yield [value, each];
  return true;
}
