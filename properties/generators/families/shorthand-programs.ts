import type { Family } from "../../cases/case.js";
import { shortChainOf, worthOf } from "../../cases/chain.js";
import { ORIGINAL, SHORTHANDS } from "../../cases/features.js";
import { DraftScope } from "../grammar/scope.js";
import { Shorthands } from "../grammar/shorthands.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

const withAnyShorthand = family(
  "shorthand-programs",
  10,
  ["floor"],
  (swarm) => {
    const { dice } = swarm;
    const variables = ["x", "y", "z"].slice(0, dice.between(1, 3));
    const grammar = new Shorthands(swarm);
    const sketch = { scope: new DraftScope(swarm, variables), body: grammar.body(variables), prior: "1" };
    return questioned(
      sketch,
      dice.times(dice.between(1, 2), () => grammar.query(variables)),
    );
  },
  // An observed counter is often a value that no draw has, and then no run is left.
  (testCase) => (shortChainOf(testCase).finals.length === 0 ? 0.03 : worthOf(testCase)),
);

/** For an engine that has at least one of `~`, `min`, `max`, `abs`, lists and `for`. */
export const shorthandPrograms: Family = {
  ...withAnyShorthand,
  arbitrary: (features = new Set([...ORIGINAL, ...SHORTHANDS])) =>
    SHORTHANDS.some((feature) => features.has(feature)) ? withAnyShorthand.arbitrary(features) : undefined,
};
