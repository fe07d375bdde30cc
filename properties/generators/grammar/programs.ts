import { prior } from "./priors.js";
import { type DraftScope, newScope, type Swarm } from "./scope.js";
import { assignment, block, initialization, nest } from "./statements.js";

export interface Sketch {
  readonly scope: DraftScope;
  readonly body: string;
  readonly prior: string;
  /** The class of its loops. */
  readonly shape?: string;
}

/** Constructs of all kinds inside each other. */
function tangle(scope: DraftScope, depth: number): string {
  const kinds = ["choice", "if", "loop", "observe", "abort", "query-block"] as const;
  scope.swarm.enable(kinds.filter((kind) => scope.dice.chance(kind === "query-block" ? 0.1 : 0.7)));
  return `${nest(scope, depth)}; ${block(scope, scope.dice.between(0, 1))}`;
}

/** A loop-free program that first makes some variables random, and then works on them. */
export function loopFreeProgram(swarm: Swarm): Sketch {
  const { dice } = swarm;
  const scope = newScope(
    swarm,
    dice.oneOf([20, () => dice.pick([1, 2, 2, 2, 3, 3, 4])], [1, () => dice.between(5, 10)]),
  );
  const start = swarm.has("prior") && dice.chance(0.6) ? prior(scope) : "1";
  const random = scope.names.slice(0, dice.between(start === "1" ? 1 : 0, start === "1" ? 2 : 1));
  const opening = random.map((name) => initialization(scope, name));
  const rest = dice.oneOf(
    [7, () => block(scope, dice.between(1, 4))],
    [6, () => block(scope, dice.between(4, 8))],
    [5, () => tangle(scope, dice.between(2, 3))],
    [0.7, () => block(scope, dice.between(9, 24))],
    [2, () => tangle(scope, dice.spread(4, 9))],
    [scope.names.length > 4 && 20, () => scope.names.map((name) => assignment(scope, name)).join("; ")],
  );
  return { scope, prior: start, body: [...opening, rest].join("; ") };
}

/** A loop-free program that is valid from every state within its ranges. */
export function openProgram(swarm: Swarm): Sketch {
  const { dice } = swarm;
  if (dice.chance(0.2)) swarm.enable(["range"]);
  const scope = newScope(swarm, dice.pick([1, 1, 2, 2, 2, 3]), true);
  swarm.unbound(dice.chance(0.3) ? 1 : 0);
  const body = dice.chance(0.1) ? nest(scope, dice.between(2, 4)) : block(scope, dice.spread(1, 5));
  return { scope, prior: "1", body };
}
