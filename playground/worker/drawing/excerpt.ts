/** Which configurations of a chain are drawn, and what is written on them. */
import Fraction from "fraction.js";
import { exactly } from "../../../cli/oracles/chain-answer.js";
import type { ChainDescription, ConfigurationDescription } from "../../../oracles/chain/describe.js";
import { approximate, total } from "../../../oracles/index.js";
import type { Box } from "../../contract/drawing.js";

export interface Excerpt {
  readonly boxes: readonly Pick<Box, "kind" | "lines" | "description">[];
  readonly arrows: readonly { readonly from: number; readonly to: number; readonly text?: string }[];
}

const LONGEST_LINE = 30;
const MOST_LINES = 4;
const LONGEST_FRACTION = 9;
/** What rounding an irrational probability leaves over is far below this. */
const NEGLIGIBLE = 1e-20;

export function excerptOf({ configurations, variables }: ChainDescription, count: number): Excerpt {
  const chosen = likeliest(configurations, count);
  const boxes = chosen.map((id) => boxOf(configurations[id], variables));
  const arrows = chosen.flatMap((id, from) => {
    const transitions = configurations[id].transitions.map(({ to, probability }) => ({
      to: chosen.indexOf(to),
      mass: new Fraction(probability),
    }));
    const shown = transitions.filter(({ to }) => to >= 0);
    const rest = total(transitions.filter(({ to }) => to < 0).map(({ mass }) => mass));
    if (approximate(rest) > NEGLIGIBLE) {
      shown.push({ to: boxes.push({ kind: "more", lines: ["…"], description: "more" }) - 1, mass: rest });
    }
    return shown.map(({ to, mass }) => ({ from, to, text: labelOf(mass) }));
  });
  return { boxes, arrows };
}

/** Those with the likeliest paths. A draw without end would fill a search by breadth before any run has ended. */
function likeliest(configurations: readonly ConfigurationDescription[], count: number): number[] {
  const chosen: number[] = [];
  const waiting = [{ id: 0, weight: 1 }];
  for (let next = waiting.shift(); next && chosen.length < count; next = waiting.shift()) {
    const { id, weight } = next;
    if (chosen.includes(id) || configurations[id].kind === "unexplored") continue;
    chosen.push(id);
    const successors = configurations[id].transitions.map(({ to, probability }) => ({
      id: to,
      weight: weight * approximate(new Fraction(probability)),
    }));
    // Among equals, a run that has begun goes on first.
    waiting.unshift(...successors);
    waiting.sort((a, b) => b.weight - a.weight);
  }
  return chosen;
}

function boxOf({ kind, next, values }: ConfigurationDescription, variables: readonly string[]): Excerpt["boxes"][0] {
  const named = values.slice(0, variables.length).map((value, index) => `${variables[index]}=${value}`);
  const own = values.slice(variables.length);
  const state = [...named, ...(own.length > 0 ? [`⟨${own.join(" ")}⟩`] : [])];
  const heading = next ?? kind;
  const lines = [heading, ...wrapped(state)];
  return {
    kind,
    lines: lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"].map(shortened) : lines.map(shortened),
    description: state.length > 0 ? `${heading} with ${state.join(", ")}` : heading,
  };
}

function wrapped(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < LONGEST_LINE) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

const shortened = (line: string): string => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE - 1)}…` : line);

function labelOf(mass: Fraction): string | undefined {
  const { exact, decimal } = exactly(mass);
  if (exact === "1") return undefined;
  return exact.length <= LONGEST_FRACTION ? exact : `≈${Number(Number(decimal).toPrecision(3))}`;
}
