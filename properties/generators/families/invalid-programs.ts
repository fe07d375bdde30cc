/** Programs that must be refused: for their text, or for an error that some run meets, however rarely. */

import { DAMAGES } from "../../cases/errors/damage.js";
import { domainErrorOf } from "../../cases/errors/invalidity.js";
import type { Feature } from "../../cases/features.js";
import type { Subject } from "../../cases/subject.js";
import { composedSeries } from "../grammar/composed-series.js";
import { loopFreeProgram } from "../grammar/programs.js";
import { landmarksOf, narrowCondition, reached } from "../grammar/reached.js";
import { programText, type Swarm } from "../grammar/scope.js";
import { COMPOUNDS, Tangle } from "../grammar/tangle.js";
import { family, subjectOf } from "./family.js";
import { permitsTangles } from "./tangled-programs.js";

type Offer = readonly [needs: readonly Feature[], text: string];

const pickOffered = (swarm: Swarm, offers: readonly Offer[]) =>
  swarm.dice.pick(offers.filter(([needs]) => needs.every((feature) => swarm.permits(feature))))[1];

/** A generating function in `s` of mass 1 that has a negative coefficient, perhaps far out. */
function negativeSeries(swarm: Swarm, s: string): string {
  if (swarm.dice.chance(0.25)) {
    return pickOffered(swarm, [
      [
        ["infinite-prior"],
        swarm.dice.pick([
          `3/(2 + ${s})`,
          `5/(4 + ${s}^2)`,
          `11/10/(2 - ${s}) - 1/20/(3/2 - ${s})`,
          `9/10/(2 - ${s}) + 1/4/(3/2 + ${s})`,
        ]),
      ],
      [["irrational-series"], swarm.dice.pick([`sqrt((1 + ${s})/2)`, `log(1 + ${s})/log(2)`, `exp(-${s})`])],
      [[], `2*${s} - ${s}^2`],
    ]);
  }
  if (swarm.permits("irrational-series") && swarm.dice.chance(0.4)) {
    // A heavier tail is subtracted or alternates, and takes over only after some forty terms.
    const [light, tiny] = [`exp(${s} - 1)`, `(1/${10n ** 48n})`];
    const heavy = composedSeries(swarm, s, swarm.dice.between(1, 2), () => "(1/2)");
    const differences = [
      `${tiny}*${light} - ${tiny}*${heavy}`,
      `${tiny}*(${light} + (-${heavy}))`,
      `(-${heavy} + (-${heavy}))*${tiny} + 2*${tiny}*${light}`,
    ];
    const base = `((2 + ${s})/3)`;
    const alternating = swarm.dice.pick([
      `${base}^(1/2)`,
      `sqrt(${base})`,
      `${base}^(0 - 1)`,
      `(1 + log(${base}))`,
      `3/(2 + ${s})`,
    ]);
    return `${light} + ${swarm.dice.pick([...differences, `${tiny}*${alternating} - ${tiny}`])}`;
  }
  if (swarm.permits("infinite-prior") && swarm.dice.chance(0.3)) {
    const k = swarm.dice.between(34, 48);
    const leaf = `(${swarm.dice.pick([s, `1/(2 - ${s})`, `2/(3 - ${s})`])} + (${s}^${k} - ${s}^${k + 1})/10)`;
    return composedSeries(swarm, leaf, 1, () => "(1/3)");
  }
  const k = swarm.dice.spread(12, 1500);
  const base = pickOffered(swarm, [
    [[], s],
    [["infinite-prior"], `1/(2 - ${s})`],
    [["irrational-series"], `exp(${s} - 1)`],
    [["irrational-series"], `2 - sqrt(4 - 3*${s})`],
  ]);
  return `${base} + (${s}^${k} - ${s}^${k + 1})/1000`;
}

/** It is an error in every state. */
function alwaysWrong(swarm: Swarm): string {
  return pickOffered(swarm, [
    [[], `y := ${swarm.dice.pick(["5/2", "1/0", "0/0", "7 % 0", "(1/2) % 2", "2^(1/2)", "0^(0 - 1)"])}`],
    [["bernoulli"], `y := bernoulli(${swarm.dice.pick(["3/2", "0 - 1/2", "1.0000000001"])})`],
    [
      ["choice"],
      `{ y := 1 } [${swarm.dice.pick(["5/4", "2", "0 - 1/10"])}] { ${swarm.dice.pick(["skip", "y := 1"])} }`,
    ],
    [["unif"], `y := unif(${swarm.dice.pick(["5, 2", "1, 0", "1/2, 3"])})`],
    [["binomial"], `y := binomial(${swarm.dice.pick(["3, 2", "5/2, 1/2"])})`],
    [["geometric"], `y := geometric(${swarm.dice.pick(["0", "3/2"])})`],
    [["negbinomial"], `y := negbinomial(${swarm.dice.pick(["2, 0", "1/2, 1/2"])})`],
    [["poisson"], "y := poisson(0 - 1)"],
    [["list"], "y := [1, 2][y * 0 - 1]"],
    [["list"], "y := [1, 2][y * 0 + 1/2]"],
    [["for"], "for i in 1..5/2 { y := i }"],
    [["min"], "y := min(0, 1/(y - y))"],
    [["if", "division"], "if (1/(y - y) > 0) { y := 1 }"],
    [["observe", "remainder"], "observe(3 % (y - y) = 0)"],
    [["logdist"], `y := logdist(${swarm.dice.between(0, 1)})`],
    [["categorical"], `y := ${swarm.dice.pick(["1 : 1/2 + 2 : 1/3", "1 : 2/3 + 2 : 2/3", "1 : 3/2 + 2 : (0 - 1/2)"])}`],
    [["iid", "bernoulli"], "y := iid(bernoulli(1/2), 3/2)"],
    [
      ["pgf"],
      `y := sample_pgf(${swarm.dice.pick(["s/2", "s + s^2", "2*s - s^2", "1/s", "1/(1 - s)", "1/(2*s - 1)", "s/(s - s)"])}, s)`,
    ],
    [["pgf"], `y := sample_pgf(${negativeSeries(swarm, "s")}, s)`],
    [["pgf"], `y := sample_pgf(${negativeSeries(swarm, "s")}, s)`],
  ]);
}

/** It is an error once `x` is large enough, or at one value. */
function wrongFrom(swarm: Swarm, k: number): string {
  return pickOffered(swarm, [
    [[], `y := ${swarm.dice.pick([`0 * (1/(x - ${k}))`, `6 % (${k} - x)`, `0 * (1/(x*x - ${k * k}))`])}`],
    [["bernoulli", "variable-argument"], `y := bernoulli(x/${k})`],
    [["choice", "variable-argument"], `{ y := 1 } [x/${k}] { skip }`],
    [["unif", "variable-argument"], `y := unif(x, ${k})`],
    [["poisson", "variable-argument"], `y := poisson(${k} - x)`],
    [["geometric", "variable-argument"], `y := geometric(1 - x/${k})`],
    [
      ["if", "remainder"],
      `if (x ${swarm.dice.pick([`>= ${k}`, `= ${k} || x = ${k + 1}`])}) { if (${swarm.dice.pick(["x % 2 = 1", "x % 3 = 0", "x * 0 = 0", "x - 2 != 0"])}) { y := x/2 } }`,
    ],
    [["list"], `y := [${Array.from({ length: k + 1 }, (_, i) => i % 3).join(", ")}][x + 1]`],
    [["range"], `r := ${swarm.dice.pick(["x", "x*x"])}`],
    [["if", "remainder", "division"], `if (x >= ${k}) { y := (x/2) % 2 }`],
    [["if"], `if (${swarm.dice.pick([`x = ${k}`, `x > ${k}`, `x*x > ${k * k}`])}) { ${alwaysWrong(swarm)} }`],
  ]);
}

/** The statement still runs at `x = k` and `x = k + 1`, but a guard says something true of `x` that must not excuse it. */
function guarded(swarm: Swarm, k: number, statement: string): string {
  const { dice } = swarm;
  const [holding, failing] = dice.pick([
    ["x > 1", "x <= 1"],
    [`x >= ${k}`, `x < ${k}`],
    [`x <= ${k + 1}`, `x > ${k + 1}`],
    [`x < ${k + 2} & x != 0`, `x = 0 || x >= ${k + 2}`],
    ["not (x = 1)", "x = 1"],
    [`x % ${k + 2} != 0`, `x % ${k + 2} = 0`],
    [`x * 2 != 0`, `x * 2 = 0`],
  ]);
  return dice.chance(0.5) ? `if (${holding}) { ${statement} }` : `if (${failing}) { skip } else { ${statement} }`;
}

/** Statements that make `x` large, if rarely. */
function tailSource(swarm: Swarm, k: number): string {
  return pickOffered(swarm, [
    [[], `x := ${k + 1}`],
    [["unif"], `x := unif(0, ${k + 1})`],
    [["geometric"], "x := geometric(1/2)"],
    [["geometric"], "x := geometric(1/2)"],
    [["poisson"], `x := poisson(${1 + (k >> 2)})`],
    [["logdist"], "x := logdist(1/2)"],
    [["negbinomial"], "x := negbinomial(2, 1/2)"],
    [["iid", "geometric"], "x := iid(geometric(1/2), 2)"],
    [["pgf"], "x := sample_pgf(1/(2 - s), s)"],
    [["while", "choice"], "y := 1; while (y > 0) { { y := 0 } [1/2] { x += 1 } }"],
    [["while", "choice"], "y := 1; while (y > 0) { { y := 0 } [1/2] { y += 1; x += y } }"],
  ]);
}

/** Valid statements of any kind may stand between the tail and its error. */
function wrongInTail(swarm: Swarm, hasPrior = false): string {
  const { dice } = swarm;
  const k = dice.spread(2, 80);
  // No constant in the text points to the value.
  const hidden = () => `if ((x*x + 7*x) % 9973 = ${(k * k + 7 * k) % 9973}) { ${alwaysWrong(swarm)} }`;
  const statement = k > 20 && swarm.permits("if") && dice.chance(0.4) ? hidden() : wrongFrom(swarm, k);
  const tangle = new Tangle(swarm, ["u"]);
  swarm.keepFinite();
  const kinds = COMPOUNDS.filter((kind) => kind !== "while" && swarm.permits(kind));
  const between = permitsTangles(swarm) && dice.chance(0.35) ? tangle.nest([dice.pick(kinds)]) : undefined;
  const declarations = ["nat x; nat y", between && "nat u", statement.startsWith("r") && `nat r [0, ${k}]`];
  const source = !hasPrior && tailSource(swarm, k);
  const last = swarm.permits("if") && dice.chance(0.4) ? guarded(swarm, k, statement) : statement;
  return [...declarations, ...swarm.definitions.splice(0), source, between, last].filter(Boolean).join("; ");
}

/** Random statements far out in a tail, and then one that is an error only at one of their values, or an extreme one. */
function barelyWrongInTail(swarm: Swarm): string {
  const { dice } = swarm;
  const found = reached(swarm);
  const [q, { least, greatest, any }] = [found.quantity, landmarksOf(swarm, found)];
  const [fromLeast, width] = [`(${q} - ${least})`, `(${greatest} - ${least})`];
  const statement = pickOffered(swarm, [
    [[], `if (${narrowCondition(swarm, found, true)}) { y := 1/2 }`],
    [[], `if (not (${narrowCondition(swarm, found, true)})) { skip } else { y := 1/2 }`],
    [[], `y := ${dice.pick([`[1/(${q} - ${dice.pick([least, greatest, any])}) > 0]`, `7 % ${fromLeast}`])}`],
    [[], `y := ${dice.pick([`${q}/2`, `${q}/3`, `2^(${fromLeast} - 1)`, `[${fromLeast}^(0 - 1) > 0]`])}`],
    [["range"], `r := ${fromLeast}`],
    [
      ["bernoulli"],
      `y := bernoulli(${dice.pick([`(${fromLeast} + 1)/(${width} + 1/2)`, `(${fromLeast} - 1)/99999`])})`,
    ],
    [["unif"], `y := unif(${dice.pick([`${q}, ${greatest} - 1`, `${least} + 1, ${q}`])})`],
    [["poisson"], `y := poisson(${dice.pick([`${fromLeast} - 1`, `${greatest} - 1 - ${q}`])})`],
    [["geometric"], `y := geometric(${fromLeast}/(${width} + 1))`],
    [["logdist"], `y := logdist((${fromLeast} + 1)/(${width} + 1))`],
    [["categorical"], `y := 0 : 1/2 + 1 : (1/2 - ${fromLeast}/99999)`],
    [["iid"], `y := iid(bernoulli(1/2), ${q}/2)`],
  ]);
  const top = Math.max(0, found.values[found.values.length - 1] - found.values[0] - 1);
  const declarations = `nat x; nat y; nat z${statement.startsWith("r") ? `; nat r [0, ${top}]` : ""}`;
  const far = `if (x * x > ${dice.between(22, 30) ** 2}) { x := 0; ${found.statements}; ${statement} }`;
  return [declarations, ...swarm.definitions.splice(0), "x := geometric(1/2)", far].join("; ");
}

function wrongInside(swarm: Swarm): string {
  const statement = alwaysWrong(swarm);
  return pickOffered(swarm, [
    [[], statement],
    [[], `${statement}; y := 0`],
    [["choice"], `{ ${statement} } [1/${10 ** swarm.dice.between(1, 20)}] { x := 1 }`],
    [["loop"], `loop(2) { ${statement} }`],
    [["observe"], `${statement}; observe(false)`],
    [["query-block"], `query { ${statement} }`],
    [["while"], `while (x < 2) { x += 1; ${statement} }`],
    [["function"], `fun f := { nat y; ${statement}; return 1 }; x := f()`],
    [["bool"], `bool b; b := ${swarm.dice.pick(["2", "1 + bernoulli(1/2)"])}`],
    [["range"], `nat r [${swarm.dice.pick(["0, 3", "5, 9"])}]; r := 4`],
    [["range", "function"], "fun f := { nat i [0, 3]; return i }; y := f(4)"],
  ]);
}

const BARELY_NEEDS: readonly Feature[] = ["geometric", "if", "product", "subtraction", "variable-argument"];

function invalidSubject(swarm: Swarm): Subject {
  const { dice } = swarm;
  const queries = [dice.pick(["Pr[y = 1]", "Pr[x = 1]"])];
  const alone = (text: string, prior = "1") =>
    subjectOf(swarm, [text], { invalid: "domain", command: "infer", queries, prior });
  const inText = () => {
    const offers = Object.entries(DAMAGES).map(([name, { needs = [] }]): Offer => [needs, name]);
    const { scope, body } = loopFreeProgram(swarm);
    return subjectOf(swarm, [programText(scope, body)], { invalid: pickOffered(swarm, offers), command: "infer" });
  };
  const inTail = () => wrongInTail(swarm);
  const inside = () => `nat x; nat y; ${wrongInside(swarm)}`;
  const inPair = () => {
    const text = dice.chance(0.7) ? inTail() : inside();
    return subjectOf(swarm, [text, text], { invalid: "domain", command: "equiv" });
  };
  const inLoop = () => {
    const programs = [
      `while (x > 0) { ${wrongFrom(swarm, dice.spread(1, 80))}; y := 0; x := 0 }`,
      "if (x > 0) { y := 0; x := 0 }",
    ];
    const declarations = programs[0].includes("r :=") ? "nat x; nat y; nat r [0, 5]" : "nat x; nat y";
    return subjectOf(
      swarm,
      programs.map((body) => `${declarations}; ${body}`),
      { invalid: "domain", command: "check" },
    );
  };
  const wrongPrior = () => dice.pick(["3/2*x", "2*x - x^2", "2/(2 - x)", negativeSeries(swarm, "x")]);
  return dice.oneOf(
    [6, inText],
    [7, () => alone(inside())],
    [4, () => alone(inTail())],
    [BARELY_NEEDS.every((feature) => swarm.permits(feature)) && 4, () => alone(barelyWrongInTail(swarm))],
    [swarm.permits("infinite-prior") && 0.7, () => alone(wrongInTail(swarm, true), "1/(2 - x)")],
    [swarm.permits("prior") && 1, () => alone("nat x; nat y; y := x", wrongPrior())],
    [swarm.permits("equiv") && 2, inPair],
    [swarm.permits("check") && swarm.permits("while") && 0.7, inLoop],
  );
}

export const invalidPrograms = family("invalid-programs", 36, ["invalid"], invalidSubject, (testCase) =>
  testCase.inputs.invalid !== "domain" || domainErrorOf(testCase) ? 1 : 0,
);
