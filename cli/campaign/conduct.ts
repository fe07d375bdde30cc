/** One campaign, from the engine's start to the report, for `fuzz`, `verify` and `replay`. */

import { runCampaign } from "../../properties/campaign/campaign.js";
import type { CampaignState } from "../../properties/campaign/records/state.js";
import type { Engines, Executor, GivenCase, Tally } from "../../properties/campaign/records/tasks.js";
import { type Circumstances, commandLine, reportOf, skipWords } from "../../properties/campaign/reports/report.js";
import { Checkpoint } from "../../properties/campaign/store/checkpoint.js";
import { readCorpus } from "../../properties/campaign/store/corpus.js";
import { replayKnown } from "../../properties/campaign/triage/known.js";
import { FEATURES, hasFeature } from "../../properties/cases/features.js";
import { FLUSH_HINT } from "../../properties/engines/refusals.js";
import { readSource, requirePaths } from "../call/files.js";
import type { CampaignFlags } from "./flags.js";
import { asCallError, INTERRUPTED, note, unlessAborted, withExecutor } from "./process.js";
import { showProgress } from "./progress.js";
import { publish } from "./publish.js";

/** What there is to do, which may depend on what the engine takes. */
export interface Work extends Pick<Circumstances, "files" | "leftOut"> {
  readonly state: CampaignState;
  readonly given?: readonly GivenCase[];
}

export interface Conduct extends Pick<Circumstances, "command" | "operands" | "damaged"> {
  readonly executor: Executor;
  /** Asked once the engines are described: on a queue, only a worker knows them. */
  readonly engineFlags: () => readonly string[];
  /** What `--resume` needs in their place. */
  readonly resumeFlags?: readonly string[];
  readonly workFor: (engines: Engines) => Work;
}

export function conduct(flags: CampaignFlags, plan: Conduct): Promise<void> {
  return withExecutor(plan.executor, async (signal) => {
    requirePaths(flags.known ?? []);
    const engines = await asCallError(() => unlessAborted(signal, plan.executor.run({ kind: "describe" })));
    if (!engines) {
      process.exitCode = INTERRUPTED;
      return;
    }
    const { features = [], omits = [] } = engines.engine;
    const unknown = [...features, ...omits].filter((name) => !FEATURES.some((feature) => feature === name));
    if (unknown.length > 0) note(`warning: the engine names features that credip does not know: ${unknown.join(", ")}`);
    const basic = omits.filter((name) => hasFeature(new Set(), name));
    if (basic.length > 0) note(`warning: every engine gets ${basic.join(", ")}, although this one omits that`);
    const work = plan.workFor(engines);
    await asCallError(() => unlessAborted(signal, learnKnown(work.state, flags, plan.executor)));
    if (signal.aborted) process.exitCode = INTERRUPTED;
    else await runAndReport(work, flags, plan, signal);
  });
}

/** A resumed campaign has them already. */
async function learnKnown(
  state: CampaignState,
  { known: paths, laws }: CampaignFlags,
  executor: Executor,
): Promise<void> {
  if (!paths || state.known) return;
  const { entries, damaged } = readCorpus(paths, laws, () => readSource("-").text);
  state.known = { paths: [...paths], damaged, entries: await replayKnown(entries, state.plan, executor) };
}

async function runAndReport({ state, given, ...work }: Work, flags: CampaignFlags, plan: Conduct, signal: AbortSignal) {
  const { command, executor } = plan;
  const { maxSkipped } = flags;
  const engineFlags = plan.engineFlags();
  const problems = new Set<string>();
  const printed = new Set<string>();
  const onProblem = (message: string, entry?: string) => {
    if (!problems.has(message)) note(`error: ${message}`);
    problems.add(message);
    if (entry === undefined || printed.has(entry)) return;
    printed.add(entry);
    note(`This finding is not on disk. Save it as a .json file to replay it:\n${entry}`);
  };
  const checkpoint = given ? undefined : new Checkpoint(flags.reports, state, onProblem);
  checkpoint?.save();
  let hasHinted = false;
  const onProgress = () => {
    checkpoint?.saveSoon();
    if (hasHinted || flags.engine === undefined || !hasNeverAnswered(state.tally)) return;
    hasHinted = true;
    note(
      `warning: the engine has answered \`describe\`, but no request since. ${FLUSH_HINT} If it is slow, raise --timeout.`,
    );
  };
  const hideProgress = showProgress(state, given?.length);
  const ending = await runCampaign(state, {
    executor,
    given,
    signal,
    onProblem,
    replay: command === "replay",
    corpus: command === "replay" ? undefined : flags.corpus,
    shrinkAttempts: flags.shrinks,
    onProgress,
  }).finally(hideProgress);
  if (ending.complete) checkpoint?.remove();
  else checkpoint?.save();
  publish(
    reportOf(state, {
      ...plan,
      ...work,
      ...ending,
      engineFlags,
      maxSkipped,
      laws: flags.laws,
      problems: [...problems],
    }),
    flags,
  );
  if (checkpoint && !ending.complete) {
    const places = ["--corpus", flags.corpus, "--reports", flags.reports];
    note(
      `Resume: ${commandLine(["fuzz", "--resume", checkpoint.file, ...places, ...skipWords(maxSkipped), ...(plan.resumeFlags ?? engineFlags)])}`,
    );
  }
}

function hasNeverAnswered({ cases, unjudged, abandoned }: Tally): boolean {
  return cases > 0 && unjudged === cases && abandoned.filter(({ reason }) => reason === "timeout").length === cases;
}
