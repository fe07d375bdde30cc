/** Bayesian networks, of which a query needs only a part. The other nodes may still observe, diverge or fail. */

import { domainErrorOf } from "../../cases/errors/invalidity.js";
import type { Feature } from "../../cases/features.js";
import type { Dice } from "../grammar/dice.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

const NEEDS: readonly Feature[] = ["bernoulli", "if", "choice", "observe", "comparison"];
/** Enough to finish the chain of most networks. */
const BUDGET = "6000";

const chance = (dice: Dice): string => dice.pick(["1/2", "1/3", "2/3", "1/4", "3/4", "1/5"]);
const holds = (dice: Dice, node: string): string => `${node} = ${dice.between(0, 1)}`;

/** Gives the node 0 or 1. Half of the rows are certain, which keeps the chain short. */
function table(dice: Dice, node: string, [parent, ...others]: readonly string[]): string {
  if (parent)
    return `if (${holds(dice, parent)}) { ${table(dice, node, others)} } else { ${table(dice, node, others)} }`;
  return dice.oneOf(
    [1, () => `${node} := bernoulli(${chance(dice)})`],
    [1, () => `{ ${node} := 1 } [${chance(dice)}] { ${node} := 0 }`],
    [2, () => `${node} := ${dice.between(0, 1)}`],
  );
}

function definition(swarm: Swarm, node: string, parents: readonly string[]): string {
  const { dice } = swarm;
  const [first, second = first] = parents;
  if (!first) return `${node} := bernoulli(${chance(dice)})`;
  const mayDivide = swarm.permits("variable-argument") && swarm.permits("division");
  return dice.oneOf(
    [4, () => table(dice, node, parents)],
    [mayDivide && 2, () => `${node} := bernoulli((${first} + ${second}) / ${dice.between(2, 3)})`],
    [swarm.permits("remainder") && 2, () => `${node} := (${first} + ${second}) % 2`],
    [1, () => `if (${holds(dice, first)}) { ${node} := bernoulli(${chance(dice)}) }`],
  );
}

/** What a run may do at a node besides setting it. */
function incident(swarm: Swarm, node: string, other: string): string {
  const { dice } = swarm;
  const mayDivide = swarm.permits("division") && swarm.permits("variable-argument");
  return dice.oneOf(
    [2, () => `observe(${holds(dice, node)})`],
    [2, () => `if (${holds(dice, node)}) { observe(bernoulli(${chance(dice)}) = 1) }`],
    [swarm.permits("abort") && 5, () => `if (${holds(dice, node)}) { { abort } [${chance(dice)}] { spare := 1 } }`],
    [swarm.permits("while") && 1, () => `if (${holds(dice, other)}) { while (${holds(dice, node)}) { spare := 1 } }`],
    // Valid only behind the `observe`.
    [mayDivide && 1, () => `observe(${node} = 1); spare := bernoulli(1 / (2 * ${node}))`],
  );
}

/** Invalid in some runs, although nothing reads the result. */
function slip(swarm: Swarm, node: string, other: string): string {
  const { dice } = swarm;
  return dice.oneOf(
    [2, () => `spare := bernoulli(${node} + ${other})`],
    [swarm.permits("division") && 1, () => `spare := ${node} / 2`],
    [swarm.permits("division") && 1, () => `spare := 1 / ${node}`],
    [swarm.permits("unif") && 1, () => `spare := unif(${node}, ${other})`],
    [1, () => `if (${holds(dice, node)}) { spare := bernoulli(2 * ${other}) }`],
  );
}

function network(swarm: Swarm, isInvalid: boolean): { text: string; queries: string[] } {
  const { dice } = swarm;
  const nodes = Array.from({ length: dice.spread(5, 12) }, (_, index) => `v${index}`);
  const slipsAt = isInvalid ? dice.between(1, nodes.length - 1) : -1;
  const roots = dice.between(1, 4);
  const eventful = dice.pick([0, 0.2, 0.4]);
  const childless = new Set(nodes);
  const statements = nodes.flatMap((node, index) => {
    const earlier = nodes.slice(0, index);
    const parents = index < roots ? [] : [...new Set(dice.times(dice.between(1, 2), () => dice.pick(earlier)))];
    for (const parent of parents) childless.delete(parent);
    const other = dice.pick([node, ...earlier]);
    return [
      definition(swarm, node, parents),
      // Those who read the old value must stay ahead of the new one.
      ...(index > 0 && dice.chance(0.1) ? [definition(swarm, dice.pick(earlier), [node])] : []),
      ...(dice.chance(eventful) ? [incident(swarm, node, other)] : []),
      ...(index === slipsAt ? [slip(swarm, node, other)] : []),
    ];
  });
  const share = dice.pick([0, 0.5, 1]);
  const evidence = [...childless]
    .filter(() => dice.chance(share))
    .map((leaf) => `if (${holds(dice, leaf)}) { observe(bernoulli(${chance(dice)}) = 1) }`);
  return {
    text: programText(new DraftScope(swarm, [...nodes, "spare"]), [...statements, ...evidence].join("; ")),
    queries: dice.times(dice.between(1, 2), () => `Pr[${holds(dice, dice.pick(nodes))}]`),
  };
}

export const networks = family("networks", 6, NEEDS, (swarm) => {
  const { text, queries } = network(swarm, false);
  const command = swarm.dice.chance(0.4) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [text], { queries, command, budget: BUDGET });
});

export const invalidNetworks = family(
  "invalid-networks",
  2,
  [...NEEDS, "invalid", "variable-argument"],
  (swarm) => {
    const { text, queries } = network(swarm, true);
    return subjectOf(swarm, [text], { queries, command: "infer", invalid: "domain" });
  },
  (testCase) => (domainErrorOf(testCase) ? 1 : 0),
);
