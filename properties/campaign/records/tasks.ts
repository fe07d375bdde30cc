/** The work that a campaign hands out, and what comes back. All of it is plain data, so it can cross a queue. */
import { type } from "arktype";
import { Description } from "../../engines/messages.js";

export const Count = type("0 <= number.integer <= 9007199254740991");
export const Counts = type({ "[string]": Count });
export type Counts = typeof Counts.infer;

export const caseFields = { programs: "string[] >= 1", prior: "string", inputs: { "[string]": "string" } } as const;

export const Shard = type({ number: "number.integer >= 1", of: "number.integer >= 1" });
export type Shard = typeof Shard.infer;

/** A case that is not generated: a user's program or a corpus entry. */
const GivenCase = type({ ...caseFields, laws: "string[]", origin: "string" });
export type GivenCase = typeof GivenCase.infer;

/** A case whose neighbours are generated, with the laws that check them. */
const SeedCase = type({ ...caseFields, laws: "string[]" });
export type SeedCase = typeof SeedCase.infer;

/** What `fuzz --from` read. Workers and a resumed campaign need no file. */
const Seeds = type({
  paths: "string[]",
  /** Of `files`, which holds the cases of each. */
  digest: "string",
  files: SeedCase.array().array(),
  damaged: type({ file: "string", message: "string" }).array(),
});
export type Seeds = typeof Seeds.infer;

/** Which cases there are. With the engine's features, it fixes the case at each position. */
export const CampaignPlan = type({
  seed: "number.integer",
  laws: "string[]",
  "shard?": Shard,
  "exhaustive?": Count,
  "from?": Seeds,
});
export type CampaignPlan = typeof CampaignPlan.infer;

export const Failure = type({
  law: "string",
  symptom: "string",
  ...caseFields,
  expected: "string",
  actual: "string",
  /** As the engine gave them: the program in its own language, and what tells this crash from others. */
  "native?": "string",
  "cause?": "string",
  "comparison?": type({ label: "string", "engine?": "number", "chain?": "number", "sampler?": "number" }).array(),
  /** The number of the case in the whole campaign, over all shards. */
  index: Count,
  "origin?": "string",
  /** The laws that held on that case before this one failed. */
  "passed?": "string[]",
  size: Count,
  features: "string[]",
});
export type Failure = typeof Failure.infer;

export const LawCounts = type({
  passed: Count,
  /** The passes whose comparisons were all exact, and those within an interval. A law need not say. */
  "exact?": Count,
  "withinInterval?": Count,
  failed: Count,
  /** The failures that a known fault explains. They are not in `failed`. */
  "known?": Count,
  skipped: Count,
  timeouts: Count,
  skips: Counts,
  tags: Counts,
});
export type LawCounts = typeof LawCounts.infer;

/** A case that ran out of time or memory. */
export const Abandoned = type({ ...caseFields, index: Count, reason: "string" });
export type Abandoned = typeof Abandoned.infer;

/** One request that the engine and the baseline answered differently. */
export const Change = type({
  kind: "'changed' | 'became-bounds' | 'became-refusal' | 'improved' | 'slower'",
  /** Which side the oracles agree with. */
  right: "'engine' | 'baseline' | 'neither' | 'undecided'",
  law: "string",
  index: Count,
  ...caseFields,
  before: "string",
  after: "string",
  "shrunk?": "boolean",
});
export type Change = typeof Change.infer;

const CommandCounts = type({ requests: Count, unsupported: Count, checks: Count, skips: Counts });

export const Commands = type({ "infer?": CommandCounts, "check?": CommandCounts, "equiv?": CommandCounts });

export const Tally = type({
  cases: Count,
  /** Cases on which every law was skipped. */
  unjudged: Count,
  programs: Count,
  laws: { "[string]": LawCounts },
  commands: Commands,
  /** For each file that cases came from: the laws that passed or failed, and the reasons for skips. */
  files: { "[string]": { judged: Counts, skips: Counts } },
  coverage: Counts,
  sizes: Counts,
  abandoned: Abandoned.array(),
  /** Requests that went to the baseline too. */
  compared: Count,
  changeCounts: Counts,
  changes: Change.array(),
});
export type Tally = typeof Tally.infer;

export const Engines = type({ engine: Description, "baseline?": Description });
export type Engines = typeof Engines.infer;

/** It ends early, at `to`, after a failure or when its time is up. */
const Batch = type({ from: Count, to: Count, tally: Tally, "failure?": Failure });
export type Batch = typeof Batch.infer;

const BatchTask = type({
  kind: "'batch'",
  plan: CampaignPlan,
  from: Count,
  to: Count,
  milliseconds: Count,
  /** The cases from `from` to `to`, when they are not generated. */
  "given?": GivenCase.array(),
});
export type BatchTask = typeof BatchTask.infer;

export const Task = type.or(
  { kind: "'describe'" },
  BatchTask, // The failure may end up under any of `laws`.
  { kind: "'shrink'", failure: Failure, laws: "string[]", attempts: Count },
  { kind: "'shrink-change'", change: Change, attempts: Count },
);
export type Task = typeof Task.infer;

export const RESULTS = { describe: Engines, batch: Batch, shrink: Failure, "shrink-change": Change };
export type ResultOf<Given extends Task> = (typeof RESULTS)[Given["kind"]]["infer"];

/** Runs tasks somewhere: in this thread, on worker threads, or on other machines. */
export interface Executor {
  /** How many batches keep it busy. */
  readonly concurrency: number;
  /** How long one batch should take. */
  readonly batchMilliseconds: number;
  run<Given extends Task>(task: Given): Promise<ResultOf<Given>>;
  close(): Promise<void>;
}
