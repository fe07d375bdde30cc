/** The cases that test the laws on a user's own program. */
import { findLoop, type Program, parsePrior, parseProgram, printQuery } from "../../src/language/index.js";
import type { Case } from "../cases/case.js";
import { number, statementsOf } from "../cases/nodes.js";
import { withoutBlanks, writeCase, writeValues } from "../cases/subject.js";
import { claimsIn } from "../cases/transforms/loops.js";
import { rewritten } from "../cases/transforms/rewrites.js";
import { adequacy } from "./adequacy.js";
import { annotations } from "./annotations.js";
import { bounds } from "./bounds.js";
import { equivalenceIsComplete } from "./equivalence-is-complete.js";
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

const under = (laws: readonly Law[], testCase: Case): CaseUnderLaw[] => laws.map((law) => ({ law, case: testCase }));

/** Throws a `CredipError` if the program or the prior does not parse. */
export function casesOfProgram(text: string, prior = "1"): CaseUnderLaw[] {
  const { program } = parseProgram(text);
  parsePrior(prior, program);
  const values = writeValues(
    program.parameters.map(({ name, type }, index) => [
      name,
      type === "nparam" ? "2" : REAL_VALUES[index % REAL_VALUES.length],
    ]),
  );
  const names = program.variables.slice(0, ASKED_VARIABLES).map(({ name }) => name);
  const moments = names.flatMap((name) => [`Ex[${name}]`, `Var[${name}]`]).join("; ");
  const caseWith = (inputs: Case["inputs"]): Case => ({
    programs: [text],
    prior,
    inputs: withoutBlanks({ parameters: values, budget: BUDGET, ...inputs }),
  });
  const claims = claimsIn(program);
  const laws = [
    ...[adequacy, sampling, queries, mass, bounds, passThrough, roundTrip],
    ...(values ? [parameters] : []),
    ...(findLoop(program.body) ? [unrolling, unfolding, solvedLoops] : []),
    ...(claims.length > 0 ? [annotations] : []),
  ];
  const otherPrior = prior === "1" ? (names[0] ?? "1") : "1";
  const pairOf = (programs: readonly Program[], settings: object) =>
    writeCase({ programs, prior: number(1), queries: [], settings: { parameters: values, ...settings } });
  const ofClaims = values ? [synthesis] : [invariants, parkInduction, termination];
  const copy = { ...program, body: rewritten(program.body, REWRITES, program) };
  return [
    ...under(laws, caseWith({ queries: moments })),
    ...under([linearity], caseWith({ otherPrior, weight: "1/3" })),
    ...program.queries.flatMap((query) =>
      query.kind === "optimum" ? under([optimum], caseWith({ queries: printQuery(query) })) : [],
    ),
    ...claims.flatMap((claim) => under(ofClaims, pairOf(claim, { command: "check" }))),
    ...(isSmall(program)
      ? under([equivalenceIsComplete], pairOf([program, copy], { command: "equiv", rewrites: REWRITES.join(", ") }))
      : []),
  ];
}

/** Second-order series grow fast with the number of variables. */
function isSmall(program: Program): boolean {
  return !findLoop(program.body) && program.variables.length <= 4 && statementsOf(program).length <= 30;
}
