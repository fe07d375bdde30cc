/** The cases that test the laws on a user's own program. */

import fc from "fast-check";
import { evaluatorOf, unfoldChain } from "../../oracles/index.js";
import type { Expression, Source } from "../../src/language/index.js";
import {
  CredipError,
  findLoop,
  type Program,
  parseExpression,
  parsePrior,
  parseProgram,
  printExpression,
  printQuery,
} from "../../src/language/index.js";
import type { Case, Family } from "../cases/case.js";
import { hasFeature, isWithin, missingFeatures } from "../cases/features.js";
import { assign, binary, number, statementsOf, unranged, variable, wholeNumber } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import type { Settings } from "../cases/subject.js";
import { withoutBlanks, writeCase, writeValues } from "../cases/subject.js";
import { claimsIn } from "../cases/transforms/loops.js";
import { rewritten } from "../cases/transforms/rewrites.js";
import { substitute, withValues } from "../cases/transforms/values.js";
import { adequacy } from "./adequacy.js";
import { annotations } from "./annotations.js";
import { assumptions } from "./assumptions.js";
import { bounds } from "./bounds.js";
import { counterexamplesAreReal } from "./counterexamples-are-real.js";
import { equivalenceIsComplete } from "./equivalence-is-complete.js";
import { equivalenceIsSound } from "./equivalence-is-sound.js";
import { FAMILIES, isUsersLaw } from "./index.js";
import { invariants } from "./invariants.js";
import type { Law } from "./judging/law.js";
import { linearity } from "./linearity.js";
import { mass } from "./mass.js";
import { optimum } from "./optimum.js";
import { parameters } from "./parameters.js";
import { parkInduction } from "./park-induction.js";
import { passThrough } from "./pass-through.js";
import { queries } from "./queries.js";
import { roundTrip } from "./round-trip.js";
import { sampling } from "./sampling.js";
import { solvedLoops } from "./solved-loops.js";
import { synthesis } from "./synthesis.js";
import { termination } from "./termination.js";
import { unfolding } from "./unfolding.js";
import { unrolling } from "./unrolling.js";

/** One program deserves a far longer chain than one of thousands. */
const BUDGET = "20000";
const ASKED_VARIABLES = 3;
const REAL_VALUES = ["1/3", "2/5", "3/7", "1/5"];
const REWRITES = ["swap-choice", "negate-guard", "mirror"];

export interface CaseUnderLaw {
  readonly law: Law;
  readonly case: Case;
}

const under = (laws: readonly Law[], ...cases: Case[]): CaseUnderLaw[] =>
  cases.flatMap((testCase) => laws.map((law) => ({ law, case: testCase })));

export class UsersProgram {
  /** As written, and with the values that the user has given. They are one if there are none. */
  private readonly symbolic: Variant;
  private readonly concrete: Variant;

  /** Throws a `CredipError` if the program or the prior is invalid, as far as the chain can tell. */
  constructor(source: Source, priorText = "1", given: Readonly<Record<string, string>> = {}) {
    const { program } = parseProgram(source);
    const prior = parsePrior(priorText, program);
    const { program: valued } = parseProgram(source, { parameters: given });
    // A value that nobody chose may be what is invalid. The cases are then skipped.
    if (valued.parameters.length === 0) expectValid(valued, parsePrior(priorText, valued));
    const values = program.parameters.map(({ name, type }, index): [string, string] => [
      name,
      Object.hasOwn(given, name)
        ? asFraction(given[name])
        : type === "nparam"
          ? "2"
          : REAL_VALUES[index % REAL_VALUES.length],
    ]);
    this.symbolic = { text: typeof source === "string" ? source : source.text, program, prior, values };
    const substituted = withValues(program, given);
    this.concrete =
      Object.keys(given).length === 0
        ? this.symbolic
        : {
            text: spell(substituted),
            program: substituted,
            prior: substitute(prior, given),
            values: values.filter(([name]) => !Object.hasOwn(given, name)),
          };
  }

  /** The parameters that the user has given no value. */
  get unvalued(): string[] {
    return this.concrete.values.map(([name]) => name);
  }

  missingFeatures(features?: ReadonlySet<string>): string[] {
    return missingFeatures(caseOf(this.concrete, features, {}), features);
  }

  /** Those that an engine with these features takes. */
  cases(features?: ReadonlySet<string>, laws: readonly Law[] = []): CaseUnderLaw[] {
    const { symbolic, concrete } = this;
    const all = [
      ...inferenceCases(concrete, features),
      ...verdictCases(concrete),
      ...(symbolic === concrete
        ? []
        : [...under([parameters], caseOf(symbolic, features, {})), ...optimumCases(symbolic, features)]),
    ];
    const ofUsers = laws
      .filter(({ name }) => isUsersLaw(name))
      .flatMap((law) => under([law], ...casesSuiting(law, all)));
    return [...all, ...ofUsers].filter((given) => isWithin(given.case, features));
  }
}

/** A user's law gets the cases of the laws that share a family with it. Its own family may be one of single programs. */
function casesSuiting({ families }: Law, all: readonly CaseUnderLaw[]): Case[] {
  const isOwnOfPrograms = (family: Family) => {
    const cases = Object.hasOwn(FAMILIES, family.name) ? undefined : family.arbitrary();
    return cases && fc.sample(cases, { seed: 0, numRuns: 1 })[0].programs.length === 1;
  };
  const names = families.map((family) => (isOwnOfPrograms(family) ? adequacy.families[0] : family).name);
  const suiting = all.filter(({ law }) => law.families.some(({ name }) => names.includes(name)));
  return [...new Map(suiting.map((given) => [JSON.stringify(given.case), given.case])).values()];
}

interface Variant {
  readonly text: string;
  readonly program: Program;
  readonly prior: Expression;
  /** At which the oracles judge each parameter. */
  readonly values: readonly [string, string][];
}

const asFraction = (text: string) => evaluatorOf(parseExpression(text), [])([]).toFraction();

function expectValid(program: Program, prior: Expression): void {
  try {
    unfoldChain(program, { prior, budget: Number(BUDGET) });
  } catch (error) {
    if (!(error instanceof CredipError) || error.code === "domain") throw error;
  }
}

/** The user's own text goes only to an engine that takes any spelling. */
function caseOf(
  { text, program, prior, values }: Variant,
  features: ReadonlySet<string> | undefined,
  inputs: Case["inputs"],
): Case {
  const takesAnyText = hasFeature(features, "spelling") && hasFeature(features, "undeclared");
  return {
    programs: [takesAnyText ? text : spell(program)],
    prior: printExpression(prior),
    inputs: withoutBlanks({ parameters: writeValues(values), budget: BUDGET, ...inputs }),
  };
}

function inferenceCases(variant: Variant, features?: ReadonlySet<string>): CaseUnderLaw[] {
  const { program, prior, values } = variant;
  const names = program.variables.slice(0, ASKED_VARIABLES).map(({ name }) => name);
  const kinds = ["Ex", "Var"].filter((kind) => hasFeature(features, kind));
  const moments = names.flatMap((name) => kinds.map((kind) => `${kind}[${name}]`));
  const laws = [
    ...[adequacy, sampling, mass, passThrough, roundTrip],
    ...(findLoop(program.body) ? [unrolling, unfolding, solvedLoops] : []),
    ...(claimsIn(program).length > 0 ? [annotations] : []),
  ];
  const otherPrior = wholeNumber(prior) === 1n ? (names[0] ?? "1") : "1";
  return [
    ...under(laws, caseOf(variant, features, {})),
    ...under(
      [bounds, ...(values.length > 0 ? [parameters, assumptions] : [])],
      caseOf(variant, features, { queries: moments.join("; ") }),
    ),
    // One by one, so that a moment which the engine refuses hides no other.
    ...(moments.length > 0 ? moments : [""]).flatMap((moment) =>
      under([queries], caseOf(variant, features, { queries: moment })),
    ),
    ...under([linearity], caseOf(variant, features, { otherPrior, weight: "1/3" })),
    ...optimumCases(variant, features),
  ];
}

function optimumCases(variant: Variant, features?: ReadonlySet<string>): CaseUnderLaw[] {
  const optima = variant.program.queries.filter(({ kind }) => kind === "optimum");
  return optima.flatMap((query) => under([optimum], caseOf(variant, features, { queries: printQuery(query) })));
}

function verdictCases({ program: asking, values }: Variant): CaseUnderLaw[] {
  const program = { ...asking, queries: [] };
  const pairOf = (programs: readonly Program[], settings: Settings) =>
    writeCase({ programs, prior: number(1), queries: [], settings: { parameters: writeValues(values), ...settings } });
  const ofClaims = values.length > 0 ? [synthesis, assumptions] : [invariants, parkInduction, termination];
  const claims = claimsIn(program).flatMap((claim) => under(ofClaims, pairOf(claim, { command: "check" })));
  if (!isSmall(program)) return claims;
  const copy = { ...program, body: rewritten(program.body, REWRITES, program) };
  const nearMisses = (values.length > 0 ? [] : unranged(program)).map((name) => ({
    ...program,
    body: [...program.body, assign(name, binary(variable(name), "+", number(1)))],
  }));
  return [
    ...claims,
    ...under([equivalenceIsComplete], pairOf([program, copy], { command: "equiv", rewrites: REWRITES.join(", ") })),
    ...nearMisses.flatMap((miss) =>
      under([equivalenceIsSound, counterexamplesAreReal], pairOf([program, miss], { command: "equiv" })),
    ),
  ];
}

/** Second-order series grow fast with the number of variables. */
function isSmall(program: Program): boolean {
  return !findLoop(program.body) && program.variables.length <= 4 && statementsOf(program).length <= 30;
}
