/** Parameters at their edges: where a branch vanishes, a loop stops ending, a divisor cancels or a formula has a pole. */

import { domainErrorOf } from "../../cases/errors/invalidity.js";
import { domainErrorIn } from "../../cases/refused.js";
import type { Subject } from "../../cases/subject.js";
import { readConcrete } from "../../cases/subject.js";
import { withValues } from "../../cases/transforms/values.js";
import { commonProbability } from "../grammar/numbers.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { family, subjectOf } from "./family.js";

/** Probabilities that are valid at the values below, but reach 0 or 1, or have a pole, elsewhere. */
const REAL_FORMS = [
  "p",
  "p",
  "p",
  "1 - p",
  "p/2",
  "2*p",
  "p*p",
  "p^3 + p",
  "p + p*p",
  "4*p*(1 - p)",
  "p/(p + p*p + 1/2*p)",
  "-p + 1",
  "(1 + p)^(0 - 1)",
];
const NATURAL_FORMS = ["n", "1/n", "n/3", "1/(n + 1)", "n/(n + 1)", "n/(n*n + n)", "(1/2)^n"];

/** Declares one parameter, and gives a probability in it. */
function edgeProbability(swarm: Swarm): string {
  const isNatural = swarm.permits("nparam") && swarm.dice.chance(0.25);
  swarm.parameters.set(isNatural ? "n" : "p", isNatural ? "1" : "2/7");
  const form = `(${swarm.dice.pick(isNatural ? NATURAL_FORMS : REAL_FORMS)})`;
  if (!swarm.has("const")) return form;
  swarm.definitions.push(`const K := ${form}`);
  return "K";
}

/** A statement that may be invalid, undefined or infinite at an edge of `p`. */
function fragile(swarm: Swarm, p: string): string {
  const { dice } = swarm;
  const heavyTail = () => `x := sample_pgf(${dice.pick(["1 - sqrt(1 - s)", "(1 - sqrt(1 - s^2))/s"])}, s)`;
  return dice.oneOf(
    [2, () => `x := ${dice.between(0, 2)}`],
    [swarm.permits("bernoulli") && 2, () => `x := bernoulli(${p})`],
    [swarm.permits("binomial") && 1, () => `x := binomial(2, ${p})`],
    [swarm.permits("geometric") && 3, () => `x := geometric(${p}) + 1`],
    [swarm.permits("logdist") && 0.7, () => `x := logdist(${p}/2)`],
    [swarm.permits("poisson") && 0.5, () => `x := poisson(${p})`],
    [swarm.permits("irrational-series") && 1.5, heavyTail],
    [swarm.permits("observe") && 1, () => "observe(false)"],
    [swarm.permits("query-block") && 1, () => `query { { x := 1 } [${p}] { observe(false) } }`],
    [swarm.permits("abort") && 0.5, () => "abort"],
  );
}

/** Whether it ends depends on `p`. */
function edgeLoop(swarm: Swarm, p: string): string {
  const { dice } = swarm;
  const either = (first: string, second: string) =>
    (dice.chance(0.5) ? [first, second] : [second, first]).map((side) => `{ ${side} }`).join(` [${p}] `);
  const stay = () =>
    dice.oneOf(
      [3, () => either("x := 0", "skip")],
      [swarm.permits("bernoulli") && 1, () => `x := bernoulli(${p})`],
      [swarm.permits("categorical") && 1, () => `x := 0 : ${p} + 1 : (1 - ${p})`],
      [swarm.permits("pgf") && 1, () => `x := sample_pgf(${p} + (1 - ${p})*s, s)`],
    );
  const body = dice.oneOf(
    [4, () => either("x := 0", dice.pick(["skip", "skip", "y += 1"]))],
    [1, () => either("x -= 1", dice.pick(["skip", "y += 1"]))],
    [2, () => either("x -= 1", "x += 1")],
    [swarm.permits("observe") && 1, () => either("observe(false)", dice.pick(["skip", "x -= 1"]))],
    [
      swarm.permits("if") && 4,
      () => `if (${dice.pick(["y > 1", "y*y > 4", "y*y > 900", "y % 2 = 1"])}) { ${stay()} } else { x := 0 }`,
    ],
  );
  return `while (x > 0) { ${body} }`;
}

function edgeProgram(swarm: Swarm, queries: readonly string[]): Subject {
  const { dice } = swarm;
  const p = edgeProbability(swarm);
  const start = () =>
    swarm.permits("geometric") && dice.chance(0.5) ? `geometric(${dice.pick(["1/2", "2/3"])})` : dice.between(1, 2);
  const race = () =>
    `x := geometric(${p}); y := geometric(${commonProbability(dice)}); ${dice.pick(["x := x + y; observe(x < 3)", "observe(x <= y)", "x := x - y"])}`;
  const body = dice.oneOf(
    [4, () => `{ ${fragile(swarm, p)} } [${p}] { ${fragile(swarm, p)} }`],
    [1, () => `x := bernoulli(${p})`],
    [swarm.permits("while") && 5, () => `x := ${start()}; ${edgeLoop(swarm, p)}`],
    [swarm.permits("geometric") && swarm.permits("variable-comparison") && 1, race],
  );
  const [name] = swarm.parameters.keys();
  const asked = queries.map((query) => query.replace("_", name));
  const command = dice.chance(0.3) ? "infer --no-normalize" : "infer";
  return subjectOf(swarm, [programText(new DraftScope(swarm, ["x", "y"]), body)], { queries: asked, command });
}

export const edgePrograms = family("edge-programs", 4, ["rparam", "choice"], (swarm) => {
  const moments = ["Ex[x]", "Ex[x]", "Ex[y]", "Var[x]"].filter((query) =>
    swarm.has(query.startsWith("Ex") ? "Ex" : "Var"),
  );
  return edgeProgram(swarm, [swarm.dice.pick(["Pr[x = 0]", "Pr[x > 1]", ...moments])]);
});

export const edgeOptima = family("edge-optima", 3, ["rparam", "choice", "Opt"], (swarm) => {
  const { dice } = swarm;
  return edgeProgram(swarm, [`Opt[${dice.pick(["x", "x = 0", "x = 1"])}, _, ${dice.pick(["MAX", "MIN"])}]`]);
});

const equivalence = (swarm: Swarm) =>
  swarm.permits("normalized") && swarm.dice.chance(0.3) ? "equiv --normalized" : "equiv";

/** A program or a loop with a parameter, beside one that it equals at an edge, everywhere but there, or nowhere. */
export const edgePairs = family("edge-pairs", 4, ["rparam", "choice"], (swarm) => {
  const { dice } = swarm;
  const p = edgeProbability(swarm);
  const checks = swarm.permits("check") && swarm.permits("while") && dice.chance(0.55);
  const first = checks ? edgeLoop(swarm, p) : `{ ${fragile(swarm, p)} } [${p}] { ${fragile(swarm, p)} }`;
  const guess = () => {
    swarm.parameters.set("q", "3/11");
    return dice.pick([
      "x := bernoulli(q)",
      "{ x := 0 } [q] { x := geometric(q) + 1 }",
      "if (x > 0) { { x := 0 } [q] { abort } }",
    ]);
  };
  const second = dice.chance(0.3)
    ? guess()
    : dice.pick(["x := 0", "x := 0", "x := 1", checks ? "if (x > 0) { abort }" : "x := 2"]);
  const scope = new DraftScope(swarm, ["x", "y"]);
  return subjectOf(
    swarm,
    [first, second].map((body) => programText(scope, body)),
    { command: checks ? "check" : equivalence(swarm) },
  );
});

/** Probabilities in two parameters. Some have a pole where the parameters are at their ends. */
const JOINT_FORMS = ["p", "q", "p", "q", "1 - p", "p*q", "p + q", "p - q", "2*q", "q/p", "p/(p + q)", "q/(2 - p)"];
const PLANTED = ["0", "0", "1", "1", "1/2", "1/3", "2"];

/** A program with two parameters beside itself at given values, which are mostly at an edge. They are a solution. */
export const edgeTemplates = family(
  "edge-templates",
  3,
  ["rparam", "choice", "equiv"],
  (swarm) => {
    const { dice } = swarm;
    const form = () => `(${dice.pick(JOINT_FORMS)})`;
    const part = (): string =>
      dice.oneOf(
        [4, () => fragile(swarm, form())],
        [1, () => `{ ${fragile(swarm, form())} } [${form()}] { ${fragile(swarm, form())} }`],
        [swarm.permits("while") && 1, () => `x := 1; ${edgeLoop(swarm, form())}`],
      );
    const body = `{ ${part()} } [${form()}] { ${part()} }`;
    for (const name of ["p", "q"])
      if (new RegExp(`\\b${name}\\b`).test(body)) swarm.parameters.set(name, dice.pick(PLANTED));
    const text = programText(new DraftScope(swarm, ["x", "y"]), body);
    const subject = subjectOf(swarm, [text, text], { command: equivalence(swarm) });
    const [template] = subject.programs;
    return { ...subject, programs: [withValues(template, Object.fromEntries(swarm.parameters)), template] };
  },
  (testCase) => (domainErrorIn(() => readConcrete(testCase)) || domainErrorOf(testCase) ? 0 : 1),
);
