import { worthOfLoop } from "../../cases/chain.js";
import { growth, interruption, lightDraw, moment, steering } from "../grammar/growth.js";
import type { Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

const NAMES = ["u", "v", "x", "y"];

function loopOf(swarm: Swarm): { shape: string; body: string } {
  const { dice } = swarm;
  const { shape, start, guard, step } = steering(swarm);
  const isTame = !dice.chance(shape === "coin" ? 0.6 : 0.1);
  const parts = dice.times(dice.pick([1, 1, 2]), () => growth(swarm, isTame));
  if (dice.chance(0.2)) parts.push(interruption(swarm));
  parts.splice(dice.between(0, parts.length), 0, step);
  const before = dice.chance(0.25) ? `u := ${dice.pick(["1", lightDraw(swarm)])}; ` : "";
  const after = dice.oneOf(
    [6, () => ""],
    [1, () => `; ${interruption(swarm)}`],
    [1, () => `; ${growth(swarm, false)}`],
  );
  return { shape, body: `${before}${start}; while (${guard}) { ${parts.join("; ")} }${after}` };
}

function polynomialOf(swarm: Swarm): { shape: string; body: string } {
  const { dice } = swarm;
  const value = dice.pick([
    "x * y",
    "x * x",
    "x^2 + y",
    "(x - y)^2",
    "x * y - 2",
    "unif(0, x * y)",
    "binomial(x * x, 1/2)",
  ]);
  const core = dice.oneOf(
    [3, () => `u := ${value}`],
    [1, () => `if (${dice.pick(["x > 1", "x < y", "x % 2 = 0"])}) { u := ${value} } else { u := y }`],
    [1, () => `observe(x ${dice.pick(["> 0", "!= 1", "% 2 = 1", "<= y"])}); u := ${value}`],
  );
  const more = dice.times(dice.between(0, 2), () => `; ${growth(swarm, false)}`).join("");
  return { shape: "polynomial", body: `x := ${lightDraw(swarm)}; y := ${lightDraw(swarm)}; ${core}${more}` };
}

/** Moments and probabilities of programs that seldom have a closed form: unsolved loops, and products of unbounded variables. */
export const growingPrograms = family(
  "growing-programs",
  3,
  ["Ex", "while", "geometric"],
  (swarm) => {
    const { dice } = swarm;
    const { shape, body } = dice.chance(0.15) ? polynomialOf(swarm) : loopOf(swarm);
    // One of its probabilities is a parameter.
    const text =
      swarm.has("rparam") && shape === "coin" && dice.chance(0.4)
        ? body.replace(/bernoulli\((1\/\d)\)\) \{/, parametric(swarm))
        : body;
    const declarations = [
      ...NAMES.map((name) => `nat ${name}`),
      ...[...swarm.parameters.keys()].map((name) => `rparam ${name}`),
    ];
    return subjectOf(swarm, [`${declarations.join("; ")}; ${text}`], {
      prior: dice.chance(0.1) ? dice.pick(["1 / (2 - v)", "(1 + u * v) / 3", "2 / (3 - u * v)"]) : "1",
      queries: [
        moment(swarm, NAMES),
        // Such a loop often has exact moments although it has no closed form.
        ...(shape === "coin" && swarm.permits("Var") && dice.chance(0.5) ? [`Var[${dice.pick(NAMES)}]`] : []),
        ...(dice.chance(0.3) ? [`Pr[${dice.pick(NAMES)} ${dice.pick(["= 0", "> 1"])}]`] : []),
      ],
      command: dice.chance(0.3) ? "infer --no-normalize" : "infer",
      shape,
    });
  },
  worthOfLoop,
);

const parametric = (swarm: Swarm) => (_: string, value: string) => {
  swarm.parameters.set("p", value);
  return "bernoulli(p)) {";
};
