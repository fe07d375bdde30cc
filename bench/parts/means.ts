/** How often the mean of a generated program with an unsolved loop gets two close ends. */

import { sample } from "fast-check";
import { momentsOf, unfoldChain } from "../../oracles/index.js";
import type { Case } from "../../properties/cases/case.js";
import { FEATURES } from "../../properties/cases/features.js";
import { readCase } from "../../properties/cases/subject.js";
import { growingPrograms } from "../../properties/generators/families/growing-programs.js";
import { loops } from "../../properties/generators/families/loops.js";
import { CredipError, type InferAnswer, infer } from "../../src/index.js";
import { printQuery } from "../../src/language/index.js";
import type { Settings } from "../measuring/settings.js";
import { figure, table } from "../measuring/table.js";

const SHARE = 1e-6;

type Fate =
  | "exact"
  | "narrow"
  | "0 within 1e-12"
  | "wide"
  | "one end, finite by the oracle"
  | "one end, undecided"
  | "refused"
  | "infinite";

const numberOf = (text: string): number => {
  const [above, below = "1"] = text.replace("oo", "Infinity").split("/");
  return Number(above) / Number(below);
};

/** Nothing for a case that asks for no mean, has a parameter or no posterior, or whose loops are solved. */
export function fateOf(testCase: Case): Fate | undefined {
  const { programs, prior, queries } = readCase(testCase);
  const [[program], mean] = [programs, queries.find(({ kind }) => kind === "expectation")];
  if (mean?.kind !== "expectation" || program.parameters.length + program.queries.length > 0) return undefined;
  let answer: InferAnswer;
  try {
    answer = infer(testCase.programs[0], { prior: testCase.prior, queries: [printQuery(mean)], precision: SHARE / 2 });
  } catch (error) {
    if (error instanceof CredipError) return error.code === "domain" ? undefined : "refused";
    throw error;
  }
  const [{ value }] = answer.queries;
  if (!value || !answer.loops?.some(({ method }) => method === "unrolled" || method === "not-needed")) return undefined;
  if ("exact" in value) return value.exact.endsWith("oo") ? "infinite" : "exact";
  const [lower, upper] = [numberOf(value.lower), numberOf(value.upper)];
  if (lower <= 0 && upper >= 0 && upper - lower < 1e-12) return "0 within 1e-12";
  if (Number.isFinite(upper - lower))
    return upper - lower < SHARE * Math.min(Math.abs(lower), Math.abs(upper)) ? "narrow" : "wide";
  const bounds = momentsOf(program, { prior }, unfoldChain(program, { prior })).expectation(mean.expression, true);
  return bounds.lower && bounds.upper ? "one end, finite by the oracle" : "one end, undecided";
}

/** From the two families in turn. */
export function* casesFrom(seed: number): Iterable<Case> {
  const arbitraries = [growingPrograms, loops].flatMap((family) => family.arbitrary(new Set(FEATURES)) ?? []);
  for (let index = 0; ; index++)
    yield sample(arbitraries[index % 2], { seed: seed * 1_000_000 + index, numRuns: 1 })[0];
}

export function means({ means: wanted }: Settings): void {
  const counts = new Map<Fate, number>();
  const count = (...fates: Fate[]): number => fates.reduce((sum, fate) => sum + (counts.get(fate) ?? 0), 0);
  // A mean counts as finite unless it is proved infinite, or neither the engine nor the oracle bounds it.
  const finite = (): number =>
    count("exact", "narrow", "0 within 1e-12", "wide", "one end, finite by the oracle", "refused");
  const started = performance.now();
  for (const testCase of casesFrom(1)) {
    const fate = fateOf(testCase);
    if (fate) counts.set(fate, count(fate) + 1);
    if (finite() === wanted) break;
  }
  const row = table(`The means of ${wanted} programs with an unsolved loop and a finite mean`, ["Answer", "Programs"]);
  for (const [fate, own] of [...counts].sort(([, left], [, right]) => right - left)) row(fate, String(own));
  row("Exact or narrow", `${figure((100 * count("exact", "narrow")) / wanted)}%`);
  row("Seconds", figure((performance.now() - started) / 1000));
}
