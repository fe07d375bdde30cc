import type { ChainOptions } from "../../../oracles/index.js";
import { taylorCoefficients, unfoldChain } from "../../../oracles/index.js";
import type { Expression, Program } from "../../../src/language/index.js";
import type { Case } from "../case.js";
import { draw, namesIn, nodesIn, nodesOf, number, wholeNumber } from "../nodes.js";
import { probesOf, showState } from "../probes.js";
import { domainErrorIn, unlessRefused } from "../refused.js";
import type { Subject } from "../subject.js";
import { readCase, readConcrete, writeCase } from "../subject.js";
import { editProgram } from "../transforms/edit.js";

/** Proofs that a case is invalid. */

/** Follows a tail down to about 2^-100. */
const BUDGET = 3000;
const PROBE_BUDGET = 600;
const FAR_DEGREE = 60n;
const INVALID_DRAW = draw("bernoulli", number(2));

/** The chain stops where a tail is light, but a term that is written out, or another tail, may lie beyond that. */
function farNegativeTerm(series: Expression): string | undefined {
  const nodes = nodesIn(series);
  const names = [...new Set(namesIn(nodes))];
  const powers = nodes.flatMap((node) =>
    node.kind === "binary" && node.operator === "^" ? (wholeNumber(node.right) ?? []) : [],
  );
  if (names.length !== 1) return undefined;
  const coefficient = unlessRefused(() => taylorCoefficients(series, names));
  const isNegative = (degree: bigint) => {
    // From below, so that no recurrence runs deep.
    for (let step = 0n; step < degree; step += 100n) coefficient?.([step]);
    return coefficient?.([degree]).upper.lt(0);
  };
  // A product or a composition moves the term a little.
  const suspects = powers.flatMap((power) => (power < 100n ? [power, power + 1n, power + 2n] : [power]));
  const degree = [...suspects, FAR_DEGREE].find((power) => power < 5000n && unlessRefused(() => isNegative(power)));
  return degree === undefined ? undefined : `The coefficient of ${names[0]}^${degree} is negative.`;
}

/** Whether a given generating function has a negative coefficient cannot always be decided. */
export function hasFarNegativeTerm({ programs, prior }: Subject): boolean {
  const given = programs.flatMap(nodesOf).flatMap((node) => (node.kind === "pgf" ? [node.series] : []));
  return [prior, ...given].some((series) => farNegativeTerm(series) !== undefined);
}

function errorFrom(program: Program, options: ChainOptions): string | undefined {
  const met = domainErrorIn(() => unfoldChain(program, options));
  if (met) return met.message;
  for (const node of nodesOf(program)) {
    const flaw = node.kind === "pgf" && farNegativeTerm(node.series);
    const marked = () =>
      readCase(
        writeCase({
          programs: [editProgram(program, { expression: (own) => (own === node ? INVALID_DRAW : undefined) })],
          prior: number(1),
          queries: [],
          settings: {},
        }),
      ).programs[0];
    if (flaw && domainErrorIn(() => unfoldChain(marked(), options))) return flaw;
  }
  return undefined;
}

/** An error that some run meets: from the prior or, in a pair, from one of the states that are tried. */
export function domainErrorOf(testCase: Case): string | undefined {
  const { programs, prior } = readConcrete(testCase);
  if (programs.length === 1) return farNegativeTerm(prior) ?? errorFrom(programs[0], { prior, budget: BUDGET });
  for (const state of probesOf(programs)) {
    const error = errorFrom(programs[0], { state, budget: PROBE_BUDGET });
    if (error)
      return `From ${showState(
        programs[0].variables.map(({ name }) => name),
        state,
      )}: ${error}`;
  }
  return undefined;
}
