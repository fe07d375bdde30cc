import { entry, LOOP_CLASSES, type LoopClass, type LoopDraft, type Roles } from "./loops.js";
import type { Sketch } from "./programs.js";
import { DraftScope, type Swarm } from "./scope.js";
import { block } from "./statements.js";

const SOLVABLE: readonly LoopClass[] = ["finite-control", "finite-control", "countdown", "one-counter"];
const CLASSES: readonly LoopClass[] = [...SOLVABLE, ...SOLVABLE, "countdown", "chase", "outside", "arbitrary"];

interface Part {
  readonly shape: string;
  readonly text: string;
  readonly prior: string;
}

function started(scope: DraftScope, control: string, loop: LoopDraft, shape: string): Part {
  const { statement, prior } = entry(scope, control, loop);
  return { shape, prior, text: statement === "skip" ? loop.text : `${statement}; ${loop.text}` };
}

function single(scope: DraftScope, roles: Roles, classes = CLASSES): Part {
  const shape = scope.dice.pick(classes);
  return started(scope, roles.control, LOOP_CLASSES[shape](scope, roles), shape);
}

function inner(scope: DraftScope, roles: Roles): string {
  const loop = LOOP_CLASSES[scope.dice.pick(SOLVABLE.slice(0, 3))](scope, roles);
  return `${roles.control} := ${loop.start[0]}; ${loop.text}`;
}

function nested(scope: DraftScope): Part {
  const round = inner(scope, { control: "z", counter: "y" });
  const step = scope.dice.pick(["x -= 1", "{ x := 0 } [2/3] { skip }", "{ x -= 1 } [3/4] { skip }"]);
  return started(scope, "x", { text: `while (x > 0) { ${round}; ${step} }`, start: [1, 2] }, "nested");
}

/** The second loop is steered by what the first has counted, or counts on. */
function sequence(scope: DraftScope): Part {
  const first = single(scope, { control: "x", counter: "y" }, SOLVABLE.slice(0, 3));
  const second = scope.dice.chance(0.5)
    ? LOOP_CLASSES.countdown(scope, { control: "y", counter: "z" }).text
    : inner(scope, { control: "z", counter: "y" });
  return { ...first, shape: "sequence", text: `${first.text}; ${second}` };
}

/** Two variables that look like counters, but are now and then reset, copied or doubled. */
function counters(scope: DraftScope): Part {
  const { dice } = scope;
  const change = ([own, other]: readonly string[]) => {
    const unusual = [`${own} := 0`, `${own} := 0`, `${own} := 2`, `${own} := ${other}`, `${own} := ${own} + ${own}`];
    const rarer = dice.pick([...unusual, `${own} += ${other}`, `${own} := 1 + ${own} + 1`, "skip"]);
    return `{ ${own} += 1 } [${dice.pick(["2/3", "3/4"])}] { ${rarer} }`;
  };
  const [first, second] = [change(["y", "z"]), change(["z", "y"])];
  const round = dice.pick([`${first}; ${second}`, `{ ${first} } [1/3] { ${second} }`]);
  const step = dice.pick([`{ x := 0 } [2/3] { ${round} }`, `${round}; { x -= 1 } [4/5] { skip }`, `x -= 1; ${round}`]);
  return started(
    scope,
    "x",
    { text: `while (x > 0) { ${step} }`, start: [1, 2], unbounded: dice.chance(0.3) },
    "counters",
  );
}

/** A loop inside another construct. */
function enclosed(scope: DraftScope): Part {
  const { dice, swarm } = scope;
  const loop = inner(scope, { control: "x", counter: "y" });
  const call = () => {
    swarm.definitions.push(`fun f := { nat y; nat x; ${loop}; return y }`);
    return "y := bernoulli(1/2); x := f(y)";
  };
  const text = dice.oneOf(
    [1, () => `{ ${loop} } [1/3] { y := 2 }`],
    [1, () => `y := unif(0, 2); if (y > 0) { ${loop} }`],
    [scope.has("loop") && 1, () => `loop(2) { ${loop} }`],
    [scope.has("query-block") && 2, () => `y := bernoulli(1/2); query { ${loop} }`],
    [scope.has("function") && 2, call],
  );
  return { shape: "enclosed", prior: "1", text };
}

/** A program with `while` loops.  */
export function loopProgram(swarm: Swarm): Sketch {
  const { dice } = swarm;
  const several = dice.chance(0.22);
  swarm.unbound(!several && dice.chance(0.25) ? 1 : 0);
  const scope = new DraftScope(swarm, several ? ["x", "y", "z"] : ["x", "y"]);
  const offset = dice.chance(0.15) ? `y := ${dice.between(1, 4)}; ` : "";
  const { shape, text, prior } = dice.oneOf(
    [several && 1, () => nested(scope)],
    [several && 1, () => sequence(scope)],
    [several && 1, () => counters(scope)],
    [!several && 12, () => single(scope, { control: "x", counter: "y" })],
    [!several && 1, () => enclosed(scope)],
  );
  for (const name of scope.names) scope.set(name, { low: 0, high: name === "x" ? 2 : 5, finite: false });

  swarm.infiniteDraws = 0;
  const after = dice.chance(0.3) ? `; ${block(scope, dice.between(1, 2))}` : "";
  return { scope, shape, prior, body: offset + text + after };
}
