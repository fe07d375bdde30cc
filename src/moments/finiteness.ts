/** For which values of the parameters a geometric sum is finite. */

import { NoClosedForm } from "../algebra/control/failures.js";
import { Form } from "../algebra/forms/form.js";
import { Rational } from "../algebra/numbers/rational.js";
import { breaksAny, hasPoleAt, type Inequality, inequalitiesOf } from "../semantics/parameters/admissible.js";
import { Region } from "../semantics/parameters/region.js";
import type { RunContext } from "../semantics/run/context.js";

/** Values to try for a witness that the assumptions can be met. */
const TRIALS = [1n, 999n, 500n, 250n, 750n, 100n, 900n, 3000n].map((own) => Form.rational(Rational.of(own, 1000n)));
const MAX_PARAMETERS = 3;

export class Finiteness {
  private readonly positive: Form[] = [];
  private readonly assumed: Form[] = [];

  constructor(private readonly context: RunContext) {}

  /** True if the gap is positive inside the domains, or in a part of them, which is then assumed. */
  isPositive(gap: Form, leaks: boolean): boolean {
    if (leaks) this.positive.push(gap);
    if (leaks || this.positive.some((known) => known.equals(gap))) return true;
    const inequalities = [
      ...this.context.run.assumptions.constraints.flatMap(inequalitiesOf),
      ...this.assumed.map((margin) => ({ margin, strict: true })),
    ];
    const sign = new Region(gap.indeterminates, inequalities).signOf(gap);
    if (sign !== undefined) return sign > 0;
    if (!isSatisfiable([...inequalities, { margin: gap, strict: true }])) {
      throw new NoClosedForm("a moment may be infinite for all values of the parameters");
    }
    this.assumed.push(gap);
    this.positive.push(gap);
    return true;
  }

  /** The answer takes every symbolic probability to be positive. */
  assume(): void {
    const { assumptions, parameters } = this.context.run;
    if (parameters.size > 0) assumptions.interiorOnly = true;
    for (const gap of this.assumed) assumptions.add(gap, "rate");
  }
}

function isSatisfiable(inequalities: readonly Inequality[]): boolean {
  const symbols = [...new Set(inequalities.flatMap(({ margin }) => margin.indeterminates))];
  if (symbols.length > MAX_PARAMETERS) return false;
  const points = symbols.reduce<[number, Form][][]>(
    (partial, symbol) =>
      partial.flatMap((point) => TRIALS.map((value): [number, Form][] => [...point, [symbol, value]])),
    [[]],
  );
  const strict = inequalities.map(({ margin }) => ({ margin, strict: !margin.isZero }));
  return points
    .map((point) => new Map(point))
    .some((point) => !strict.some(({ margin }) => hasPoleAt(margin, point)) && !breaksAny(strict, point));
}
