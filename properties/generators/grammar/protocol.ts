/**
 * A loop over a few small variables `a`, `b` and `c`. `t` is a temporary, `fuel` is only shifted and compared, `sent` and
 * `lost` are counters, `late` counts until a guard no longer cares, and only the end of the program reads `last`.
 */

import type { Feature } from "../../cases/features.js";
import type { Option } from "./dice.js";
import type { Swarm } from "./scope.js";

export interface Protocol {
  readonly text: string;
  readonly prior: string;
  readonly queries: readonly string[];
}

const SMALL = ["a", "b", "c"];
const CHANCES = ["1/2", "1/3", "3/4", "1/10"];
const OTHERS = ["t", "fuel", "sent", "lost", "late", "last", "k", "u", "v", "spare"];

function guard({ dice }: Swarm): string {
  const comparison = () => dice.pick(["=", "<", "!=", ">", "<=", ">="]);
  return dice.oneOf(
    [3, () => `${dice.pick([...SMALL, "t"])} ${comparison()} ${dice.pick([...SMALL, "1"])}`],
    [1, () => `${dice.pick(["fuel", "late"])} ${comparison()} ${dice.between(0, 4)}`],
    [0.4, () => `${dice.between(0, 4)} ${comparison()} fuel`],
  );
}

function statement(swarm: Swarm, depth: number): string {
  const { dice } = swarm;
  const small = () => dice.pick(SMALL);
  const inner = () => statement(swarm, depth - 1);
  const given = (feature: Feature, weight: number) => swarm.permits(feature) && weight;
  const chance = () =>
    swarm.permits("variable-argument") && dice.chance(0.3) ? `(${small()} + 1)/4` : dice.pick(CHANCES);
  const nested: Option<string>[] = [
    [3, () => `if (${guard(swarm)}) { ${inner()} } else { ${inner()} }`],
    [2, () => `{ ${inner()} } [${chance()}] { ${inner()} }`],
    [given("loop", 0.5), () => `loop(2) { ${inner()} }`],
    [0.4, () => `t := 0; while (t = 0) { ${inner()}; t := unif(0, 2) }`],
    [given("query-block", 0.15), () => `query { t := unif(0, 2); observe(t != ${small()}) }`],
  ];
  return dice.oneOf(
    [3, () => `t := unif(0, ${dice.between(1, 3)}); ${small()} := (${small()} + t) % ${dice.between(2, 3)}`],
    [1, () => `t := unif(1, 3); spare := unif(1, 3); if (t < spare) { t := spare }; ${small()} := t - 1`],
    [2, () => `${small()} := ${dice.pick([small(), `bernoulli(${chance()})`, `[${guard(swarm)}]`])}`],
    [2.5, () => `${dice.pick(["sent", "sent", "lost"])} += ${dice.pick(["1", "2", small(), "unif(0, 1)"])}`],
    [2, () => `fuel -= ${dice.pick(["1", "2", small(), "unif(0, 2)"])}`],
    [0.5, () => `if (fuel < ${dice.between(1, 5)}) { fuel += ${dice.between(1, 2)} }`],
    [0.7, () => `late += ${dice.pick(["1", small()])}`],
    [1, () => `last := ${small()}`],
    [0.1, () => "sent := 0"],
    [given("Ticks", 1), () => `tick(${dice.pick(["1", small()])})`],
    [given("observe", 0.5), () => `{ observe(${guard(swarm)}) } [1/10] { skip }`],
    [given("abort", 0.2), () => `if (${guard(swarm)}) { { abort } [1/10] { skip } }`],
    ...(depth > 0 ? nested : []),
  );
}

/** Each way to end has its own graph: one that leaks slowly, none with a cycle, or a grid. */
function loop(swarm: Swarm, extra: string[]): string {
  const { dice } = swarm;
  const body = (most: number) => [...dice.times(dice.between(1, most), () => statement(swarm, 2)), ...extra].join("\n");
  const untilStreak = (length: number, success: string, statements: string) =>
    `while (k < ${length}${dice.pick(["", "", " & fuel > 0", " || a = 2"])}) {\n${statements}\n{ k += 1 } [${success}] { k := 0 }\n}`;
  const walk = (name: string) => `{ ${name} += 1 } [${dice.pick(CHANCES)}] { ${name} -= 1 }`;
  const side = dice.between(3, 7);
  return dice.oneOf(
    [5, () => untilStreak(dice.between(1, 3), dice.pick([...CHANCES, "1/1000", "1/100000"]), body(4))],
    [1.5, () => untilStreak(dice.between(12, 40), "1/2", `if (k = 0) {\n${body(2)}\n}`)],
    [2, () => `while (k < ${dice.between(2, 8)}) {\n${body(4)}\nk += 1\n}`],
    [swarm.permits("loop") && 0.7, () => `loop(${dice.between(12, 30)}) {\n${body(2)}\n}`],
    [
      2,
      () =>
        `u := 2; v := 2\nwhile (0 < u & u < ${side} & v > 0 & v <= ${side}) {\n{ ${walk("u")} } [1/2] { ${walk("v")} }\n${body(1)}\n}\nif (u = 0) { c := 0 }`,
    ],
  );
}

function ending(swarm: Swarm): string {
  const { dice } = swarm;
  const read = () => (dice.chance(0.65) ? "last" : dice.pick(SMALL));
  return dice.oneOf(
    [1.5, () => "skip"],
    [swarm.permits("observe") && 1.5, () => `observe(${read()} ${dice.pick(["< 2", "!= 1"])})`],
    [
      1.5,
      () => `if (${read()} = 1) { ${dice.pick(["sent += b; c := 1", "a := 2 - a; sent += 1", "fuel += 1; b := 0"])} }`,
    ],
    [swarm.permits("division") && 0.5, () => `spare := 60 / (${read()} + 1)`],
  );
}

function queries(swarm: Swarm): string[] {
  const { dice } = swarm;
  const given = (feature: Feature, weight: number) => swarm.permits(feature) && weight;
  const event = () =>
    `Pr[${dice.pick([...SMALL, "t", "fuel", "late"])} ${dice.pick(["=", "=", ">"])} ${dice.between(0, 2)}]`;
  const other = dice.oneOf(
    [1, event],
    [given("Ex", 4), () => `Ex[${dice.pick(["sent", "sent", "sent + lost", "fuel - b", "2 * sent - a", "a * sent"])}]`],
    [given("Var", 2), () => `Var[${dice.pick(["sent", "2 * sent - a", "sent + 3 * lost", "fuel"])}]`],
    [given("distribution", 0.7), () => `Pr[${dice.pick(["fuel", "a - b", "sent"])}]`],
    [given("Ticks", 1), () => "Ticks"],
    [given("Reach", 1), () => `Reach[${dice.pick(["a + b = 3", "fuel = 1"])}]`],
  );
  return dice.chance(0.6) ? [event(), other] : [other];
}

/** What can fail, although no query depends on it. */
function mistake(swarm: Swarm): string {
  const { dice } = swarm;
  const name = dice.pick(["last", "last", "c", "fuel"]);
  return dice.oneOf(
    [2, () => `spare := 2 / (2 - ${name})`],
    [1, () => `spare := ${name} / 2`],
    [1, () => `{ spare := 1 } [${name} / 3 + 1/2] { skip }`],
    [swarm.permits("range") && 1.5, () => `narrow := ${name}`],
  );
}

export function protocol(swarm: Swarm, isInvalid: boolean): Protocol {
  const { dice } = swarm;
  const range = swarm.permits("range") && dice.chance(0.2) ? " [0, 2]" : "";
  const hasPrior = swarm.permits("prior") && dice.chance(0.12);
  const wrong = isInvalid ? [mistake(swarm)] : [];
  const isInside = dice.chance(0.4);
  const lines = [
    [...SMALL.map((name) => `nat ${name}${range}`), ...OTHERS.map((name) => `nat ${name}`)].join("; "),
    ...(wrong[0]?.startsWith("narrow") ? ["nat narrow [0, 1]"] : []),
    `${hasPrior ? "" : `a := unif(0, 1); sent := ${dice.between(0, 1)}; `}b := ${dice.between(0, 2)}; fuel := ${dice.spread(1, 14) - 1}`,
    loop(swarm, [...(dice.chance(0.5) ? [`last := ${dice.pick(SMALL)}`] : []), ...(isInside ? wrong : [])]),
    ...(isInside ? [] : wrong),
    ending(swarm),
  ];
  const prior = hasPrior ? dice.pick(["a/2 + sent^2/2", "(1 + a*sent + c^2)/4"]) : "1";
  return { text: lines.join("\n"), prior, queries: queries(swarm) };
}
