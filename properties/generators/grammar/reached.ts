/**
 * Random statements, with the values that the chain shows them to reach. An analysis that follows bounds through a
 * program is wrong first at the least or the greatest of these.
 */

import { approximate, evaluatorOf, unfoldChain } from "../../../oracles/index.js";
import { parseProgram } from "../../../src/language/index.js";
import { number } from "../../cases/nodes.js";
import { unlessRefused } from "../../cases/refused.js";
import { amount } from "./drifts.js";
import { expression } from "./expressions.js";
import { DraftScope, programText, type Swarm } from "./scope.js";
import { assignment, block } from "./statements.js";
import { literal, term } from "./term.js";

export interface Reached {
  /** Over `y` and `z`. It may read the `y` that it starts with. */
  readonly statements: string;
  /** An integer expression in the final state. */
  readonly quantity: string;
  /** Ascending, and never empty. */
  readonly values: readonly number[];
  /** Roughly, for a start with `y = 0`. */
  readonly mean: number;
}

const BUDGET = 150;
const LARGEST_VALUE = 10_000;

function innerLoop(swarm: Swarm): string {
  const change = `z ${swarm.dice.pick(["+=", "+=", "-=", ":="])} ${amount(swarm, "z")}`;
  return swarm.dice.pick([
    `while (y > 0) { y -= 1; ${change} }`,
    `y := 2; while (y > 0) { ${change}; y -= 1 }`,
    `while (z < ${swarm.dice.between(2, 6)}) { z += ${swarm.dice.pick(["1", "2", "y + 1"])} }`,
    `while (z > ${swarm.dice.between(0, 2)}) { z -= ${swarm.dice.between(1, 2)} }`,
  ]);
}

function statementsOver(scope: DraftScope, readsStart: boolean): string {
  const { dice, swarm } = scope;
  scope.set("z", literal(0));
  scope.set("y", term("y", 0, 2));
  const start = readsStart ? [] : [`y := ${swarm.permits("unif") ? dice.pick(["1", "unif(0, 2)", "unif(1, 3)"]) : 1}`];
  const first = dice.chance(0.5) ? `z := ${amount(swarm, "z")}` : assignment(scope, "z");
  scope.set("z", term("z", 0, 4));
  const rest = dice.oneOf<string[]>(
    [4, () => []],
    [4, () => [block(scope, dice.between(1, 3))]],
    // The mean of the draw does not give the mean of these.
    [
      1,
      () => [dice.pick(["z -= 1", "z -= 2", "if (z > 1) { z -= 1 } else { z := 1 - z }", "if (z > 2) { z := 3 * z }"])],
    ],
    [swarm.permits("while") && 1, () => [innerLoop(swarm)]],
  );
  return [...start, "z := 0", first, ...rest].join("; ");
}

/** Unless it `readsStart`, the statements do the same from every state. */
export function reached(swarm: Swarm, { readsStart = false, isPlain = false } = {}): Reached {
  swarm.unbound(swarm.dice.chance(0.3) ? 1 : 0);
  const scope = new DraftScope(swarm, ["z", "y"], true);
  const statements = statementsOver(scope, readsStart);
  const quantity = isPlain || swarm.dice.chance(0.6) ? "z" : expression(scope, { depth: 1, pure: true }).text;
  const finals = unlessRefused(() => {
    const { program } = parseProgram(programText(scope, `${statements}; ?Ex[${quantity}]`));
    const [query] = program.queries;
    const valueIn = evaluatorOf("expression" in query ? query.expression : number(0), scope.names);
    return unfoldChain(program, { budget: BUDGET }).finals.map(({ state, mass }) => ({
      value: approximate(valueIn(state)),
      mass: approximate(mass),
    }));
  })?.filter(({ value }) => Math.abs(value) <= LARGEST_VALUE);
  const values = [...new Set(finals?.map(({ value }) => value))].sort((a, b) => a - b);
  const mean = finals?.reduce((sum, { value, mass }) => sum + value * mass, 0) ?? 0;
  return { statements, quantity, values: values.length > 0 ? values : [0], mean };
}

const spelled = (value: number) => (value < 0 ? `(0 - ${-value})` : `${value}`);

/** The least and the greatest value, and one of all, as operands. */
export function landmarksOf({ dice }: Swarm, { values }: Reached): { least: string; greatest: string; any: string } {
  return { least: spelled(values[0]), greatest: spelled(values[values.length - 1]), any: spelled(dice.pick(values)) };
}

/** A condition that only just holds in some run or, unless `isMet`, only just fails in all that were seen. */
export function narrowCondition(swarm: Swarm, found: Reached, isMet: boolean): string {
  const { least, greatest, any } = landmarksOf(swarm, found);
  const [q, orEqual] = [found.quantity, isMet ? "=" : ""];
  return swarm.dice.pick([
    `${q} >${orEqual} ${greatest}`,
    `${q} <${orEqual} ${least}`,
    `${greatest} <${orEqual} ${q}`,
    `not (${q} >${isMet ? "" : "="} ${least})`,
    ...(isMet ? [`${q} = ${any}`, `${q} > ${greatest} - 1`, `${q} < ${least} + 1`] : [`${q} = ${greatest} + 1`]),
  ]);
}
