import { expression, type Shape } from "./expressions.js";
import { constant, finiteVariable, modulus, near, probability } from "./numbers.js";
import type { DraftScope } from "./scope.js";
import type { Operand } from "./term.js";

export const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="] as const;

/** A guard. Any number can be one: it holds when it is not 0. */
export function condition(scope: DraftScope, shape: Shape): string {
  const plain = !scope.swarm.permits("comparison") || scope.dice.chance(0.04);
  return plain ? expression(scope, { ...shape, depth: 0 }).text : truthValue(scope, shape);
}

/** An expression whose value is 0 or 1, and which `Pr` reads as a condition. */
export function truthValue(scope: DraftScope, shape: Shape): string {
  const { dice, swarm } = scope;
  const inner = () => condition(scope, { ...shape, depth: shape.depth - 1 });
  const connects = scope.has("connective") && shape.depth > 0;
  const draws = !shape.pure && scope.has("nested-draw") && scope.has("bernoulli");
  return dice.oneOf(
    [10, () => threshold(scope, scope.anyVariable())],
    [3, () => threshold(scope, expression(scope, { ...shape, depth: dice.between(0, 1) }))],
    [scope.has("remainder") && 6, () => residue(scope)],
    [scope.has("variable-comparison") && 4, () => comparison(scope)],
    [scope.has("division") && 0.7, () => fractional(scope)],
    [draws && 1, () => `(bernoulli(${probability(scope)}) = ${dice.between(0, 1)})`],
    [connects && 4, () => `(${inner()} & ${inner()})`],
    [connects && 4, () => `(${inner()} || ${inner()})`],
    [connects && 3, () => `(not ${inner()})`],
    [connects && !scope.open && swarm.has("remainder") && 0.4, () => shortCircuit(scope)],
    [0.4, () => dice.pick(["true", "false"])],
  );
}

function threshold(scope: DraftScope, subject: Operand): string {
  const { dice, swarm } = scope;
  const value = near(swarm, subject);
  const reversed = dice.chance(0.12);
  // At the lowest value, `<` and `>=` would be constant.
  const splitting = value <= subject.low && dice.chance(0.9) ? ["=", "!=", reversed ? "<" : ">"] : COMPARISONS;
  const sides = [subject.text, constant(swarm, value).text];
  return `(${(reversed ? sides.reverse() : sides).join(` ${dice.pick<string>(splitting)} `)})`;
}

function residue(scope: DraftScope): string {
  const { dice } = scope;
  const m = modulus(scope.swarm);
  const subject = dice.chance(0.8) ? scope.anyVariable() : expression(scope, { depth: 1, pure: true });
  const operator = dice.chance(0.6) ? "=" : dice.pick(COMPARISONS);
  return `(${subject.text} % ${m} ${operator} ${dice.between(0, m - 1)})`;
}

function comparison(scope: DraftScope): string {
  const { dice, swarm } = scope;
  const a = scope.anyVariable();
  const b = scope.variable(({ text, finite }) => text !== a.text && (a.finite || finite || swarm.wild));
  if (!b) return threshold(scope, a);
  return `(${a.text} ${dice.pick(COMPARISONS)} ${b.text}${dice.chance(0.25) ? " + 1" : ""})`;
}

function fractional(scope: DraftScope): string {
  const x = scope.anyVariable();
  const [operator, value] = [scope.dice.pick(COMPARISONS), near(scope.swarm, x)];
  return scope.dice.pick([`(${x.text} ${operator} ${value}.5)`, `(${x.text} / 3 ${operator} ${value} / 3)`]);
}

/** Valid only because the right operand is not evaluated at 0. */
function shortCircuit(scope: DraftScope): string {
  const x = finiteVariable(scope)?.text ?? "1";
  return scope.dice.pick([`(${x} > 0 & 6 % ${x} = 0)`, `(${x} = 0 || 4 % ${x} = 1)`]);
}
