/** Loops over a control variable `x` and a counter `y`, each with an invariant that is true by construction. */
import Fraction from "fraction.js";
import { unfoldChain } from "../../../oracles/index.js";
import { parseProgram } from "../../../src/language/index.js";
import { transitions } from "./loops.js";
import { commonProbability, moderateProbability, natural } from "./numbers.js";
import { type DraftScope, programText } from "./scope.js";

export interface Proof {
  readonly loop: string;
  readonly invariant: string;
  /** For a loop that may not end: a fixed point of the unfolding that is not the least one. */
  readonly overestimate?: string;
}

const ONE = new Fraction(1);
const text = (value: Fraction) => `(${value.toFraction()})`;
const chance = ({ dice }: DraftScope) => new Fraction(commonProbability(dice));

/** What one round adds to the counter. */
function step(scope: DraftScope): string {
  const { dice, swarm } = scope;
  return dice.oneOf(
    [6, () => "1"],
    [2, () => String(natural(swarm, 30) + 1)],
    [scope.has("bernoulli") && 2, () => `bernoulli(${moderateProbability(swarm)})`],
    [scope.has("unif") && 1, () => "unif(1, 2)"],
    [scope.has("geometric") && 0.5, () => "geometric(3/4)"],
    [scope.has("poisson") && 1, () => "poisson(1/2)"],
  );
}

function repeated(summand: string, count: string): string {
  return /[a-z]/.test(summand) ? `iid(${summand}, ${count})` : summand === "1" ? count : `${summand} * (${count})`;
}

function geometricLoop(scope: DraftScope): Proof {
  const { dice } = scope;
  const guard = dice.pick(["x = 1", "x > 0", "x % 2 = 1", `x >= ${dice.spread(2, 20)}`]);
  const [p, add] = [moderateProbability(scope.swarm), step(scope)];
  const loop = (body: string) => `while (${guard}) { ${body} }`;
  const invariant = (body: string) => `if (${guard}) { ${body}; x := 0 }`;
  const cap = scope.has("observe") && dice.chance(0.6) ? `; observe(y < ${dice.between(2, 9)})` : "";
  return dice.pick([
    {
      loop: loop(`{ x := 0 } [${p}] { y += ${add} }`),
      invariant: invariant(`y += ${repeated(add, `geometric(${p})`)}`),
    },
    {
      loop: loop(`{ x := 0 } [${p}] { skip }; y += ${add}${cap}`),
      invariant: invariant(`y += ${repeated(add, `geometric(${p}) + 1`)}${cap}`),
    },
  ]);
}

/** Each round that goes on may violate or diverge. */
function riskyLoop(scope: DraftScope): Proof {
  const [exit, safe] = [chance(scope), chance(scope)];
  const stop = ONE.sub(ONE.sub(exit).mul(safe));
  const mishap = scope.has("abort") && scope.dice.chance(0.3) ? "abort" : "observe(false)";
  return {
    loop: `while (x = 1) { { x := 0 } [${text(exit)}] { { y += 1 } [${text(safe)}] { ${mishap} } } }`,
    invariant: `if (x = 1) { { y += geometric(${text(stop)}); x := 0 } [${text(exit.div(stop))}] { ${mishap} } }`,
  };
}

function negativeBinomial(scope: DraftScope): Proof {
  const [p, floor, size] = [
    moderateProbability(scope.swarm),
    scope.dice.pick([0, 0, 1, 4]),
    scope.dice.pick([1, 1, 2]),
  ];
  const summand = size === 1 ? `geometric(${p})` : `${size} * geometric(${p})`;
  return {
    loop: `while (x > ${floor}) { { x -= 1 } [${p}] { y += ${size} } }`,
    invariant: `if (x > ${floor}) { y += iid(${summand}, ${floor === 0 ? "x" : `x - ${floor}`}); x := ${floor} }`,
  };
}

function countdown(scope: DraftScope): Proof {
  const { dice } = scope;
  const [add, risk, m] = [step(scope), commonProbability(dice), dice.between(2, 4)];
  const loop = (extra: string) => `while (x > 0) { x -= 1; y += ${add}${extra} }`;
  const invariant = (extra: string) => `${extra}y += ${repeated(add, "x")}; x := 0`;
  const risky = {
    loop: loop(`; { observe(false) } [${risk}] { skip }`),
    invariant: invariant(`observe(binomial(x, ${risk}) = 0); `),
  };
  return dice.oneOf<Proof>(
    [3, () => ({ loop: loop(""), invariant: invariant("") })],
    [scope.has("observe") && 2, () => risky],
    [1, () => ({ loop: `while (x >= ${m}) { x -= ${m} }`, invariant: `x := x % ${m}` })],
    [
      1,
      () => ({ loop: `while (x < ${m}) { x += 1; y += 1 }`, invariant: `if (x < ${m}) { y += ${m} - x; x := ${m} }` }),
    ],
  );
}

/** The chain solves a finite automaton state by state. */
function automaton(scope: DraftScope): Proof {
  const { dice, swarm } = scope;
  const top = dice.between(1, 4);
  const act = () => (scope.has("observe") && dice.chance(0.5) ? "{ observe(false) } [1/4] { skip }" : "skip");
  const symbolic = swarm.symbolic;
  swarm.symbolic = false;
  const steps = transitions(scope, "x", top + 1, 2, act);
  swarm.symbolic = symbolic;
  const loop = `while (x >= 1 & x <= ${top}) { ${steps} }`;
  const { program } = parseProgram(programText(scope, loop));
  const results = Array.from({ length: top }, (_, index) =>
    unfoldChain(program, { state: [BigInt(index + 1), 0n], budget: 10_000 }),
  );
  const table = (endless: string) =>
    results
      .map(({ finals, violation, divergence }, index) => {
        const ends = finals.map(({ state, mass }): WeightedEnding => [mass, `x := ${state[0]}`]);
        return `if (x = ${index + 1}) { ${oneEnding([...ends, [violation, "observe(false)"], [divergence, endless]])} }`;
      })
      .join(" else ");
  const diverges = results.some(({ divergence }) => divergence.gt(0));
  return { loop, invariant: table("abort"), overestimate: diverges ? table("x := 0") : undefined };
}

type WeightedEnding = readonly [mass: Fraction, statement: string];

function oneEnding(endings: readonly WeightedEnding[]): string {
  const [[mass, statement], ...rest] = endings.filter(([weight]) => weight.gt(0));
  if (rest.length === 0) return statement;
  const total = rest.reduce((sum, [weight]) => sum.add(weight), mass);
  return `{ ${statement} } [${text(mass.div(total))}] { ${oneEnding(rest)} }`;
}

function walk(scope: DraftScope): Proof {
  const down = scope.dice.chance(0.5) ? chance(scope) : new Fraction(scope.dice.pick(["1/2", "1/2", "1/3", "2/5"]));
  const up = ONE.sub(down);
  const loop = (extra: string) => `while (x > 0) { { x -= 1 } [${text(down)}] { x += 1 }${extra} }`;
  if (down.lt(up)) {
    const invariant = `if (binomial(x, ${text(ONE.sub(down.div(up)))}) > 0) { abort }; x := 0`;
    return { loop: loop(""), invariant, overestimate: "x := 0" };
  }
  if (!scope.has("irrational-series")) return { loop: loop(""), invariant: "x := 0" };
  const passage = `(1 - sqrt(1 - ${text(down.mul(up).mul(4))} * s^2)) / (${text(up.mul(2))} * s)`;
  return { loop: loop("; y += 1"), invariant: `y += iid(${passage}, x); x := 0` };
}

/** Loops that are stuck in some states, which may lie far from 0. */
function endless(scope: DraftScope): Proof {
  const { dice } = scope;
  const k = dice.chance(0.5) ? dice.between(1, 3) : dice.spread(4, 60);
  const stuck = (guard: string, body: string): Proof => ({
    loop: `while (${guard}) { ${body} }`,
    invariant: `if (${guard}) { abort }`,
    overestimate: `if (${guard}) { x := 0 }`,
  });
  return dice.pick([
    stuck(`x = ${k}`, "skip"),
    stuck(`x >= ${k}`, dice.pick(["skip", "x += 1", `x := ${k}`])),
    stuck("x % 2 = 1", "{ x += 2 } [1/2] { skip }"),
    {
      loop: `while (x > 0) { if (x != ${k}) { x -= 1 } }`,
      invariant: `if (x >= ${k}) { abort }; x := 0`,
      overestimate: "x := 0",
    },
  ]);
}

export function proof(scope: DraftScope): Proof {
  return scope.dice.oneOf(
    [4, () => geometricLoop(scope)],
    [2, () => riskyLoop(scope)],
    [2, () => negativeBinomial(scope)],
    [3, () => countdown(scope)],
    [4, () => automaton(scope)],
    [4, () => walk(scope)],
    [3, () => endless(scope)],
  );
}
