/** The values of the parameters for which an answer is claimed, and their description as chains of comparisons. */
import { Singular, unless } from "../../algebra/control/failures.js";
import { tryWithShare } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { printForm } from "../../algebra/forms/print.js";
import { hasGenerators, nameOf } from "../../algebra/polynomials/symbols.js";
import { type ExactReal, type ParameterValues, signAt } from "../../algebra/solving/reals.js";
import {
  breakpointsOf,
  breaksAny,
  facesOf,
  hasPoleAt,
  type Inequality,
  inequalitiesOf,
  isNatural,
  nonzero,
  vanishesOnInterval,
} from "./admissible.js";
import type { Assumptions, Constraint, ParameterSymbol } from "./assumptions.js";
import { Region } from "./region.js";
import { distinctFactors } from "./singularities.js";

/** Leaving out a comparison that says nothing new is only cosmetic, so it gets little of the work. */
const TIDYING_SHARE = 0.02;

export class Conditions {
  private constraints: Constraint[];
  private readonly excluded: Form[];
  private readonly naturals: readonly number[];

  /** If `open`, real parameters are kept off the boundary. Natural ones never are: the caller must try them there. */
  constructor(
    assumptions: Assumptions,
    parameters: readonly ParameterSymbol[],
    private readonly open: boolean,
  ) {
    this.constraints = assumptions.constraints;
    this.naturals = parameters.filter(({ natural }) => natural).map(({ symbol }) => symbol);
    this.excluded = [...assumptions.exceptions];
    this.excludeReal(assumptions.survivals);
    if (!open) return;
    const closed = this.constraints.filter((constraint) => !this.isOpen(constraint));
    this.excludeReal([...facesOf(closed), ...assumptions.takenPositive]);
  }

  exclude(forms: readonly Form[]): void {
    this.excluded.push(...forms);
  }

  /** Leaves out the zeros of those factors that have a real parameter. */
  excludeReal(forms: readonly Form[]): void {
    const hasReal = ({ indeterminates }: Form): boolean => indeterminates.some((own) => !this.naturals.includes(own));
    this.excluded.push(...distinctFactors(forms).filter(hasReal));
  }

  /** Takes in a point where the program is valid, by dropping the constraints of branches that are not taken there. */
  include(point: ParameterValues): void {
    const binds = (constraint: Constraint): boolean =>
      tryWithShare(0.1, () => !breaksAny(inequalitiesOf(constraint), point)) ?? true;
    this.constraints = this.constraints.filter(binds);
  }

  excludes(point: ParameterValues): boolean {
    return breaksAny(this.excluded.map(nonzero), point);
  }

  get inequalities(): Inequality[] {
    return [...this.bounds(), ...this.divisors().map(nonzero)];
  }

  describe(): string[] {
    const all = this.constraints.filter(({ domain }) => domain !== "nonzero");
    // Beside a constraint on `p`, the one that makes `p` or `1 - p` a probability says nothing new.
    const isImplied = ({ value, domain, text }: Constraint): boolean =>
      domain === "probability" &&
      all.some((other) => {
        if (other.domain === "rate" || other.domain === "one") return false;
        if (other.text === text) return other.domain !== domain;
        return other.text.length < text.length && other.value.add(value).equals(Form.ONE);
      });
    const chains = all.filter((constraint) => !isImplied(constraint)).map((constraint) => this.chainOf(constraint));
    const exclusions = distinctFactors(this.divisors()).flatMap(
      (factor) =>
        unless(Singular, () => tryWithShare(TIDYING_SHARE, () => this.zerosToExclude(factor))) ?? [
          `${printForm(factor)} != 0`,
        ],
    );
    return [...new Set([...chains, ...exclusions])];
  }

  private isOpen({ value, domain }: Constraint): boolean {
    return this.open && domain !== "one" && !value.indeterminates.some((own) => this.naturals.includes(own));
  }

  private divisors(): Form[] {
    return [
      ...this.constraints.filter(({ domain }) => domain === "nonzero").map(({ value }) => value),
      ...this.excluded,
    ];
  }

  private bounds(): Inequality[] {
    return this.constraints
      .filter(({ domain }) => domain !== "nonzero")
      .flatMap((own) =>
        inequalitiesOf(own).map(({ margin, strict }) => ({ margin, strict: strict || this.isOpen(own) })),
      );
  }

  private chainOf(constraint: Constraint): string {
    const { text, domain } = constraint;
    const below = this.isOpen(constraint) ? "<" : "<=";
    if (domain === "one") return `${text} = 1`;
    if (domain === "rate") return `0 ${below} ${text}`;
    return `0 ${domain === "probability" ? below : "<"} ${text} ${domain === "proper" ? "<" : below} 1`;
  }

  /** One comparison for each zero that the chains let through; nothing if the zeros cannot be listed. */
  private zerosToExclude(factor: Form): string[] | undefined {
    const [symbol, ...others] = factor.indeterminates;
    const bounds = this.bounds();
    if (others.length > 0) {
      const isInside = this.open && !factor.indeterminates.some((own) => this.naturals.includes(own));
      return isInside && new Region(factor.indeterminates, bounds).signOf(factor) ? [] : undefined;
    }
    const own = bounds.filter(({ margin }) => margin.indeterminates.join() === `${symbol}`);
    const isLetThrough = (value: ExactReal): boolean => {
      const point = new Map([[symbol, value]]);
      const readable = own.filter(({ margin }) => !hasPoleAt(margin, point));
      return signAt(factor, point) === 0 && !breaksAny(readable, point);
    };
    if (hasGenerators(factor.numerator) && vanishesOnInterval(factor, own, symbol)) return undefined;
    const points = breakpointsOf([factor], symbol);
    const zeros = points.filter(
      (point) => (!this.naturals.includes(symbol) || isNatural(point)) && isLetThrough(point),
    );
    if (!zeros.every((zero) => zero instanceof Form)) return undefined;
    return zeros.map((zero) => `${nameOf(symbol)} != ${printForm(zero)}`);
  }
}

/** The sentences that start with `valid:`. */
export const describeUnproved = ({ unproved }: Assumptions): string[] => [...unproved].map((own) => `valid: ${own}`);
