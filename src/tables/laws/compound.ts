/** Categorical draws, and sums of independent draws from any fixed law. */

import { NoClosedForm } from "../../algebra/control/failures.js";
import { Form } from "../../algebra/forms/form.js";
import { boundsOf } from "../../algebra/forms/numeric.js";
import { toSafeInteger } from "../../flow/evaluate.js";
import type { Law as ExactLaw } from "../../flow/laws.js";
import { boundedBy, type Growth, growthOfProduct } from "../numbers/growth.js";
import { Mass } from "../numbers/mass.js";
import { type Family, lowEnds } from "./families.js";
import type { Law } from "./law.js";
import { certain, ListedLaw, type Outcome, SumLaw } from "./listed.js";

/** Its operands are the probabilities of the values. */
export function categoricalOf(values: readonly number[]): Family {
  const [first, last] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return {
    name: `of ${values.join()}`,
    kinds: values.map(() => "probability"),
    lawAt: (chances) => new ListedLaw(values.map((value, index) => [value, Mass.near(chances[index].value, 1)])),
    supportIn: () => ({ first, last }),
    growth: () => boundedBy(last),
  };
}

/** Its operand is the number of draws. */
export function sumsOf(name: string, single: Law, growth: Growth): Family {
  const known = new Map<number, Law>([
    [0, certain(0)],
    [1, single],
  ]);
  const sumOf = (count: number, tail: number): Law => {
    let law = known.get(count);
    if (!law) {
      // Tables ask for one count after another, and adding a single draw is far cheaper than doubling.
      const part = known.has(count - 1) ? 1 : Math.floor(count / 2);
      law = new SumLaw(sumOf(part, tail), sumOf(count - part, tail), tail);
      known.set(count, law);
    }
    return law;
  };
  return {
    name,
    kinds: ["count"],
    lawAt: ([count], tail) => sumOf(count.value, tail),
    smallest: lowEnds,
    supportIn([{ high }]) {
      const { last } = single.row.support;
      return { first: 0, last: last === 0 || high.value === 0 ? 0 : last * high.value };
    },
    growth: ([count]) => growthOfProduct(count, growth),
  };
}

const MAX_PORTIONS = 14;

/** Lists the masses that the algebra gives, until about `tail` is left. */
export function listedFrom(exact: ExactLaw, tail: number): Law {
  const outcomes: Outcome[] = [];
  for (let index = 0; ; index++) {
    const portion = exact.portion(index);
    for (const [value, mass] of portion.outcomes) outcomes.push([toSafeInteger(value), massOfForm(mass)]);
    if (portion.rest.length === 0) return new ListedLaw(outcomes);
    const rest = massOfForm(exact.tailMoment(index + 1, 0));
    if (rest.roughly <= tail || index === MAX_PORTIONS) return new ListedLaw(outcomes, rest);
  }
}

export function massOfForm(form: Form | string): Mass {
  const bounds = form instanceof Form && (form.isRational ? [form.scale, form.scale] : boundsOf(form, 64));
  if (!bounds) throw new NoClosedForm("a mass cannot be bounded");
  const [low, high] = bounds.map((end) => (end.sign > 0 ? Mass.of(end) : Mass.ZERO));
  return low.upTo(high);
}
