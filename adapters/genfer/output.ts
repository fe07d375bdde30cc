/** Reads what Genfer prints. Each of its numbers is an interval, which mostly is one point. */

import Fraction from "fraction.js";
import { approximate } from "../../oracles/numbers/fractions.js";
import type { Value } from "../../src/contract/answers.js";
import { crash } from "../shared/adapter.js";
import { enclosed } from "../shared/answers.js";

/** Without `upper`, there is no upper bound. */
export interface Range {
  readonly lower: Fraction;
  readonly upper?: Fraction;
}

export const point = (value: number): Range => ({ lower: new Fraction(value), upper: new Fraction(value) });

/** Of ranges that hold no negative number. */
export const product = (a: Range, b: Range): Range => ({
  lower: a.lower.mul(b.lower),
  upper: a.upper && b.upper && a.upper.mul(b.upper),
});

/** For a difference that cannot be negative. */
export const difference = (a: Range, b: Range): Range => ({
  lower: b.upper ? a.lower.sub(b.upper) : new Fraction(0),
  upper: a.upper?.sub(b.lower),
});

export function valueOfRange({ lower, upper }: Range, isFloating: boolean): Value {
  const text = (end: Fraction) => (isFloating ? String(approximate(end)) : end.toFraction());
  return upper?.equals(lower) ? { exact: text(lower) } : { lower: text(lower), upper: upper ? text(upper) : "oo" };
}

export class Output {
  constructor(
    private readonly text: string,
    readonly native: string,
  ) {}

  /** The number after `label`, such as `Z` or `p(2)`. */
  find(label: string): Range | undefined {
    const line = this.text.split("\n").find(
      (own) =>
        own
          .replace(/^\w[^:]*: */, "")
          .replace(/ +/g, " ")
          .match(/^(.*?) (?:=|<=|∈) /)?.[1] === label,
    );
    const [, written] = /(?:=|∈) \[?(.*?)\]?(?: for all .*)?$/.exec(line ?? "") ?? [];
    if (written === undefined) return undefined;
    const [lower, upper = lower] = written.split(", ");
    const isEnd = (end: string) => /^-?\d/.test(end);
    if (isEnd(lower) && (isEnd(upper) || /^(inf|∞)$/.test(upper))) {
      return { lower: enclosed(lower).lower, upper: isEnd(upper) ? enclosed(upper).lower : undefined };
    }
    return crash(`Genfer prints: ${line?.replace(/ +/g, " ")}`, undefined, this.native);
  }

  read(label: string): Range {
    return this.find(label) ?? crash(`Genfer prints no ${label}`, undefined, this.native);
  }
}
