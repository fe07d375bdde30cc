import { driftingLoop } from "../grammar/drifts.js";
import { LOOP_CLASSES } from "../grammar/loops.js";
import { narrowCondition, reached } from "../grammar/reached.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** Loops of every class beside a guess at their invariant. What matters is what `check` says of termination. */
export const checkedLoops = family("checked-loops", 3, ["check", "while"], (swarm) => {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"], true);
  const { "finite-control": finite, countdown, "one-counter": walk, outside } = LOOP_CLASSES;
  const loop = dice.pick([finite, finite, countdown, countdown, walk, walk, outside])(scope, {
    control: "x",
    counter: "y",
  });
  const guess = dice.pick(["x := 0", "skip", "if (x > 0) { abort }"]);
  return subjectOf(swarm, [programText(scope, loop.text), programText(scope, guess)], { command: "check" });
});

/** The same for steps of any form. */
export const driftingLoops = family("drifting-loops", 5, ["check", "while", "subtraction"], (swarm) => {
  const loop = driftingLoop(swarm);
  const scope = new DraftScope(swarm, /\bz\b/.test(loop) ? ["x", "y", "z"] : ["x", "y"], true);
  if (swarm.has("range") && !/y (\+=|:= y \+)/.test(loop)) scope.ranges.set("y", { lower: 0, upper: 3 });
  return subjectOf(swarm, [programText(scope, loop), programText(scope, "x := 0")], { command: "check" });
});

function tightRound(swarm: Swarm): string {
  const { dice } = swarm;
  const guarded = (isMet: number, use: (condition: string) => string) => {
    const found = reached(swarm, { readsStart: dice.chance(0.4) });
    return `${found.statements}; ${use(narrowCondition(swarm, found, dice.chance(isMet)))}`;
  };
  const walk = () => {
    const { statements, mean } = reached(swarm, { isPlain: true });
    const scale = dice.pick([1, 2, 4, 10]);
    const fall = Math.max(0, Math.ceil(scale * mean - 0.01) - (dice.chance(0.8) ? 1 : 0));
    return `${statements}; x := x + ${scale} * z - ${fall}`;
  };
  return dice.oneOf(
    [swarm.permits("abort") && 3, () => guarded(0.85, (condition) => `if (${condition}) { abort }; x -= 1`)],
    [2, () => guarded(0.2, (condition) => `if (${condition}) { x ${dice.pick([":= 0", "-= 1"])} }`)],
    [2, walk],
  );
}

/** Loops that only just end, or only just fail to: by one extreme value, or by a slight drift. */
export const tightLoops = family("tight-loops", 5, ["check", "while", "subtraction", "comparison"], (swarm) => {
  const loop = `while (x > 0) { ${tightRound(swarm)} }`;
  const scope = new DraftScope(swarm, ["x", "y", "z"], true);
  if (swarm.has("range") && !/y [-+:]=/.test(loop))
    scope.ranges.set("y", { lower: swarm.dice.between(0, 1), upper: 3 });
  return subjectOf(swarm, [programText(scope, loop), programText(scope, "x := 0")], { command: "check" });
});
