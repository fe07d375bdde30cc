/** Numbers that the oracles' own arithmetic takes from an engine's closed form. `undefined` means: cannot tell. */
import Fraction from "fraction.js";
import { enclose, type Interval, type State, taylorCoefficients } from "../../../oracles/index.js";
import { type Expression, mapExpression } from "../../../src/language/index.js";
import { binary, number } from "../../cases/nodes.js";
import { unlessRefused } from "../../cases/refused.js";
import type { Reader } from "./reader.js";
import type { Span } from "./span.js";

/** Powers above this make exact evaluation at a fraction slow. */
export const LARGEST_POWER = 400;

/** How long a closed form may be to be expanded, and the limit on that work. A longer one is still evaluated at points. */
const EXPANSION = { usual: { length: 4000, work: 20_000 }, thorough: { length: 200_000, work: 1_000_000 } };
const EXCERPT = 160;
const PRIMES = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];

/** A point of the unit cube at which different monomials have different values, for up to twelve variables. */
export function genericPoint(dimensions: number): Fraction[] {
  return Array.from({ length: dimensions }, (_, index) => {
    const prime = PRIMES[index % PRIMES.length];
    return new Fraction(prime - 1, prime);
  });
}

export class ClosedForm {
  private readonly series: Expression;
  private readonly isSparse: boolean;
  private readonly expansion: { readonly length: number; readonly work: number };
  private taylor?: (state: State) => Interval;

  constructor(
    readonly text: string,
    readonly variables: readonly string[],
    private readonly reader: Reader,
    isThorough = false,
  ) {
    this.expansion = isThorough ? EXPANSION.thorough : EXPANSION.usual;
    this.series = reader.expression(text, "the posterior", variables);
    this.isSparse = [...text.matchAll(/\^\(?(\d{3,})/g)].some(([, power]) => Number(power) > LARGEST_POWER);
  }

  /** Short enough for a message. */
  get excerpt(): string {
    return this.text.length <= EXCERPT ? this.text : `${this.text.slice(0, EXCERPT)}…`;
  }

  at(coordinates: readonly Fraction[], bits?: number): Span | undefined {
    if (this.isSparse && !coordinates.every((value) => value.equals(1))) return undefined;
    return this.read(() => enclose(this.series, { values: this.valuesWith(coordinates), bits }));
  }

  atGenericPoint(): Span | undefined {
    return this.at(genericPoint(this.variables.length));
  }

  mass(): Span | undefined {
    return this.at(this.variables.map(() => new Fraction(1)));
  }

  coefficient(state: State): Span | undefined {
    if (this.text.length > this.expansion.length) return undefined;
    return this.read(() => {
      this.taylor ??= taylorCoefficients(this.series, this.variables, {
        values: this.reader.values,
        work: this.expansion.work,
      });
      return this.taylor(state);
    });
  }

  /** For orders k, the expectation of the product of the binomial coefficients `C(name, k)`: the series around 1. */
  binomialMoments(names: readonly string[]): (orders: State) => Span | undefined {
    if (this.text.length > this.expansion.length) return () => undefined;
    const shifted = mapExpression(this.series, (node) => {
      if (node.kind !== "variable" || !this.variables.includes(node.name)) return node;
      return names.includes(node.name) ? binary(number(1), "+", node) : number(1);
    });
    const taylor = unlessRefused(() => taylorCoefficients(shifted, names, { values: this.reader.values }));
    return (orders) => taylor && this.read(() => taylor(orders));
  }

  private valuesWith(coordinates: readonly Fraction[]): Map<string, Fraction> {
    return new Map([
      ...this.reader.values,
      ...this.variables.map((name, index) => [name, coordinates[index]] as const),
    ]);
  }

  private read(compute: () => Interval): Span | undefined {
    const interval = unlessRefused(compute);
    return interval && this.reader.widened(interval);
  }
}
