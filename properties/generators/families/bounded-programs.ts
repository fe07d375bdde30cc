import { COMPARISONS } from "../grammar/conditions.js";
import { boundedQuantity } from "../grammar/queries.js";
import { DraftScope } from "../grammar/scope.js";
import { block } from "../grammar/statements.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

/** Programs without a closed form. Their tails fall fast, so that the chain sees further than an engine needs to. */
export const boundedPrograms = family("bounded-programs", 1.5, ["geometric"], (swarm) => {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"]);
  const tail = () =>
    swarm.has("poisson") && dice.chance(0.5) ? "poisson(1/2)" : `geometric(${dice.pick(["3/4", "4/5", "9/10"])})`;
  const test = () => `x ${dice.pick(COMPARISONS)} ${dice.pick(["y", "y", "y + 1", "2 * y"])}`;
  const core = dice.oneOf(
    [3, () => `observe(${test()})`],
    [2, () => `if (${test()}) { x += 1 } else { ${dice.pick(["y := 0", "abort", "observe(y = 0)"])} }`],
    [2, () => `x := ${dice.pick(["x * y", "x - y", "x^2", "x % (y + 1)", "unif(0, y)", "bernoulli(1/(x + 1))"])}`],
    [1, () => `observe(x * y ${dice.pick(["<", "!="])} ${dice.between(1, 6)})`],
    [swarm.has("query-block") && 1, () => `query { x += bernoulli(1/2); observe(${test()}) }`],
    [swarm.has("while") && 2, () => `while (x > 0) { { x := 0 } [3/4] { y := 2 * y + 1 } }`],
  );
  for (const name of scope.names) scope.set(name, { low: 0, high: 3, finite: false });
  swarm.unbound(0);
  const body = `x := ${tail()}; y := ${tail()}; ${core}; ${block(scope, dice.pick([0, 0, 1, 2]))}`;
  const moment = `${dice.pick(["Ex", "Ex", "Var"])}[${boundedQuantity(
    scope,
    ...dice.pick<[string, string]>([
      ["x", "y"],
      ["y", "x"],
    ]),
  )}]`;
  return questioned({ scope, body, prior: "1" }, swarm.has("Var") && dice.chance(0.4) ? [moment] : undefined);
});
