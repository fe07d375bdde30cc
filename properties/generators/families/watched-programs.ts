import {
  type Block,
  type Expression,
  mapStatements,
  parseQuery,
  type Statement,
  type Variable,
} from "../../../src/language/index.js";
import { worthOfLoop } from "../../cases/chain.js";
import { assign, binary, draw, number, observe, ratio, unranged, variable } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import { COMPARISONS } from "../grammar/conditions.js";
import type { Dice } from "../grammar/dice.js";
import { loopProgram } from "../grammar/loop-programs.js";
import { loopFreeProgram } from "../grammar/programs.js";
import type { Swarm } from "../grammar/scope.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

function anyProgram(swarm: Swarm): Subject {
  return questioned(swarm.permits("while") && swarm.dice.chance(0.5) ? loopProgram(swarm) : loopFreeProgram(swarm), []);
}

function costIn(dice: Dice, variables: readonly Variable[]): Expression {
  const any = () => (variables.length > 0 ? variable(dice.pick(variables).name) : number(2));
  return dice.oneOf(
    [4, () => number(dice.between(1, 3))],
    [3, any],
    [1, () => binary(number(2), "-", any())],
    [1, () => draw("bernoulli", ratio(1, 3))],
    [0.5, () => binary(draw("unif", number(0), number(3)), "-", number(1))],
  );
}

/** Programs with `tick` at any depth, in functions and `query` blocks too. */
export const tickingPrograms = family(
  "ticking-programs",
  4,
  ["Ticks"],
  (swarm) => {
    const { dice } = swarm;
    const subject = anyProgram(swarm);
    const [program] = subject.programs;
    const ticking = (block: Block, variables: readonly Variable[]): Block => {
      const tick = (): Statement => ({ kind: "skip", cost: costIn(dice, variables) });
      const inner = mapStatements(block, (own) =>
        dice.oneOf([5, () => [own]], [2, () => [own, tick()]], [1, () => [tick(), own]]),
      );
      return dice.chance(0.3) ? [...inner, tick()] : inner;
    };
    const functions = program.functions.map((own) => ({ ...own, body: ticking(own.body, own.variables) }));
    return {
      ...subject,
      programs: [{ ...program, functions, body: ticking(program.body, program.variables) }],
      queries: [{ kind: "ticks" }],
    };
  },
  worthOfLoop,
);

/** The conditions are on small values, which a run often passes through and leaves again. */
export const watchedPrograms = family(
  "watched-programs",
  4,
  ["Reach", "comparison"],
  (swarm) => {
    const { dice } = swarm;
    const subject = anyProgram(swarm);
    const [program] = subject.programs;
    const test = () =>
      `${dice.pick(program.variables).name} ${dice.pick(["=", "=", ">", ...COMPARISONS])} ${dice.between(0, 3)}`;
    const condition = () => (swarm.has("connective") && dice.chance(0.4) ? `${test()} & ${test()}` : test());
    const queries = dice.times(dice.between(1, 2), () => parseQuery(`Reach[${condition()}]`, program));
    const [name] = unranged(program);
    if (!name || !swarm.permits("query-block") || !dice.chance(0.15)) return { ...subject, queries };
    // The runs that start again have passed a value too, and that must not count.
    const retried: Statement = {
      kind: "query",
      body: [assign(name, draw("unif", number(0), number(3))), observe(binary(variable(name), "!=", number(2)))],
    };
    const passed = parseQuery(`Reach[${name} >= 2]`, program);
    return { ...subject, programs: [{ ...program, body: [...program.body, retried] }], queries: [...queries, passed] };
  },
  worthOfLoop,
);
