/** What a run assumes of its symbolic parameters. */
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import { printForm } from "../../algebra/forms/print.js";

/** `probability` is [0, 1], `success` is (0, 1], `proper` is (0, 1), `rate` is [0, oo), and `one` is just 1. */
export type Domain = "probability" | "success" | "proper" | "rate" | "one";

/** The program is valid only where `value`, a form in the parameters, lies in `domain`. */
export interface Constraint {
  readonly value: Form;
  readonly domain: Domain;
}

export interface ParameterSymbol {
  readonly name: string;
  readonly symbol: number;
  readonly natural: boolean;
}

export class Assumptions {
  private readonly byText = new Map<string, Constraint & { readonly text: string }>();
  /**
   * Whether a result holds only inside the domains, because it took a probability that is not written as 0 to be
   * positive: in solving a loop, proving termination or normalizing.
   */
  interiorOnly = false;

  add(value: Form, domain: Domain): void {
    const text = printForm(value);
    this.byText.set(`${domain} ${text}`, { value: reduce(value), domain, text });
  }

  get constraints(): Constraint[] {
    return [...this.byText.values()];
  }

  /** `closed` is for results that were checked on the boundary too. */
  describe(closed: boolean = !this.interiorOnly): string[] {
    const all = [...this.byText.values()];
    const below = closed ? "<=" : "<";
    // Beside a constraint on `p`, the one that makes `p` or `1 - p` a probability says nothing new.
    const isImplied = ({ value, domain, text }: (typeof all)[number]): boolean =>
      domain === "probability" &&
      all.some((other) => {
        if (other.domain === "rate" || other.domain === "one") return false;
        if (other.text === text) return other.domain !== domain;
        return other.text.length < text.length && other.value.add(value).equals(Form.ONE);
      });
    const sentences = all
      .filter((constraint) => !isImplied(constraint))
      .map(({ text, domain }) => {
        if (domain === "one") return `${text} = 1`;
        if (domain === "rate") return `0 ${below} ${text}`;
        return `0 ${domain === "probability" ? below : "<"} ${text} ${domain === "proper" ? "<" : below} 1`;
      });
    return [...new Set(sentences)];
  }
}
