/** Distributions with far more states than anyone reads, and values far out in their tails. */

import type { Subject } from "../../cases/subject.js";
import { DraftScope, type Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";
import { questioned } from "./programs.js";

/** Far enough to resolve a tail down to about 2^-100. */
const DEEP_BUDGET = "3000";

interface WideDraw {
  readonly text: string;
  /** A value that about one run in a thousand reaches. */
  readonly far: number;
  readonly isBounded: boolean;
}

function wideDraw(swarm: Swarm, widest: number): WideDraw {
  const { dice } = swarm;
  const uniform = () => {
    const [low, width] = [dice.pick([0, 1, 1, dice.between(2, 50)]), dice.spread(40, widest)];
    const high = dice.chance(0.4) ? 10 ** Math.round(Math.log10(low + width)) : low + width;
    return { text: `unif(${low}, ${Math.max(high, low + 40)})`, far: Math.max(high, low + 40) - 3, isBounded: true };
  };
  const n = dice.spread(40, 200);
  const mean = dice.pick([10, 20, 20, dice.spread(8, 50)]);
  return dice.oneOf(
    [swarm.permits("unif") && 5, uniform],
    [
      swarm.permits("binomial") && 1,
      () => ({ text: `binomial(${n}, 1/2)`, far: Math.round(n / 2 + 1.5 * Math.sqrt(n)), isBounded: true }),
    ],
    [swarm.permits("geometric") && 4, () => ({ text: `geometric(1/${mean})`, far: 7 * mean, isBounded: false })],
    [
      swarm.permits("poisson") && 1,
      () => ({ text: `poisson(${mean})`, far: Math.round(mean + 3 * Math.sqrt(mean)), isBounded: false }),
    ],
    [0.01, uniform],
  );
}

/** One wide draw, and at most one statement that works on it. */
export const widePrograms = family("wide-programs", 4, [], (swarm) => {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"]);
  // No chain holds the widest, but the sampler can judge them.
  const { text, far, isBounded } = wideDraw(swarm, dice.chance(0.1) ? 10 ** 6 : 1500);
  swarm.unbound(0);
  scope.set("x", { low: 0, high: Math.min(far, 300), finite: isBounded });
  const k = dice.spread(2, Math.min(far, 300));
  const use = dice.oneOf(
    [4, () => "skip"],
    [1, () => `y := ${dice.between(0, 1)}`],
    [1, () => `y := ${dice.pick(["x", "x + 1", "2 * x"])}`],
    [swarm.permits("remainder") && 1, () => `y := x % ${dice.between(2, 3)}`],
    [swarm.permits("if") && 1, () => `if (x > ${k}) { y := 1 }`],
    [swarm.permits("choice") && 1, () => `{ x += ${dice.between(1, 3)} } [1/3] { y := 1 }`],
    [swarm.permits("observe") && far < 2000 && 2, () => `observe(x >= ${dice.between(Math.ceil(far / 2), far)})`],
  );
  const subject = questioned({ scope, prior: "1", body: `x := ${text}; ${use}` });
  return isBounded || dice.chance(0.5)
    ? subject
    : { ...subject, settings: { ...subject.settings, budget: DEEP_BUDGET } };
});

/** Two programs that differ, if at all, behind a draw that is too wide for a short chain. */
export function widePair(swarm: Swarm): Subject {
  const { dice } = swarm;
  const { text, far } = wideDraw(swarm, dice.chance(0.4) ? 10 ** 6 : 2000);
  const k = Math.min(Math.ceil(far / 4), 200);
  const endings = dice.pick([
    ["y := 0", "y := 1"],
    ["y := 0", "y := 1"],
    ["skip", "y += 1"],
    ["skip", "x += 1"],
    ["y := 0", "y := 1; y := 0"],
    ["y := 0", `y := 0; if (x < ${k}) { y := 1 }`],
    ["skip", `observe(x >= ${k})`],
  ]);
  const programs = endings.map((ending) => `nat x; nat y; x := ${text}; ${ending}`);
  return subjectOf(swarm, dice.chance(0.5) ? programs : programs.reverse(), { command: "equiv" });
}
