/** Loops of each class that can be solved outright, and of the classes just outside. */
import { COMPARISONS } from "./conditions.js";
import { moderateProbability, modulus, natural } from "./numbers.js";
import type { DraftScope } from "./scope.js";
import { infiniteSeries } from "./series.js";
import { block } from "./statements.js";

/** The variable that steers a loop, and the one in which it counts. */
export interface Roles {
  readonly control: string;
  readonly counter: string;
}

export interface LoopDraft {
  readonly text: string;
  /** Values of the control variable from which the loop is worth running. */
  readonly start: readonly [low: number, high: number];
  /** Whether it is also worth running from a prior of infinite support. */
  readonly unbounded?: boolean;
}

const chance = (scope: DraftScope) => moderateProbability(scope.swarm);

function increment(scope: DraftScope, counter: string): string {
  const { dice, swarm } = scope;
  const infinite = (text: string) => {
    swarm.infiniteDraws--;
    return text;
  };
  const amount = dice.oneOf(
    [8, () => "1"],
    [2, () => String(natural(swarm, 40) + 1)],
    [scope.has("bernoulli") && 1, () => `bernoulli(${chance(scope)})`],
    [scope.has("unif") && 1, () => "unif(0, 2)"],
    [swarm.infiniteDraws > 0 && scope.has("geometric") && 4, () => infinite("geometric(3/4)")],
    [swarm.infiniteDraws > 0 && scope.has("poisson") && 4, () => infinite("poisson(1/2)")],
  );
  return `${counter} += ${amount}`;
}

function counterTest(scope: DraftScope, counter: string): string {
  const { dice, swarm } = scope;
  const m = modulus(swarm);
  return dice.oneOf(
    [2, () => `${counter} ${dice.pick(["<", "<=", "!="])} ${dice.between(2, 7)}`],
    [scope.has("remainder") && 3, () => `${counter} % ${m} != ${m - 1}`],
  );
}

/** What a round does beside steering: it counts, and may violate or diverge. `plain` does not read the counter. */
function effect(scope: DraftScope, counter: string, plain = false): string {
  const { dice } = scope;
  const add = () => increment(scope, counter);
  return dice.oneOf(
    [6, add],
    [1, () => "skip"],
    [2, () => `{ ${add()} } [${chance(scope)}] { skip }`],
    [scope.has("observe") && 2, () => `{ observe(false) } [1/${dice.between(3, 9)}] { ${add()} }`],
    [scope.has("observe") && !plain && 2, () => `${add()}; observe(${counterTest(scope, counter)})`],
    [scope.has("abort") && 1.5, () => `{ abort } [1/${dice.between(3, 9)}] { ${add()} }`],
    [!plain && 2.5, () => `if (${counterTest(scope, counter)}) { ${add()} }`],
  );
}

function inAnyOrder(scope: DraftScope, first: string, second: string): string {
  return scope.dice.chance(0.5) ? `${first}; ${second}` : `${second}; ${first}`;
}

/** A random automaton over the values 0 to `top`. It may have states that never leave. */
export function transitions(scope: DraftScope, c: string, top: number, depth: number, act: () => string): string {
  const { dice } = scope;
  const next = () => transitions(scope, c, top, depth - 1, act);
  const test = () => `${c} ${dice.pick(COMPARISONS)} ${dice.between(1, top)}`;
  return dice.oneOf(
    [depth > 0 && 12, () => `{ ${next()} } [${chance(scope)}] { ${next()} }`],
    [depth > 0 && top > 1 && 5, () => `if (${test()}) { ${next()} } else { ${next()} }`],
    [depth > 0 && 4, () => inAnyOrder(scope, act(), next())],
    [2, () => `${c} := 0`],
    [2, () => `${c} := ${dice.between(0, top)}`],
    [1, () => `${c} -= 1`],
    [scope.has("remainder") && 1, () => `${c} := (${c} + ${dice.between(1, top)}) % ${top + 1}`],
    [scope.has("unif") && 1, () => `${c} := unif(0, ${top})`],
    [1, act],
  );
}

function automaton(scope: DraftScope, { control: c, counter }: Roles): LoopDraft {
  const { dice } = scope;
  const top = dice.pick([1, 1, 2, 2, 3, 4, 6]);
  const guard = dice.pick([`${c} > 0`, `${c} != 0`, top === 1 ? `${c} = 1` : `${c} >= 1 & ${c} < ${top}`]);
  const act = () => effect(scope, counter);
  const steps = transitions(scope, c, top, dice.between(1, 2), act);
  const leaving = `{ ${c} := 0 } [${chance(scope)}] { ${steps} }`;
  if (dice.chance(0.2))
    return { text: `while (${guard}) { if (${c} != ${top}) { ${act()}; ${leaving} } }`, start: [1, top] };
  const body = dice.chance(0.7) ? leaving : steps;
  return { text: `while (${guard}) { ${dice.chance(0.85) ? inAnyOrder(scope, act(), body) : body} }`, start: [1, top] };
}

/** The control is finite only from the actual input. */
function ruin(scope: DraftScope, { control: c, counter }: Roles): LoopDraft {
  const { dice } = scope;
  const top = dice.chance(0.9) ? dice.between(2, 6) : dice.between(7, 20);
  const step = `{ ${c} += ${dice.pick([1, 1, 2])} } [${chance(scope)}] { ${c} -= ${dice.pick([1, 1, 2])} }`;
  const act = top <= 6 ? effect(scope, counter, true) : "skip";
  return { text: `while (0 < ${c} & ${c} < ${top}) { ${step}; ${act} }`, start: [1, top - 1] };
}

/** The guard reads a threshold or a residue of a counter, or draws. */
function race(scope: DraftScope, { control: c, counter }: Roles): LoopDraft {
  const { dice } = scope;
  const m = modulus(scope.swarm);
  const guard = dice.oneOf(
    [3, () => `${c} < ${dice.spread(1, 12)}`],
    [scope.has("remainder") && 3, () => `${c} % ${m} != ${m - 1}`],
    [scope.has("nested-draw") && 2, () => `bernoulli(${chance(scope)}) = 1`],
    [scope.has("connective") && 2, () => `${c} < ${dice.between(1, 4)} & ${counter} < ${dice.between(1, 4)}`],
  );
  const body = `{ ${increment(scope, c)} } [${chance(scope)}] { ${effect(scope, counter)} }`;
  return { text: `while (${guard}) { ${body} }`, start: [0, 1], unbounded: dice.chance(0.3) };
}

function countdown(scope: DraftScope, { control: c, counter }: Roles): LoopDraft {
  const { dice } = scope;
  const floor = dice.pick([0, 0, 0, 1, 3]);
  const fall = () => `${c} -= ${dice.pick([1, 1, 1, 1, 2, 3])}`;
  const act = () => effect(scope, counter, dice.chance(0.7));
  const body = dice.oneOf(
    [4, () => inAnyOrder(scope, fall(), act())],
    [4, () => `{ ${fall()} } [${chance(scope)}] { ${act()} }`],
    [2, () => `{ ${fall()}; ${act()} } [${chance(scope)}] { ${fall()} }`],
    [scope.has("remainder") && 1, () => `if (${c} % 2 = 0) { ${act()} }; ${fall()}`],
    [
      scope.has("remainder") && 1,
      () =>
        `if (${counter} = 1) { { ${fall()} } [1/2] { skip } } else { ${c} -= 1 }; ${counter} := (${dice.pick(["0", counter])} + bernoulli(1/3)) % ${dice.between(2, 3)}`,
    ],
    [1.5, () => `if (${c} != ${floor + dice.between(2, 5)}) { ${fall()} }`],
  );
  return { text: `while (${c} > ${floor}) { ${body} }`, start: [floor + 1, floor + 5], unbounded: true };
}

function walkWith(scope: DraftScope, { control: c, counter }: Roles, fall: string, rise: string): LoopDraft {
  const { dice } = scope;
  // An exponential under a root is slow to expand.
  scope.swarm.infiniteDraws = 0;
  const act = () => (dice.chance(0.5) ? "skip" : effect(scope, counter, true));
  const p = dice.chance(0.5) ? dice.pick(["2/3", "3/4", "4/5"]) : chance(scope);
  const step = `{ ${c} -= ${fall} } [${p}] { ${c} += ${rise}; ${act()} }`;
  const aside = () => dice.oneOf([3, act], [1, () => `${c} := ${dice.between(0, 2)}`]);
  const body = dice.chance(0.3) ? `{ ${step} } [3/4] { ${aside()} }` : `${step}; ${act()}`;
  return { text: `while (${c} > 0) { ${body} }`, start: [1, 3], unbounded: dice.chance(0.3) };
}

function walk(scope: DraftScope, roles: Roles): LoopDraft {
  return walkWith(scope, roles, "1", scope.has("geometric") && scope.dice.chance(0.3) ? "geometric(2/3)" : "1");
}

/** One counter runs after another. Only their gap steers. */
function chase(scope: DraftScope, { control: c, counter: t }: Roles): LoopDraft {
  const { dice } = scope;
  const guard = dice.pick([`${t} < ${c}`, `${t} <= ${c}`, `${c} > ${t}`, `${c} >= ${t} & bernoulli(2/3) = 1`]);
  const closer = dice.pick([`${t} += 1`, `${t} += 1`, `${t} += 2`, `${t} += bernoulli(4/5)`]);
  const body = dice.pick([
    `{ ${closer} } [${dice.pick(["3/4", "4/5"])}] { ${c} += 1 }`,
    `${closer}; ${c} += bernoulli(1/4)`,
    `${scope.swarm.permits("loop") ? "loop(2) " : ""}{ { ${t} += 2 } [4/5] { ${c} += 1 } }`,
    `{ ${closer} } [${chance(scope)}] { skip }`,
  ]);
  const meddling = dice.pick([
    `if (${t} = 1) { ${t} += 1 }`,
    `if (${c} = 2) { ${t} += 1 }`,
    `${t} += ${t}`,
    `${c} -= 1`,
  ]);
  const round = dice.chance(0.3) ? inAnyOrder(scope, body, `{ ${meddling} } [1/2] { skip }`) : body;
  return { text: `while (${guard}) { ${round} }`, start: [1, 3], unbounded: dice.chance(0.4) };
}

/** Each round leaves with a fair chance, so that unrolling converges. */
function leaky(scope: DraftScope, c: string, round: string): LoopDraft {
  const p = scope.dice.pick(["1/2", "2/3", "3/4"]);
  return { text: `while (${c} > 0) { { ${c} := 0 } [${p}] { ${round} } }`, start: [1, 3] };
}

/** The counter does more than count, or the steps of a walk give no quadratic equation. */
function outside(scope: DraftScope, roles: Roles): LoopDraft {
  const { control: c, counter: t } = roles;
  const { dice } = scope;
  return dice.oneOf(
    [2, () => leaky(scope, c, `${t} := 2 * ${t} + 1`)],
    [2, () => leaky(scope, c, `${c} += 1; ${t} += ${c}`)],
    [2, () => leaky(scope, c, `{ ${t} += 2 } [${chance(scope)}] { ${t} -= 1 }`)],
    [1, () => leaky(scope, c, `{ ${c} += 1 } [1/2] { ${t} += 1 }; if (${t} > ${c}) { ${c} -= 1 }`)],
    [1, () => ({ text: `while (${c} > 0) { { ${c} -= 1 } [9/10] { ${c} += 2 } }`, start: [1, 2] })],
    [1, () => ({ text: `while (${c} > 0) { { ${c} -= 2 } [4/5] { ${c} += 1; ${t} += 1 } }`, start: [1, 3] })],
    [1, () => ({ text: `while (${c} > 0) { ${t} += ${c}; ${c} -= 1 }`, start: [1, 4], unbounded: true })],
    [
      1,
      () => ({ text: `while (${c} > 0) { ${c} := binomial(${c}, 1/3); ${t} += 1 }`, start: [1, 4], unbounded: true }),
    ],
  );
}

/** Any statements as the body. */
function arbitrary(scope: DraftScope, { control }: Roles): LoopDraft {
  scope.repeated = true;

  for (const name of scope.names) scope.set(name, { low: 0, high: 3, finite: true });
  const loop = leaky(scope, control, block(scope, scope.dice.between(1, 3)));
  scope.repeated = false;
  return loop;
}

function finiteControl(scope: DraftScope, roles: Roles): LoopDraft {
  return scope.dice.pick([automaton, automaton, ruin, race])(scope, roles);
}

export const LOOP_CLASSES = {
  "finite-control": finiteControl,
  countdown,
  "one-counter": walk,
  chase,
  outside,
  arbitrary,
} as const;

export type LoopClass = keyof typeof LOOP_CLASSES;

/** Statements, or else a factor of the prior, that put the control variable where the loop has work to do. */
export function entry(scope: DraftScope, control: string, loop: LoopDraft): { statement: string; prior: string } {
  const { dice, swarm } = scope;
  const [low, high] = loop.start;
  const assign = (value: string) => ({ statement: `${control} := ${value}`, prior: "1" });
  const given = (series: string) => ({ statement: "skip", prior: series });
  const unbounded = loop.unbounded === true;
  return dice.oneOf(
    [3, () => assign(String(dice.between(low, high)))],
    [swarm.permits("unif") && 1, () => assign(`unif(0, ${high})`)],
    [swarm.permits("prior") && 1, () => given(`${control}^${dice.between(low, high)}`)],
    [unbounded && swarm.permits("geometric") && 4, () => assign(`geometric(${dice.pick(["1/2", "2/3"])}) + ${low}`)],
    [unbounded && scope.has("poisson") && 3, () => assign("poisson(2)")],
    [unbounded && swarm.permits("infinite-prior") && 4, () => given(infiniteSeries(swarm, control).text)],
  );
}
