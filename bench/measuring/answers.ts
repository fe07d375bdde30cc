import { approximate, enclose } from "../../oracles/index.js";
import type { Value } from "../../src/contract/answers.js";
import { parseExpression } from "../../src/language/index.js";

export function endsOf(value: Value | undefined): [low: number, high: number] {
  if (!value) throw new Error("no value");
  const ends = "lower" in value ? [value.lower, value.upper] : [value.decimal ?? value.exact];
  const [low, high = low] = ends.map((end) => approximate(enclose(parseExpression(end)).lower));
  return [low, high];
}
