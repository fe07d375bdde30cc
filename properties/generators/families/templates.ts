import Fraction from "fraction.js";
import { evaluatorOf } from "../../../oracles/index.js";
import type { Expression } from "../../../src/language/index.js";
import { binary, complement, isConstant, nodesIn, number, probabilitiesIn, ratio } from "../../cases/nodes.js";
import { type Subject, writeValues } from "../../cases/subject.js";
import { commonProbability } from "../grammar/numbers.js";
import { DraftScope, programText, type Swarm } from "../grammar/scope.js";
import { replaceNode } from "../variants/mutations.js";
import { family, subjectOf } from "./family.js";
import { loopWithInvariant } from "./invariant-pairs.js";

const ONE = new Fraction(1);
const parameter = (name: string): Expression => ({ kind: "parameter", name });

/** An expression in parameters, and values for them at which it equals `value`, where there are rational ones. */
function hole(swarm: Swarm, name: string, value: Fraction): [Expression, [string, Fraction][]] {
  const { dice } = swarm;
  const hasNatural = swarm.permits("nparam");
  const p = parameter(name);
  // It meets the value at `root` and at 1 - `root`.
  const root = new Fraction(dice.pick(["1/3", "2/3", "1/4", "3/5"]));
  const height = value.div(root.mul(ONE.sub(root)));
  const parabola = binary(binary(ratio(height.n, height.d), "*", p), "*", complement(p));
  const larger = value.add(1).div(2);
  return dice.oneOf<[Expression, [string, Fraction][]]>(
    [8, () => [p, [[name, value]]]],
    [2, () => [complement(p), [[name, ONE.sub(value)]]]],
    [2, () => [binary(p, "/", number(2)), [[name, value.mul(2)]]]],
    [1, () => [binary(p, "*", p), [[name, value]]]],
    [4, () => [parabola, [[name, root]]]],
    [
      name === "p" && 1.5,
      () => [
        binary(p, "+", parameter("r")),
        [
          [name, value.div(3)],
          ["r", value.mul(2, 3)],
        ],
      ],
    ],
    [
      name === "p" && hasNatural && 1.5,
      () => [binary(parameter("n"), "/", number(value.d)), [["n", new Fraction(value.n)]]],
    ],
    [
      name === "p" && hasNatural && 1.5,
      () => [
        binary(parameter("n"), "*", p),
        [
          ["n", new Fraction(2)],
          [name, value.div(2)],
        ],
      ],
    ],
    [
      name === "p" && 3,
      () => [
        binary(p, "*", parameter("r")),
        [
          [name, larger],
          ["r", value.div(larger)],
        ],
      ],
    ],
  );
}

const equated = (scope: DraftScope, bodies: readonly string[]) =>
  subjectOf(
    scope.swarm,
    bodies.map((body) => programText(scope, body)),
    { command: "equiv" },
  );

/** Two equal programs, or ones whose second can be made equal by more than one value, or by none. */
function coins(swarm: Swarm): Subject {
  const { dice } = swarm;
  const [a, b] = dice.times(2, () => commonProbability(dice));
  const scope = new DraftScope(swarm, ["x"], true);
  if (dice.chance(0.35)) {
    const bodies = [
      `{ x += 1 } [${a}] { skip }`,
      `{ { x += 1 } [p] { skip } } [${dice.pick(["p", "p", "1 - p/2", "p*p"])}] { skip }`,
    ];
    swarm.parameters.set("p", b);
    return equated(scope, bodies);
  }
  const bodies = dice.pick([
    [`x += bernoulli(${a}) + bernoulli(${b})`, `x += bernoulli(${b}); x += bernoulli(${a})`],
    [`x := binomial(x, ${a} * ${b})`, `x := binomial(x, ${a}); x := binomial(x, ${b})`],
    [`{ x += 1 } [${a}] { skip }`, `{ { x += 1 } [${b}] { skip } } [${commonProbability(dice)}] { skip }`],
    [`x += geometric(${a})`, `{ skip } [${a}] { x += 1 + geometric(${a}) }`],
    [`{ x += 1 } [${a}] { observe(x > 0) }`, `{ x += 1 } [${a}] { observe(x > 0) }`],
  ]);
  return equated(scope, bodies);
}

/** Several parameters meet in one rate, and each is a probability too, so that a family may have few points or none. */
function sharedRate(swarm: Swarm): Subject {
  const { dice } = swarm;
  const names = ["p", "q", "r"].slice(0, dice.between(2, 3));
  if (swarm.permits("nparam") && dice.chance(0.25)) names[0] = "n";
  for (const name of names) swarm.parameters.set(name, name === "n" ? "1" : "1/2");
  const rate = names
    .map((name) => dice.pick([name, name, name, name, `${name}*${name}`, `1/(${name} + 1)`]))
    .join(" + ");
  const tosses = names.map((name) => `y := bernoulli(${name})`).join("; ");
  const bodies = [
    `x += poisson(${dice.pick(["1", "3/2", "2", "3", "4"])}); y := 0`,
    `${tosses}; x += poisson(${rate}); y := 0`,
  ];
  const scope = new DraftScope(swarm, ["x", "y"], true);
  return equated(scope, bodies);
}

/** The solution makes a branch vanish, and would be inadmissible if that branch ran. */
function vanishingBranch(swarm: Swarm): Subject {
  const { dice } = swarm;
  const rate = dice.pick(["2", "3/2", "1/2"]);
  const [unused, used] = [
    `{ ${dice.pick(["x += bernoulli(q)", "x += geometric(q)", "x += bernoulli(1 - q)", "x += bernoulli(p + q)"])} }`,
    "{ x += poisson(q) }",
  ];
  const end = dice.between(0, 1);
  swarm.parameters.set("p", `${end}`).set("q", rate);
  const scope = new DraftScope(swarm, ["x"], true);
  const bodies = [`x += poisson(${rate})`, (end === 0 ? [unused, used] : [used, unused]).join(" [p] ")];
  return equated(scope, bodies);
}

function withHoles(swarm: Swarm, subject: Subject): Subject | undefined {
  const [left, right] = subject.programs;
  if (right.parameters.length > 0) return subject;
  const values = new Map<string, Fraction>();
  let { body } = right;
  for (const name of swarm.dice.chance(0.25) ? ["p", "q"] : ["p"]) {
    const sites = probabilitiesIn(body).filter((site) => isConstant(site) && !nodesIn(site).some(isParameter));
    if (sites.length === 0) break;
    const site = swarm.dice.pick(sites);
    const [template, solution] = hole(swarm, name, evaluatorOf(site, [])([]));
    body = replaceNode(body, site, template);
    for (const [solved, value] of solution) values.set(solved, value);
  }
  if (values.size === 0) return undefined;
  const parameters = [...values.keys()].map((name) => ({ name, type: name === "n" ? "nparam" : "rparam" }) as const);
  const written = writeValues([...values].map(([name, value]) => [name, value.toFraction()]));
  return {
    ...subject,
    programs: [left, { ...right, body, parameters }],
    settings: { command: subject.settings.command, parameters: written },
  };
}

const isParameter = ({ kind }: Expression) => kind === "parameter";

/** Invariants and programs in which parameters stand for constants, with the values that they replace. */
export const templates = family("templates", 5, ["rparam"], (swarm) => {
  if (swarm.permits("poisson") && swarm.dice.chance(0.18))
    return swarm.dice.pick([sharedRate, sharedRate, vanishingBranch])(swarm);
  swarm.symbolic = swarm.permits("check") && swarm.permits("while") && swarm.dice.chance(0.15);

  for (;;) {
    const checks = swarm.symbolic || (swarm.permits("check") && swarm.permits("while") && swarm.dice.chance(0.45));
    const subject = withHoles(swarm, checks ? loopWithInvariant(swarm, 0.1) : coins(swarm));
    if (subject) return subject;
  }
});

/** The loop-free ones, which are cheap enough to be judged at many values. */
export const coinTemplates = family("coin-templates", 1, ["rparam", "equiv"], (swarm) => {
  for (;;) {
    const subject = withHoles(swarm, coins(swarm));
    if (subject) return subject;
  }
});
