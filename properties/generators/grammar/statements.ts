import { condition, truthValue } from "./conditions.js";
import { draw } from "./draws.js";
import { expression } from "./expressions.js";
import { call } from "./functions.js";
import { constant, constantProbability, natural, probability } from "./numbers.js";
import type { DeclaredRange, DraftScope } from "./scope.js";
import { difference, literal, type Operand, stored, sum, term } from "./term.js";

/** About `size` statements without a `while`, nested ones included. */
export function block(scope: DraftScope, size: number): string {
  const parts: string[] = [];
  for (let rest = size; rest > 0; ) {
    const share = scope.dice.chance(0.5) ? 1 : scope.dice.between(1, rest);
    parts.push(share === 1 ? simple(scope) : compound(scope, share - 1, (inner) => block(scope, inner)));
    rest -= share;
  }
  return parts.join("; ") || "skip";
}

/** One statement inside `depth` others. */
export function nest(scope: DraftScope, depth: number): string {
  const { dice } = scope;
  if (depth === 0) return scope.has("observe") && dice.chance(0.2) ? `observe(${guard(scope)})` : simple(scope);
  let placed = false;
  return compound(scope, 1, (size) => {
    if (size === 0 || placed) return block(scope, dice.chance(0.6) ? 1 : 0);
    placed = true;
    return nest(scope, depth - 1);
  });
}

function guard(scope: DraftScope): string {
  return condition(scope, { depth: scope.dice.pick([0, 1, 1, 2]), pure: false });
}

function simple(scope: DraftScope): string {
  const { dice } = scope;
  return dice.oneOf(
    [10, () => assignment(scope)],
    [scope.has("observe") && 3, () => `observe(${guard(scope)})`],
    [scope.has("abort") && scope.has("if") && 0.7, () => `if (${guard(scope)}) { abort }`],
    [scope.has("abort") && scope.has("choice") && 0.5, () => `{ abort } [${probability(scope)}] { skip }`],
    [scope.has("abort") && 0.1, () => "abort"],
    [scope.has("division") && scope.has("if") && !scope.open && 0.4, () => halving(scope)],
    [0.2, () => "skip"],
  );
}

function compound(scope: DraftScope, size: number, inner: (size: number) => string): string {
  const { dice } = scope;
  const two = (spell: (left: string, right: string) => string) => {
    const left = dice.chance(size === 1 ? 0.65 : 0.9) ? dice.between(1, size) : 0;
    return spell(
      ...scope.branches(
        () => inner(left),
        () => inner(size - left),
      ),
    );
  };
  const choice = (p: string) => two((left, right) => `{ ${left} } [${p}] { ${right} }`);
  const branch = (test: string) => two((left, right) => `if (${test}) { ${left} } else { ${right} }`);
  return dice.oneOf(
    [0.01, () => inner(size)],
    [scope.has("choice") && 4, () => choice(probability(scope))],
    [scope.has("if") && 5, () => branch(guard(scope))],
    [scope.has("loop") && (scope.repeated ? 1 : 3), () => repetition(scope, size, inner)],
    [scope.has("query-block") && 2, () => nestedInference(scope, inner(size))],
  );
}

function nestedInference(scope: DraftScope, body: string): string {
  const observes = scope.swarm.permits("observe") && scope.dice.chance(0.6);
  return `query { ${body}${observes ? `; observe(${guard(scope)})` : ""} }`;
}

function repetition(scope: DraftScope, size: number, inner: (size: number) => string): string {
  const { dice, swarm, repeated } = scope;
  const free = scope.names.filter((name) => !scope.ranges.has(name));
  if (!repeated && free.length > 0 && dice.chance(0.1)) return longRepetition(scope, dice.pick(free));
  const count = dice.pick(repeated || size > 3 ? [1, 2, 2] : [0, 1, 2, 2, 2, 3, 3, 4, 5]);
  const before = scope.names.map((name) => scope.read(name));
  scope.repeated = true;
  swarm.infiniteDraws--;
  const body = inner(size);
  scope.repeated = repeated;
  for (const { text, high } of before) {
    const after = scope.read(text);
    if (after.high > high && !scope.ranges.has(text)) scope.set(text, { ...after, high: after.high * count });
  }
  return `loop(${constant(swarm, count).text}) { ${body} }`;
}

/** Many rounds of a body that adds little. */
function longRepetition(scope: DraftScope, x: string): string {
  const { dice } = scope;
  const count = dice.spread(5, 20);
  const random = scope.has("choice") && dice.chance(0.6);
  scope.set(x, sum(scope.read(x), term("", random ? 0 : count, count)));
  return `loop(${count}) { ${random ? `{ ${x} += 1 } [1/2] { skip }` : `${x} += 1`} }`;
}

/** Valid only because of its guard. */
function halving(scope: DraftScope): string {
  const x = scope.anyVariable();
  scope.set(x.text, { ...x, low: 0 });
  return `if (${x.text} % 2 = 0) { ${x.text} := ${x.text} / 2 }`;
}

export function assignment(scope: DraftScope, target = scope.dice.pick(scope.names)): string {
  const { dice, swarm } = scope;
  const old = scope.read(target);
  const step = () => (dice.chance(0.5) ? literal(1) : constant(swarm, natural(swarm)));
  const value = dice.oneOf(
    [old.low === old.high ? 8 : 2, () => draw(scope)],
    [1, () => constant(swarm, natural(swarm))],
    [2, () => sum(old, step())],
    [swarm.permits("nested-draw") && 2, () => sum(old, draw(scope))],
    [scope.has("subtraction") && old.high > 0 && 2, () => difference(old, step())],
    [6, () => expression(scope, { depth: dice.pick([0, 1, 1, 1, 2, 2, 3]), pure: false })],
    [scope.has("function") && 5, () => call(scope)],
  );
  return store(scope, target, value);
}

/** Makes a variable random. */
export function initialization(scope: DraftScope, target: string): string {
  return store(scope, target, draw(scope));
}

function store(scope: DraftScope, target: string, value: Operand): string {
  const range = scope.ranges.get(target);
  const fitted = range ? within(scope, range, value) : value;
  scope.set(target, stored(fitted));
  return `${target} := ${fitted.text}`;
}

function within(scope: DraftScope, { lower, upper }: DeclaredRange, value: Operand): Operand {
  const { dice, swarm } = scope;
  if (upper === undefined) return sum(scope.anyVariable(), literal(lower));
  const residue = `${value.text} % ${upper - lower + 1}`;
  const text = dice.oneOf(
    [1, () => String(dice.between(lower, upper))],
    [swarm.permits("remainder") && 2, () => (lower === 0 ? residue : `${lower} + ${residue}`)],
    [swarm.permits("unif") && 1, () => `unif(${lower}, ${upper})`],
    [lower === 0 && swarm.permits("bernoulli") && 2, () => `bernoulli(${constantProbability(swarm)})`],
    [lower === 0 && upper === 1 && 2, () => truthValue(scope, { depth: 1, pure: false })],
  );
  return term(text, lower, upper);
}
