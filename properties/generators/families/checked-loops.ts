import { driftingLoop } from "../grammar/drifts.js";
import { LOOP_CLASSES } from "../grammar/loops.js";
import { DraftScope, programText } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** Loops of every class beside a guess at their invariant. What matters is what `check` says of termination. */
export const checkedLoops = family("checked-loops", 2, ["check", "while"], (swarm) => {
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
