/** The coefficients of a moment system at given values of the control variables. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { charge } from "../../algebra/control/meter.js";
import { Form } from "../../algebra/forms/form.js";
import { substitute } from "../../algebra/forms/substitute.js";
import { compile, type Evaluator, storedIn, toRational, type Values } from "../../flow/evaluate.js";
import type { Expression } from "../../language/tree.js";
import { hasParameter } from "../../language/walk.js";
import { State } from "../../semantics/pieces/state.js";
import { evaluateWeight } from "../../semantics/rules/weight.js";
import type { Atom } from "./atoms.js";
import type { Combination, Moment, MomentSystem, Transfer } from "./system.js";

/** What a sequence of transfers does. Its coefficients are free of variables, and equal sequences are one object. */
export class Passage {
  private readonly rows: (Combination | undefined)[] = [];
  private readonly longer = new Map<Transfer, Map<string, Passage>>();

  constructor(private readonly computeRow: (moment: Moment) => Combination = (moment) => [[moment, Form.ONE]]) {}

  /** A moment after the passage, in terms of those before it. */
  rowOf(moment: Moment): Combination {
    let row = this.rows[moment];
    if (!row) {
      row = this.computeRow(moment);
      this.rows[moment] = row;
    }
    return row;
  }

  /** `key` tells the values that the transfer reads. */
  followedBy(transfer: Transfer, key: string, evaluate: (row: Combination) => Combination): Passage {
    let byKey = this.longer.get(transfer);
    if (!byKey) {
      byKey = new Map();
      this.longer.set(transfer, byKey);
    }
    let passage = byKey.get(key);
    if (!passage) {
      // At once, since a long chain of passages that wait for each other would overflow the stack.
      const rows = new Map([...transfer.rows].map(([moment, row]) => [moment, this.before(evaluate(row))]));
      passage = new Passage((moment) => rows.get(moment) as Combination);
      byKey.set(key, passage);
    }
    return passage;
  }

  private before(row: Combination): Combination {
    const sums = new Map<Moment, Form>();
    for (const [middle, coefficient] of row) {
      for (const [first, factor] of this.rowOf(middle)) {
        charge(2);
        sums.set(first, coefficient.multiply(factor).add(sums.get(first) ?? Form.ZERO));
      }
    }
    return [...sums];
  }
}

export class Weights {
  /** Where each slot's value stands in `Values`. */
  readonly indices: ReadonlyMap<number, number>;
  private readonly evaluators = new Map<Expression, Evaluator>();
  private readonly read = new Map<Transfer, readonly number[]>();

  constructor(private readonly system: MomentSystem) {
    const slots = new Set(system.flow.instructions.flatMap((instruction) => system.controlAt(instruction)));
    this.indices = new Map([...slots].map((slot, index) => [slot, index]));
  }

  indexOf(slot: number): number {
    return this.indices.get(slot) as number;
  }

  evaluatorOf(expression: Expression): Evaluator {
    const { scope } = this.system.context;
    let evaluator = this.evaluators.get(expression);
    if (!evaluator) {
      evaluator = compile(expression, (name) => this.indexOf(scope.lookUp(name).slot));
      this.evaluators.set(expression, evaluator);
    }
    return evaluator;
  }

  extended(passage: Passage, transfer: Transfer, values: Values): Passage {
    if (transfer.isIdentity) return passage;
    let read = this.read.get(transfer);
    if (!read) {
      read = this.slotsReadBy([...transfer.rows.values()].flat().map(([, own]) => own)).map((slot) =>
        this.indexOf(slot),
      );
      this.read.set(transfer, read);
    }
    const key = read.length === 0 ? "" : read.map((index) => values[index]).join();
    return passage.followedBy(transfer, key, (row) => this.at(row, values));
  }

  /** Without the coefficients that are 0. */
  at(combination: Combination, values: Values): Combination {
    return combination
      .map(([moment, coefficient]) => [moment, this.numberOf(coefficient, values)] as const)
      .filter(([, value]) => !value.isZero);
  }

  slotsReadBy(polynomials: readonly Form[]): number[] {
    const { atoms, context } = this.system;
    const direct = polynomials.flatMap(({ variables }) => variables.filter((symbol) => !atoms.bySymbol.has(symbol)));
    return [...new Set([...direct, ...polynomials.flatMap((own) => context.scope.slotsOf(atoms.readBy(own)))])];
  }

  numberOf(polynomial: Form, values: Values): Form {
    if (polynomial.variables.length === 0) return polynomial;
    const imageOf = (symbol: number): Form => {
      const atom = this.system.atoms.bySymbol.get(symbol);
      return atom ? this.atomAt(atom, values) : Form.integer(values[this.indexOf(symbol)]);
    };
    return substitute(polynomial, new Map(polynomial.variables.map((symbol) => [symbol, imageOf(symbol)])));
  }

  private atomAt(atom: Atom, values: Values): Form {
    const { atoms, context } = this.system;
    const { expression } = atom;
    const valueIn = (slot: number): bigint => BigInt(values[this.indexOf(slot)]);
    if (atom.kind === "moment") return atoms.momentAt(expression, atom.order, valueIn);
    if (atom.kind === "count")
      return Form.integer(storedIn("count", this.evaluatorOf(expression)(values), expression.at));
    if (!hasParameter(expression)) return Form.rational(toRational(this.evaluatorOf(expression)(values)));
    const state = State.of(context.scope.slotsOf(context.scope.reads(expression)).map((slot) => [slot, valueIn(slot)]));
    let value: Form | undefined;
    evaluateWeight(expression, { state, form: Form.ONE }, context, (_, weight) => {
      value = weight;
    });
    if (!value) throw new NoClosedForm("a value has no closed form");
    return value;
  }
}
