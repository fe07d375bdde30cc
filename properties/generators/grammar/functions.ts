import { expression } from "./expressions.js";
import { DraftScope } from "./scope.js";
import { block } from "./statements.js";
import { literal, type Operand, product, stored, sum } from "./term.js";

const MOST_DEFINITIONS = 4;

/** A call. Its function is generated on the spot, to suit the arguments, and is sometimes called twice. */
export function call(scope: DraftScope): Operand {
  const { swarm, dice } = scope;
  if (swarm.definitions.length + scope.nesting * 2 >= MOST_DEFINITIONS) return scope.anyVariable();
  const callee = new DraftScope(swarm, dice.pick([["i"], ["i", "j"], ["x"], ["y", "x"], ["i", "x", "j"]]));
  callee.nesting = scope.nesting + 1;
  const bound = callee.names.slice(0, dice.chance(0.1) ? 0 : dice.between(1, callee.names.length));
  const values = bound.map((name) => {
    const value = expression(scope, { depth: dice.chance(0.25) ? 1 : 0, pure: dice.chance(0.8) });
    callee.set(name, stored(value));
    return value.text;
  });
  const body = block(callee, dice.between(0, 3));
  const result = returned(callee);
  const name = `f${swarm.definitions.length}`;
  swarm.definitions.push(`fun ${name} := { ${callee.declarations()}; ${body}; return ${result.text} }`);

  const byName = values.map((value, index) => `${bound[index]} := ${value}`).reverse();
  const once = { ...result, text: `${name}(${(dice.chance(0.25) ? byName : values).join(", ")})` };
  return scope.has("nested-draw") && dice.chance(0.15) ? sum(once, once) : once;
}

function returned(callee: DraftScope): Operand {
  const { dice } = callee;
  const x = callee.anyVariable();
  return dice.oneOf(
    [5, () => x],
    [2, () => sum(x, callee.anyVariable())],
    [1, () => sum(product(literal(2), x), literal(1))],
  );
}
