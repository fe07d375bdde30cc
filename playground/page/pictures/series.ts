/** The three opinions on a distribution, as numbers to draw. */
import type { ChainAnswer } from "../../../cli/oracles/chain-answer.js";
import type { SampleAnswer } from "../../../cli/oracles/sample-answer.js";
import { showEstimate } from "../../../cli/render/estimates.js";
import { approximateEnds, PLAIN, showBriefly } from "../../../cli/render/values.js";
import type { DistributionAnswer } from "../../../src/contract/answers.js";
import type { Result } from "../../contract/jobs.js";
import { count } from "../parts/prose.js";

export interface Bar {
  readonly height: number;
  readonly lower: number;
  readonly upper: number;
  readonly text: string;
}

export interface Series {
  readonly name: "engine" | "chain" | "sampler";
  readonly bars: ReadonlyMap<string, Bar>;
  /** What it rests on, or why it has no bars. */
  readonly note: string;
}

/** Bounds that are this far apart would only hide the other bars. */
const TOO_WIDE = 0.25;
const MOST_SLOTS = 120;
const FEW_SLOTS = 12;
/** Of the highest bar. */
const VISIBLE_SHARE = 0.012;

/** With more mass outside its list, an oracle may lack a value that is drawn, which would read as 0. */
const MOST_UNLISTED = 0.2;

const NO_BARS: Series["bars"] = new Map();
const TOO_MANY = { bars: NO_BARS, note: "too many values to compare" };

export function seriesOf({ engine, chain, sampler }: Result<"comparison">): Series[] {
  const unanswered = (opinion: typeof engine | typeof chain | typeof sampler) => ({
    bars: NO_BARS,
    note: opinion?.refusal?.message ?? (opinion ? "the posterior is undefined" : "…"),
  });
  return [
    { name: "engine", ...(engine?.answer ? ofEngine(engine.answer) : unanswered(engine)) },
    { name: "chain", ...(chain?.answer ? ofChain(chain.answer) : unanswered(chain)) },
    { name: "sampler", ...(sampler?.answer ? ofSampler(sampler.answer) : unanswered(sampler)) },
  ];
}

function barsOf({ masses }: DistributionAnswer): Series["bars"] {
  return new Map(
    masses.map(({ at, value }) => {
      const [lower, upper] = approximateEnds(value) ?? [0, 1];
      return [at, { height: lower, lower, upper, text: showBriefly(value, PLAIN) }];
    }),
  );
}

function ofEngine(distribution: DistributionAnswer): Omit<Series, "name"> {
  const isExact = distribution.masses.every(({ value }) => "exact" in value);
  return { bars: barsOf(distribution), note: isExact ? "exact" : "guaranteed bounds" };
}

function ofChain({ queries: [{ distribution }], unexplored }: ChainAnswer): Omit<Series, "name"> {
  if (!distribution) return { bars: NO_BARS, note: "the posterior is undefined" };
  const [lower, upper] = approximateEnds(distribution.rest) ?? [0, 1];
  if (lower > MOST_UNLISTED) return TOO_MANY;
  if (unexplored.exact === "0") return { bars: barsOf(distribution), note: "exact" };
  const mass = Number(Number(unexplored.decimal).toPrecision(2));
  const missing = `a mass of ${mass === 0 || mass === 1 ? "about " : ""}${mass} is unexplored`;
  return upper - lower > TOO_WIDE
    ? { bars: NO_BARS, note: `bounds too wide to draw, since ${missing}` }
    : { bars: barsOf(distribution), note: `bounds, since ${missing}` };
}

function ofSampler(answer: SampleAnswer): Omit<Series, "name"> {
  const {
    queries: [{ distribution }],
    accepted,
    unfinished,
    runs,
    confidence,
  } = answer;
  if (distribution && distribution.rest.frequency > MOST_UNLISTED) return TOO_MANY;
  const bars = (distribution?.masses ?? []).map(({ at, value }): [string, Bar] => [
    at,
    { ...value, height: value.frequency, text: showEstimate(value) },
  ]);
  const intervals = accepted > 0 ? `, with ${100 * confidence}% intervals` : "";
  const cut = unfinished > 0 ? ` and ${count(unfinished)} unfinished` : "";
  return { bars: new Map(bars), note: `${count(accepted)} of ${count(runs)} runs accepted${cut}${intervals}` };
}

/** The values to draw, in rising order: those that can be seen, and the whole numbers between them. */
export function slotsOf(series: readonly Series[]): string[] {
  const all = [...(series.find(({ bars }) => bars.size > 0)?.bars ?? [])];
  const ranked = all.toSorted(([, a], [, b]) => b.height - a.height).slice(0, MOST_SLOTS);
  const visible = ranked.filter(([, { height }]) => height >= VISIBLE_SHARE * ranked[0][1].height);
  const isFew = all.length <= FEW_SLOTS && !(Number(all.at(-1)?.[0]) - Number(all.at(0)?.[0]) > FEW_SLOTS);
  const kept = new Set((isFew ? all : visible).map(([at]) => at));
  const slots = all.map(([at]) => at).filter((at) => kept.has(at));
  const [least, most] = [Number(slots[0]), Number(slots.at(-1))];
  if (!slots.every((at) => Number.isSafeInteger(Number(at))) || !(most - least < 1.25 * MOST_SLOTS)) return slots;
  return Array.from({ length: most - least + 1 }, (_, index) => String(least + index));
}
