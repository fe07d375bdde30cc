/** What a check has compared. It passes only if something was narrow enough for a wrong answer to miss. */
import type { Outcome } from "./law.js";
import type { Span } from "./span.js";
import { expectOverlap, isPoint, toNumber, WRONG_VALUE } from "./span.js";

export const ENGINE_TOO_WIDE = "the engine's interval is too wide";
export const ORACLES_TOO_WIDE = "the oracles' interval is too wide";

export const UNSEEN_DIFFERENCE = "a difference that the oracles cannot see";

/** How much one comparison shows: all, something, or next to nothing for this reason. */
export type Weight = "exact" | "interval" | typeof ENGINE_TOO_WIDE | typeof ORACLES_TOO_WIDE | typeof UNSEEN_DIFFERENCE;

/** Two intervals are narrow if together they span at most this share of the value, or at most `WIDTH`. */
const SHARE = 0.1;
const WIDTH = 0.01;

export function areNarrow(spans: readonly Span[], share = SHARE): boolean {
  const width = spans.reduce((sum, span) => sum + (isPoint(span) ? 0 : toNumber(span.upper) - toNumber(span.lower)), 0);
  const size = Math.min(...spans.flatMap(({ lower, upper }) => [lower, upper]).map((end) => Math.abs(toNumber(end))));
  return width <= WIDTH || (Number.isFinite(width) && width <= share * size);
}

/** Of an engine's value beside an oracle's. */
export function weightOf(expected: Span, actual: Span): Weight {
  if (isPoint(expected) && isPoint(actual)) return "exact";
  if (areNarrow([expected, actual])) return "interval";
  return areNarrow([actual]) && !isPoint(expected) ? ORACLES_TOO_WIDE : ENGINE_TOO_WIDE;
}

export class Evidence {
  private readonly weights = new Set<Weight>();

  add(weight: Weight): void {
    this.weights.add(weight);
  }

  /** Fails unless some number lies in both. */
  byOracle(label: string, expected: Span, actual: Span, source?: string, symptom = WRONG_VALUE): void {
    expectOverlap(symptom, label, expected, actual, source);
    this.add(weightOf(expected, actual));
  }

  /** The same, where the expectation comes from other answers of the engine. */
  byEngine(label: string, expected: Span, actual: Span, source: string, symptom = WRONG_VALUE): void {
    expectOverlap(symptom, label, expected, actual, source);
    const weight = weightOf(expected, actual);
    this.add(weight === ORACLES_TOO_WIDE ? ENGINE_TOO_WIDE : weight);
  }

  /** A pass is exact only if every comparison was. */
  outcome(tags: readonly string[]): Outcome {
    const { weights } = this;
    if (weights.has("exact") || weights.has("interval")) {
      const evidence = weights.size === 1 && weights.has("exact") ? "exact" : "interval";
      return { kind: "pass", evidence, ...(tags.length > 0 && { tags }) };
    }
    const [reason = "nothing to compare"] = weights.has(ENGINE_TOO_WIDE) ? [ENGINE_TOO_WIDE] : weights;
    return { kind: "skip", reason };
  }
}
