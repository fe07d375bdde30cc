import type { Feature } from "../../cases/features.js";
import { truthValue } from "./conditions.js";
import { expression } from "./expressions.js";
import type { DraftScope } from "./scope.js";

/** A query on the final state, without its `?`. */
export function query(scope: DraftScope): string {
  const { dice } = scope;
  return dice.oneOf(
    [4, () => event(scope)],
    [scope.has("Ex") && 4, () => `Ex[${quantity(scope)}]`],
    [scope.has("Var") && 2, () => `Var[${quantity(scope)}]`],
    [scope.has("distribution") && 1.5, () => `Pr[${numeric(scope)}]`],
  );
}

export function event(scope: DraftScope): string {
  return `Pr[${truthValue(scope, { depth: scope.dice.between(0, 2), pure: true })}]`;
}

function quantity(scope: DraftScope): string {
  const { dice } = scope;
  const [x, y] = dice.times(2, () => scope.anyVariable().text);
  const finite = scope.names.every((name) => scope.read(name).finite);
  return dice.oneOf(
    [6, () => x],
    [2, () => `${x} + ${y}`],
    [2, () => `${x} * ${y}`],
    [1.5, () => `${x} - ${dice.between(1, 3)} * ${y}`],
    [1.5, () => `${x}^${dice.pick([2, 2, 3, 4])}`],
    [1, () => `${x} / ${dice.between(2, 4)} - ${dice.between(1, 5)}`],
    [0.5, () => `(${x} - ${y})^2`],
    [finite ? 4 : 0.5, () => expression(scope, { depth: 2, pure: true }).text],
    [1.5, () => boundedQuantity(scope, x, y)],
  );
}

/** What a tail that is cut off can add to these is bounded, by a range that the engine must work out. */
export function boundedQuantity({ dice, swarm }: DraftScope, x: string, y: string): string {
  const offered = (feature: Feature, ...texts: string[]) => (swarm.permits(feature) ? texts : []);
  const part = () =>
    dice.pick([
      `1 / (${x} + 1)`,
      `${y} / (${y} + 2)`,
      `(${x} + 1)^(0 - ${dice.between(1, 2)})`,
      `1 / (${x} - 1/2)`,
      ...offered("indicator", `[${x}]`, `[${x} / 4]`, `[not (0 * ${x})]`, `[${x} > ${y}]`),
      ...offered("remainder", `${x} % 3`, `(${x} % 3 - 1)^${dice.between(2, 3)}`, `(${x} * ${y}) % 2`),
      ...offered("floor", `floor(3 / (${x} + 1))`, `floor(-1 / (${y} + 2))`),
      ...offered("power", `(1/2)^${x}`, `(-1)^${y}`),
    ]);
  return dice.pick([
    part(),
    part(),
    `-(${part()})`,
    `3 - 2 * (${part()})`,
    `(${part()}) ${dice.pick(["+", "-", "*"])} (${part()})`,
  ]);
}

/** Has an arithmetic operator on top, unless it is a plain `nat`, so that no engine can take it for a condition. */
function numeric(scope: DraftScope): string {
  const { dice } = scope;
  const [x, y] = dice.times(2, () => scope.anyVariable());
  return dice.oneOf(
    [!scope.ranges.has(x.text) && 5, () => x.text],
    [2, () => `${x.text} + ${y.text}`],
    [1, () => `${x.text} % ${dice.between(2, 4)}`],
    [1, () => `2 * ${x.text} + 1`],
    [x.finite && y.finite && 1, () => `${x.text} - ${y.text}`],
    [x.finite && y.finite && 1, () => `${x.text} * ${y.text}`],
  );
}
