import { condition, truthValue } from "./conditions.js";
import { draw } from "./draws.js";
import { call } from "./functions.js";
import { constant, finiteVariable, modulus, natural, near } from "./numbers.js";
import type { DraftScope } from "./scope.js";
import { difference, literal, magnitude, type Operand, product, sum, term } from "./term.js";

/** `pure` expressions hold no draw and no call, as in queries. */
export interface Shape {
  readonly depth: number;
  readonly pure: boolean;
}

/** An expression whose value is an integer in every state. */
export function expression(scope: DraftScope, shape: Shape): Operand {
  const result = shape.depth <= 0 ? atom(scope, shape) : compound(scope, { ...shape, depth: shape.depth - 1 });
  return magnitude(result) <= Math.min(2 ** 52, 2 * scope.swarm.largest + 20) ? result : scope.anyVariable();
}

function atom(scope: DraftScope, { pure }: Shape): Operand {
  return scope.dice.oneOf(
    [6, () => scope.anyVariable()],
    [1, () => constant(scope.swarm, natural(scope.swarm))],
    [!pure && scope.has("nested-draw") && 3, () => draw(scope)],
    [!pure && scope.has("nested-draw") && scope.has("function") && 2, () => call(scope)],
  );
}

function compound(scope: DraftScope, shape: Shape): Operand {
  const { swarm, dice } = scope;
  const inner = () => expression(scope, { ...shape, depth: dice.between(0, shape.depth) });
  const number = () => constant(swarm, natural(swarm));
  const subtracts = scope.has("subtraction");
  return dice.oneOf(
    [3, () => sum(inner(), number())],
    [3, () => sum(inner(), inner())],
    [2, () => product(constant(swarm, dice.chance(0.8) ? dice.between(2, 3) : natural(swarm)), inner())],
    [subtracts && 4, () => lowered(scope, inner())],
    [subtracts && 2, () => beside(scope, inner(), inner(), difference)],
    [subtracts && 1, () => reflected(scope, inner())],
    [scope.has("product") && !scope.repeated && 2, () => beside(scope, inner(), inner(), product)],
    [scope.has("remainder") && 3, () => residue(scope, inner())],
    [scope.has("floor") && 2, () => floored(scope, inner())],
    [scope.has("division") && 1, () => divided(scope, inner())],
    [scope.has("power") && !scope.repeated && 2, () => power(scope)],
    [scope.has("indicator") && 2, () => term(`[${condition(scope, shape)}]`, 0, 1)],
    [0.3, () => term(truthValue(scope, shape), 0, 1)],
  );
}

function lowered(scope: DraftScope, a: Operand): Operand {
  return difference(a, constant(scope.swarm, near(scope.swarm, a) || 1));
}

function reflected(scope: DraftScope, a: Operand): Operand {
  const top = literal(near(scope.swarm, a) + 1);
  const result = { ...difference(top, a), finite: true };
  return scope.dice.chance(0.5) ? result : { ...result, text: `(-${a.text} + ${top.text})` };
}

/** Joins two operands by an operator that has a closed form only when one of them is finite. */
function beside(scope: DraftScope, a: Operand, b: Operand, join: (a: Operand, b: Operand) => Operand): Operand {
  return a.finite || b.finite || scope.swarm.wild ? join(a, b) : join(a, literal(2));
}

function residue(scope: DraftScope, a: Operand): Operand {
  const source = scope.dice.chance(0.15) && finiteVariable(scope);
  if (source) return term(`(${a.text} % (${source.text} + 1))`, 0, source.high);
  const m = a.finite && scope.dice.chance(0.15) ? natural(scope.swarm) + 1 : modulus(scope.swarm);
  return term(`(${a.text} % ${m})`, 0, Math.min(m - 1, a.low < 0 ? m : a.high));
}

function floored(scope: DraftScope, a: Operand): Operand {
  const [top, bottom] = [scope.dice.pick([1, 1, 1, 2, 3]), modulus(scope.swarm)];
  const text = top === 1 ? `floor(${a.text} / ${bottom})` : `floor(${a.text} * ${top} / ${bottom})`;
  return term(text, Math.floor((a.low * top) / bottom), Math.floor((a.high * top) / bottom), a.finite);
}

/** A division that comes out even. */
function divided(scope: DraftScope, a: Operand): Operand {
  const m = modulus(scope.swarm);
  const x = scope.anyVariable();
  return scope.dice.oneOf(
    [2, () => ({ ...a, text: `(${m} * ${a.text} / ${m})` })],
    [1, () => ({ ...x, text: `(${x.text} / 2 + ${x.text} / 2)` })],
    [
      scope.has("remainder") && scope.has("subtraction") && 3,
      () => term(`((${x.text} - ${x.text} % ${m}) / ${m})`, 0, Math.floor(x.high / m), x.finite),
    ],
  );
}

function power(scope: DraftScope): Operand {
  const x = finiteVariable(scope) ?? literal(scope.dice.between(0, 3));
  const k = scope.dice.pick([0, 2, 2, 2, 3]);
  return scope.dice.oneOf(
    [3, () => term(`(${x.text}^${k})`, x.low ** k, x.high ** k, x.finite)],
    [x.finite && 2, () => term(`(${k}^${x.text})`, 0, Math.max(1, k ** x.high))],
    [x.finite && x.high <= 4 && 1.5, () => term(`(2^${x.text}^2)`, 1, 2 ** (x.high ** 2))],
  );
}
