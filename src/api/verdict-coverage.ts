/** Carries a symbolic judgement over to the special values of the parameters, by judging again with them. */
import { Singular, unless } from "../algebra/control/failures.js";
import { tryWithShare } from "../algebra/control/meter.js";
import { Form } from "../algebra/forms/form.js";
import type { Termination } from "../contract/answers.js";
import type { ComparisonResult } from "../equivalence/compare.js";
import type { Block } from "../language/tree.js";
import { breakpointsOf, breaksAny, inequalitiesOf, naturalsAround } from "../semantics/parameters/admissible.js";
import type { Assumptions, ParameterSymbol } from "../semantics/parameters/assumptions.js";
import type { RunContext } from "../semantics/run/context.js";
import { ifValid } from "../semantics/run/refusals.js";
import type { Computation, TrialValues } from "./computation.js";
import { describeValues, doubtfulFaces, validSpecialValues, zerosWithin } from "./special-values.js";

export type Judgement = (ComparisonResult | { readonly kind: "inductive" }) & {
  termination?(): Termination;
  readonly scope?: "priors" | "states";
  readonly against?: "unfolding" | "loop";
  /** The side that a counterexample shows on the left, if it is not the first program. */
  readonly left?: Block;
};

/** A judgement, with the values that some parameters had in it. */
export interface Hearing {
  readonly values: TrialValues;
  readonly judgement: Judgement;
  readonly context: RunContext;
}

export const holds = ({ judgement }: Hearing): boolean => judgement.kind === "same" || judgement.kind === "inductive";

const MAX_LISTED_NATURALS = 200n;

export class Hearings {
  private readonly known = new Map<string, Hearing | undefined>();

  constructor(
    private readonly judge: (context: RunContext) => Judgement,
    private readonly computation: Computation,
  ) {}

  /** The values that were tried and found valid. */
  get valid(): TrialValues[] {
    return [...this.known.values()].flatMap((hearing) => (hearing ? [hearing.values] : []));
  }

  /** Nothing where a program is invalid. */
  at(values: TrialValues, context: RunContext = this.computation.context({ bindings: values })): Hearing | undefined {
    const key = describeValues(values);
    if (!this.known.has(key)) {
      this.known.set(
        key,
        ifValid(() => ({ values, judgement: this.judge(context), context })),
      );
    }
    return this.known.get(key);
  }

  /** Where the programs are valid, although a run that made these assumptions met an error. */
  despiteError(assumptions: Assumptions): Hearing[] {
    const valid = validSpecialValues(assumptions, this.computation.parameters, (values) => {
      const context = this.computation.context({ bindings: values });
      return [this.at(values, context) !== undefined, context.run.assumptions];
    });
    return (valid ?? []).flatMap((values) => this.at(values) ?? []);
  }

  /** The hearing and those at its special values, up to the first that is not `alike`. Nothing if they cannot be listed. */
  withSpecial(first: Hearing, among: "naturals" | "all", alike: (hearing: Hearing) => boolean): Hearing[] | undefined {
    const list = (): Hearing[] => {
      const all = new Set([first]);
      for (const hearing of all) {
        if (!alike(hearing)) return [...all].slice(0, [...all].indexOf(hearing) + 1);
        const faces = doubtfulFaces(hearing.context.run.assumptions);
        for (const values of zerosWithin(hearing.values, faces, this.computation.parameters, among)) {
          const special = this.at(values);
          if (special) all.add(special);
        }
      }
      return [...all];
    };
    return unless(Singular, () => tryWithShare(0.6, list));
  }

  /** `unknown` unless it is the same at the special values. */
  terminationOf(hearing: Hearing, among: "naturals" | "all"): Termination | undefined {
    const general = hearing.judgement.termination?.();
    if (general === undefined || general === "unknown") return general;
    const alike = ({ judgement }: Hearing): boolean => judgement.termination?.() === general;
    return this.withSpecial(hearing, among, alike)?.every(alike) ? general : "unknown";
  }
}

/** All values that a natural parameter may have, if its constraints leave only a few. */
export function fewValuesOf(
  { symbol, natural }: ParameterSymbol,
  { constraints }: Assumptions,
): TrialValues[] | undefined {
  const own = constraints.flatMap(inequalitiesOf).filter(({ margin }) => margin.indeterminates.join() === `${symbol}`);
  const list = (): TrialValues[] | undefined => {
    const margins = own.map(({ margin }) => margin);
    const beyond = (naturalsAround(breakpointsOf(margins, symbol)).at(-1) as Form).add(Form.ONE);
    const count = beyond.scale.numerator;
    if (count > MAX_LISTED_NATURALS || !breaksAny(own, new Map([[symbol, beyond]]))) return undefined;
    return Array.from({ length: Number(count) }, (_, value) => new Map([[symbol, Form.integer(value)]]));
  };
  return natural ? tryWithShare(0.1, list) : undefined;
}
