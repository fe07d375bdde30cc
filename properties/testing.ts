/** `credip/testing`: the harness inside a test suite. It needs no particular test runner. */

import { existsSync } from "node:fs";
import { type ChainResult, type SampleResult, sampleProgram, unfoldChain } from "../oracles/index.js";
import { parsePrior, parseProgram } from "../src/language/index.js";
import { runCampaign } from "./campaign/campaign.js";
import { Checker } from "./campaign/checking/checker.js";
import { Hearing } from "./campaign/checking/hearing.js";
import { described } from "./campaign/checking/interview.js";
import { localExecutor } from "./campaign/executors/local.js";
import { initialState } from "./campaign/records/state.js";
import { countsOfLaw, emptyTally } from "./campaign/records/tally.js";
import type { GivenCase } from "./campaign/records/tasks.js";
import { listCounts } from "./campaign/reports/numbers.js";
import { DEFAULT_MAX_SKIPPED, shortfallOf, skippedShare } from "./campaign/reports/sufficiency.js";
import { findingText } from "./campaign/reports/text.js";
import { readCorpus } from "./campaign/store/corpus.js";
import type { Family } from "./cases/case.js";
import type { Engine } from "./engines/engine.js";
import { ProtocolEngine } from "./engines/protocol.js";
import { FAMILIES, LAWS } from "./laws/index.js";
import type { Law } from "./laws/judging/law.js";
import { requireDistinctNames } from "./laws/law-files.js";

export type { Expression, Program, Statement } from "../src/language/index.js";
export type { Case, Family } from "./cases/case.js";
export { builtInEngine } from "./engines/built-in.js";
export type { CheckRequest, Engine, EngineDescription, EquivRequest, InferRequest, Refusal } from "./engines/engine.js";
export { defineFamily } from "./kit/families.js";
export { type Bounds, defineLaw, type LawKit } from "./kit/laws.js";
export { parse, print, rewrite, variablesOf } from "./kit/trees.js";
export type { Context, Law, Outcome } from "./laws/judging/law.js";
export type { ChainResult, SampleResult };

/** The laws that `credip fuzz` checks. */
export const laws: readonly Law[] = LAWS;

/** The kinds of generated cases, by name. `families.programs.arbitrary()` is a fast-check arbitrary. */
export const families: Readonly<Record<string, Family>> = FAMILIES;

/** An engine that a shell command starts and that speaks the protocol. Close it when the tests are done. */
export function commandEngine(command: string, { timeout = 10 }: { timeout?: number } = {}): Required<Engine> {
  return new ProtocolEngine(command, { timeout });
}

export interface OracleOptions {
  readonly prior?: string;
  /** Values for all parameters, such as `{ p: "1/3" }`. */
  readonly parameters?: Readonly<Record<string, string>>;
}

/** The Markov-chain oracle: exact lower bounds, and the mass that it has not explored. */
export function chain(source: string, options: OracleOptions & { readonly budget?: number } = {}): ChainResult {
  const { program, prior } = read(source, options);
  return unfoldChain(program, { prior, budget: options.budget });
}

/** The Monte-Carlo oracle: how seeded runs ended. */
export function sample(source: string, options: OracleOptions & { seed?: number; runs?: number } = {}): SampleResult {
  const { program, prior } = read(source, options);
  return sampleProgram(program, { prior, seed: `${options.seed ?? 1}`, runs: options.runs ?? 1000 });
}

function read(source: string, { prior = "1", parameters }: OracleOptions) {
  const { program } = parseProgram(source, { parameters });
  return { program, prior: parsePrior(prior, program) };
}

export interface LawOptions {
  readonly seed?: number;
  readonly runs?: number;
  /** Some of `laws`, or laws of your own. */
  readonly laws?: readonly Law[];
  /** A folder for the counterexamples. Without one, nothing is written. */
  readonly corpus?: string;
  /** The share of the checks that may be skipped, as with `--max-skipped`. It is 0.9 by default. */
  readonly maxSkipped?: number;
}

export interface LawSummary {
  readonly name: string;
  readonly passed: number;
  readonly skipped: number;
}

/** Runs a campaign in this thread. It rejects with the shrunk findings, or if too little could be checked. */
export async function assertLaws(engine: Engine, options: LawOptions = {}): Promise<LawSummary[]> {
  const { seed = 1, runs = 200, laws: chosen = LAWS, corpus, maxSkipped = DEFAULT_MAX_SKIPPED } = options;
  if (!(maxSkipped >= 0 && maxSkipped <= 1)) throw new RangeError("`maxSkipped` is a share from 0 to 1.");
  const names = chosen.map(({ name }) => name);
  requireDistinctNames(chosen);
  const executor = localExecutor(await Checker.open(chosen, engine));
  const state = initialState({ plan: { seed, laws: names }, runs }, await executor.run({ kind: "describe" }));
  const problems = new Set<string>();
  const { findings } = await runCampaign(state, { executor, corpus, onProblem: (problem) => problems.add(problem) });
  await executor.close();
  const complaints = [...findings.map((finding) => findingText(finding)), ...problems];
  const counts = names.map((name) => ({ name, ...countsOfLaw(state.tally, name) }));
  const checks = { laws: counts, commands: state.tally.commands, features: state.engines.engine.features, maxSkipped };
  const shortfall = shortfallOf(checks);
  if (complaints.length === 0 && !shortfall)
    return counts.map(({ name, passed, skipped }) => ({ name, passed, skipped }));
  const reasons = listCounts(skippedShare(checks).skips) || "unsupported";
  const details = complaints.join("\n\n") || `Too little was checked: ${shortfall} (${reasons}).`;
  throw new Error(`${state.engines.engine.name} does not pass the laws (seed ${seed}, ${runs} runs).\n\n${details}`);
}

export interface CorpusTest {
  readonly name: string;
  /** Rejects if the entry is damaged, or unless the engine passes it. */
  run(): Promise<void>;
}

/** One test for each entry at `path`, a file or a folder. A corpus that has not been made yet has none. */
export function corpusTests(engine: Engine, path: string, options: Pick<LawOptions, "laws"> = {}): CorpusTest[] {
  const known = options.laws ?? LAWS;
  const { entries, damaged } = readCorpus(existsSync(path) ? [path] : [], known);
  return [
    ...damaged.map(({ file, message }) => ({
      name: file,
      run: () => Promise.reject(new Error(`${file}: ${message}`)),
    })),
    ...entries.map((entry) => ({ name: entry.origin, run: () => replay(engine, entry, known) })),
  ];
}

async function replay(engine: Engine, { laws: names, origin, ...testCase }: GivenCase, known: readonly Law[]) {
  const hearing = new Hearing(
    { engine: await described(engine) },
    testCase,
    { index: 0, tally: emptyTally() },
    () => {},
  );
  for (const law of known.filter(({ name }) => names.includes(name))) {
    const outcome = await hearing.judge(law);
    if (outcome.kind === "skip") throw new Error(`${origin} could not be checked: ${outcome.reason}`);
    if (outcome.kind === "fail") {
      const { symptom, expected, actual } = outcome;
      const programs = testCase.programs.join("\n");
      throw new Error(`${origin} fails ${law.name}: ${symptom}\n${programs}\nexpected: ${expected}\nactual: ${actual}`);
    }
  }
}
