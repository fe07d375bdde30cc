import { composedSeries } from "../grammar/composed-series.js";
import { DraftScope } from "../grammar/scope.js";
import { family } from "./family.js";
import { questioned } from "./programs.js";

/** Few of these have a finite mean, and of two of them the difference may have none at all. */
const HEAVY_TAILS = ["1 - sqrt(1 - s)", "(1 - sqrt(1 - s^2))/s", "2*s/3 + 1/3*(1 - sqrt(1 - s))"];
const FRAGILE_QUANTITIES = [
  "x",
  "-x",
  "x - y",
  "y - 2*x",
  "x*y",
  "(x - y)^2",
  "x*x - x",
  "2^x",
  "(1/2)^x",
  "3^x - y",
  "(-1)^x",
  "y * 2^(-x)",
];

/** A composed generating function, as a prior or a draw; or moments that may be infinite. */
export const givenSeries = family("given-series", 3, ["pgf", "infinite-prior"], (swarm) => {
  const { dice } = swarm;
  const scope = new DraftScope(swarm, ["x", "y"]);
  swarm.unbound(0);
  scope.set("x", { low: 0, high: 4, finite: false });
  if (swarm.permits("irrational-series") && swarm.permits("Var") && dice.chance(0.2)) {
    const drawn = () => (dice.chance(0.6) ? `sample_pgf(${dice.pick(HEAVY_TAILS)}, s)` : "geometric(1/2)");
    const second = dice.pick(["y := x + 1", "y := bernoulli(1/3)", `y := ${drawn()}`, "y := x; x := x * x"]);
    const moment = `${dice.pick(["Ex", "Ex", "Var"])}[${dice.pick(FRAGILE_QUANTITIES)}]`;
    return questioned({ scope, prior: "1", body: `x := ${drawn()}; ${second}` }, ["Pr[x < 3]", moment]);
  }
  const isSymbolic = swarm.permits("rparam") && dice.chance(0.25);
  const share = () => {
    if (!isSymbolic || dice.chance(0.3)) return dice.pick(["(1/2)", "(1/3)", "(1/5)"]);
    swarm.parameters.set("p", "2/7");
    return dice.pick(["p", "p", "(p/2)"]);
  };
  const series = (name: string) => composedSeries(swarm, name, dice.between(1, 2), share);
  const use = dice.pick(["skip", "skip", "y := x + 1", "observe(x < 4)", "if (x > 1) { y := 1 }"]);
  const isPrior = swarm.permits("prior") && !isSymbolic && dice.chance(0.4);
  const [prior, body] = isPrior ? [series("x"), use] : ["1", `x := sample_pgf(${series("s")}, s); ${use}`];
  return questioned({ scope, prior, body }, [dice.pick(["Pr[x = 2]", "Pr[x > 1]", "Ex[x]"])]);
});
