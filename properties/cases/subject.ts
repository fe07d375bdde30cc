/** A case as trees, and back. */

import {
  type Expression,
  type Program,
  parsePrior,
  parseQuery,
  parseTogether,
  printExpression,
  printQuery,
  type Query,
} from "../../src/language/index.js";
import type { Case } from "./case.js";
import { unlessRefused } from "./refused.js";
import { spell } from "./spellings.js";
import { readTrees, writeTrees } from "./tree-json.js";

/** The inputs that are not trees. All are optional. */
export interface Settings {
  /** `infer`, `infer --no-normalize`, `equiv`, `equiv --normalized` or `check`. If absent, both kinds of `infer`. */
  readonly command?: string;
  /** The values at which parameters are judged: `p = 1/3, q = 2`. */
  readonly parameters?: string;
  /** A probability with which a law mixes something in. */
  readonly weight?: string;
  /** The rewrites that made the second program of the first. */
  readonly rewrites?: string;
  /** How the programs are written, so that shrinking writes them alike. */
  readonly spelling?: string;
  /** How many transitions the chain may take, if more than in a campaign. */
  readonly budget?: string;
  /** Why the case must be refused: `domain`, or a damage that is done to its text. */
  readonly invalid?: string;
  /** `numeric`, for a case that is about the numeric path. */
  readonly path?: string;
  /** What the generator set out to build. It is only counted. */
  readonly shape?: string;
}

export interface Subject {
  /** All have the same variables and parameters. */
  readonly programs: readonly Program[];
  readonly prior: Expression;
  readonly otherPrior?: Expression;
  readonly queries: readonly Query[];
  readonly settings: Settings;
  /** Whether the case holds its trees beside its text, and is judged by them. */
  readonly keepsTrees?: boolean;
}

const subjects = new WeakMap<Case, Subject>();

/** Throws a `CredipError` if a text does not parse. */
export function readCase(testCase: Case): Subject {
  const subject = subjects.get(testCase) ?? parseCase(testCase);
  subjects.set(testCase, subject);
  return subject;
}

const concreteSubjects = new WeakMap<Case, Subject>();

/** With each parameter replaced by the value at which the case is judged. */
export function readConcrete(testCase: Case): Subject {
  if (!testCase.inputs.parameters) return readCase(testCase);
  const subject = concreteSubjects.get(testCase) ?? parseCase(testCase, readValues(testCase.inputs));
  concreteSubjects.set(testCase, subject);
  return subject;
}

export const tryReadCase = (testCase: Case) => unlessRefused(() => readCase(testCase));

/** With `values`, parameters become constants, and an `Opt` query the expectation that it optimizes. */
export function parseCase(testCase: Case, values?: Readonly<Record<string, string>>): Subject {
  const { queries, otherPrior, trees, ...settings } = testCase.inputs;
  if (trees !== undefined) return { ...readTrees(trees, values), settings, keepsTrees: true };
  const { programs } = parseTogether(testCase.programs, { parameters: values });
  const withoutOptimum = (query: string) => (values ? query.replace(/^Opt\[(.*),[^,]*,[^,]*\]$/, "Ex[$1]") : query);
  return {
    programs,
    prior: parsePrior(testCase.prior, programs[0]),
    otherPrior: otherPrior === undefined ? undefined : parsePrior(otherPrior, programs[0]),
    queries: listed(queries, ";").map((query) => parseQuery(withoutOptimum(query), programs[0])),
    settings,
  };
}

/** The same case, with the parser's word for what its text means. */
export function withoutTrees({ inputs: { trees: _, ...inputs }, ...testCase }: Case): Case {
  return { ...testCase, inputs };
}

export function writeCase(subject: Subject): Case {
  const { programs, prior, otherPrior, queries, settings, keepsTrees } = subject;
  const spellings = listed(settings.spelling);
  const inputs = {
    ...settings,
    otherPrior: otherPrior && printExpression(otherPrior),
    queries: queries.map((query) => printQuery(query)).join("; "),
    trees: keepsTrees ? writeTrees(subject) : undefined,
  };
  return {
    programs: programs.map((program, index) => spell(program, spellings, index > 0)),
    prior: printExpression(prior),
    inputs: withoutBlanks(inputs),
  };
}

export function withoutBlanks(inputs: Readonly<Record<string, string | undefined>>): Record<string, string> {
  return Object.fromEntries(Object.entries(inputs).flatMap(([key, value]) => (value ? [[key, value]] : [])));
}

export function listed(text = "", separator = ","): string[] {
  return text
    .split(separator)
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

export function readValues({ parameters }: Settings): Record<string, string> {
  return Object.fromEntries(listed(parameters).map((binding) => listed(binding, "=")));
}

export function writeValues(values: Iterable<readonly [string, string]>): string {
  return [...values].map(([name, value]) => `${name} = ${value}`).join(", ");
}
