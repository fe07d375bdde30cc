/** What a run assumes: of its symbolic parameters, and of what it could not show valid. */

import { reduce } from "../../algebra/forms/cancel.js";
import { Form, generatorOf } from "../../algebra/forms/form.js";
import { printForm } from "../../algebra/forms/print.js";
import { factorsOf } from "../../algebra/polynomials/factors.js";
import { type ParameterValues, vanishesAt } from "../../algebra/solving/reals.js";
import { isFunction } from "../../algebra/solving/unwrap.js";
import type { Expression } from "../../language/tree.js";

/** `probability` is [0, 1], `success` is (0, 1], `proper` is (0, 1), `rate` is [0, oo), and `one` is just 1. */
export type Domain = "probability" | "success" | "proper" | "rate" | "one" | "nonzero";

/** Where a run gets this far, the program is valid only if `value`, a form in the parameters, lies in `domain`. */
export interface Constraint {
  readonly value: Form;
  readonly domain: Domain;
  readonly text: string;
}

export interface ParameterSymbol {
  readonly name: string;
  readonly symbol: number;
  readonly natural: boolean;
}

export class Assumptions {
  private readonly byText = new Map<string, Constraint>();
  /**
   * Whether a result may jump on the boundary of the domains, because it took a probability that is not written as 0
   * to be positive: in solving a loop, proving termination or normalizing state by state.
   */
  interiorOnly = false;
  /** Whether the posterior may be undefined on the boundary, or an infinite moment finite. */
  degenerates = false;
  /** Forms that a proof took to be positive, although no run may have met them. */
  readonly takenPositive: Form[] = [];
  /** Forms at whose zeros the program may be valid, but the answer does not hold. */
  readonly exceptions: Form[] = [];
  /** Masses that were divided by, and may be 0 even inside the domains. */
  readonly survivals: Form[] = [];
  /** The probabilities and draws that gave a constraint. */
  readonly constrained = new Set<Expression>();
  /** What could not be shown valid, as sentences. */
  readonly unproved = new Set<string>();

  /** `roots` are values of parameters that have no closed form, and so stay symbols in the run. */
  constructor(private readonly roots: ParameterValues = new Map()) {}

  add(value: Form, domain: Domain): void {
    const text = printForm(value);
    this.byText.set(`${domain} ${text}`, { value: reduce(value), domain, text });
  }

  /** The divisor may cancel, so the quotient does not show where it is undefined. */
  addDivisor(divisor: Form): void {
    if (!divisor.hasParameters || divisor.variables.length > 0) return;
    const factors = factorsOf(divisor.numerator).map((factor) => Form.of(factor));
    for (const factor of factors) if (!factor.isNumber) this.add(factor, "nonzero");
  }

  /** With a root of parameters, as in the chance that a biased walk escapes, a mass can be 0 on a whole interval. */
  addSurvival(mass: Form): void {
    const hasRoot = mass.numerator.symbols.some((symbol) => isFunction(symbol) && generatorOf(symbol)?.kind === "root");
    if (
      hasRoot &&
      mass.variables.length === 0 &&
      !this.survivals.some((known) => known.numerator.equals(mass.numerator))
    )
      this.survivals.push(mass);
  }

  absorb(other: Assumptions): void {
    for (const [key, constraint] of other.byText) this.byText.set(key, constraint);
    this.interiorOnly ||= other.interiorOnly;
    this.degenerates ||= other.degenerates;
    for (const list of ["takenPositive", "exceptions", "survivals"] as const) {
      this[list].push(...other[list].filter((form) => !this[list].includes(form)));
    }
    for (const node of other.constrained) this.constrained.add(node);
    for (const sentence of other.unproved) this.unproved.add(sentence);
  }

  /** In the order in which the run met them. */
  get constraints(): Constraint[] {
    return [...this.byText.values()];
  }

  get isBoundaryInDoubt(): boolean {
    return this.interiorOnly || this.degenerates;
  }

  /** Writes a weight as 0 or 1 if that is its value at the roots. The rules tell no other values apart. */
  simplified(weight: Form): Form {
    if (this.roots.size === 0 || weight.isNumber) return weight;
    return [Form.ZERO, Form.ONE].find((end) => vanishesAt(weight.subtract(end), this.roots)) ?? weight;
  }
}
