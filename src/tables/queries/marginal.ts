/** The joint table of some formulas in one term. */

import { isDomainError } from "../../semantics/run/refusals.js";
import type { Factor } from "../factors/factor.js";
import { Column } from "../formulas/column.js";
import { axesOf, type Formula } from "../formulas/formula.js";
import type { Estimate } from "../formulas/ranges.js";
import type { Mass } from "../numbers/mass.js";
import { read } from "../numbers/masses.js";
import type { Pass } from "../terms/pass.js";
import { tabulated } from "../terms/tabulation.js";
import { jointOf, type Term, tidied, valueIn } from "../terms/term.js";

export class Marginal {
  readonly term: Term;
  readonly formulas: readonly Formula[];
  readonly joint: Factor;
  readonly weight: Mass;
  /** One for each formula, over the axes of `joint`. */
  readonly columns: readonly Column[];

  constructor(whole: Term, formulas: readonly Formula[], pass: Pass) {
    const values = new Map(formulas.map((formula, index) => [`the quantity ${index}`, formula]));
    const names = [...values.keys()];
    this.term = names.reduce((term, name) => tabulated(term, name, pass), tidied({ ...whole, values }));
    this.formulas = names.map((name) => valueIn(this.term, name));
    [this.joint] = jointOf(this.term, axesOf(this.formulas));
    this.weight = this.term.weight;
    this.columns = this.formulas.map((formula) => new Column(formula, this.joint.axes));
  }

  get size(): number {
    return this.joint.entries.length / 2;
  }

  get reachedCells(): number {
    return this.joint.entries.reduce((count, end, index) => count + Number(index % 2 === 1 && end > 0), 0);
  }

  massAt(cell: number): Mass {
    return read(this.joint.entries, cell, this.joint.exponent).times(this.weight);
  }

  /** Nothing for a cell without runs, or with an error that no run is known to meet. */
  valuesAt(cell: number): Estimate[] | undefined {
    if (this.joint.entries[2 * cell + 1] === 0) return undefined;
    try {
      return this.columns.map((column) => column.at(cell));
    } catch (error) {
      if (!isDomainError(error) || this.massAt(cell).low > 0) throw error;
      return undefined;
    }
  }
}
