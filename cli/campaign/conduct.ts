/** One campaign, from the engine's start to the report, for `fuzz`, `verify` and `replay`. */
import { runCampaign } from "../../properties/campaign/campaign.js";
import { indexAt, shareOf } from "../../properties/campaign/checking/planned-cases.js";
import { type CampaignState, initialState } from "../../properties/campaign/records/state.js";
import type { Engines, Executor, GivenCase } from "../../properties/campaign/records/tasks.js";
import { type Circumstances, commandLine, reportOf } from "../../properties/campaign/reports/report.js";
import { Checkpoint } from "../../properties/campaign/store/checkpoint.js";
import { FEATURES } from "../../properties/cases/features.js";
import { LAWS } from "../../properties/laws/index.js";
import { type CampaignFlags, chosenLaws, engineWords, GIVEN_DEFAULTS } from "./flags.js";
import { asCallError, INTERRUPTED, note, openPool, unlessAborted, withExecutor } from "./process.js";
import { showProgress } from "./progress.js";
import { publish } from "./publish.js";

interface Conduct extends Pick<Circumstances, "command" | "engineFlags" | "operands" | "damaged"> {
  readonly executor: Executor;
  readonly given?: readonly GivenCase[];
  readonly stateFor: (engines: Engines) => CampaignState;
}

export function conduct(flags: CampaignFlags, plan: Conduct): Promise<void> {
  return withExecutor(plan.executor, async (signal) => {
    const engines = await asCallError(() => unlessAborted(signal, plan.executor.run({ kind: "describe" })));
    if (!engines) {
      process.exitCode = INTERRUPTED;
      return;
    }
    const unknown = engines.engine.features?.filter((name) => !FEATURES.some((feature) => feature === name)) ?? [];
    if (unknown.length > 0) note(`warning: the engine names features that credip does not know: ${unknown.join(", ")}`);
    await runAndReport(plan.stateFor(engines), flags, plan, signal);
  });
}

async function runAndReport(state: CampaignState, flags: CampaignFlags, plan: Conduct, signal: AbortSignal) {
  const { command, executor, given } = plan;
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
  const hideProgress = showProgress(state);
  const ending = await runCampaign(state, {
    executor,
    given,
    signal,
    onProblem,
    replay: command === "replay",
    corpus: command === "replay" ? undefined : flags.corpus,
    shrinkAttempts: flags.shrinks,
    onProgress: () => checkpoint?.saveSoon(),
  }).finally(hideProgress);
  if (ending.complete) checkpoint?.remove();
  else checkpoint?.save();
  publish(reportOf(state, { ...plan, ...ending, laws: LAWS, problems: [...problems] }), flags);
  if (checkpoint && !ending.complete) {
    const places = ["--corpus", flags.corpus, "--reports", flags.reports];
    note(`Resume: ${commandLine(["fuzz", "--resume", checkpoint.file, ...places, ...plan.engineFlags])}`);
  }
}

/** A campaign on cases that are at hand. */
export function conductGiven(
  flags: CampaignFlags,
  cases: readonly GivenCase[],
  circumstances: Pick<Conduct, "command" | "operands" | "damaged">,
): Promise<void> {
  const { seed = 0, shard, time } = flags;
  const laws = chosenLaws(flags);
  const chosen = cases
    .map((given) => ({ ...given, laws: laws.filter((law) => given.laws.includes(law)) }))
    .filter((given) => given.laws.length > 0)
    .slice(0, flags.runs);
  const given = Array.from(
    { length: shareOf(chosen.length, shard) },
    (_, position) => chosen[indexAt(position, shard)],
  );
  const goal = { plan: { seed, laws, ...(shard && { shard }) }, runs: chosen.length, time };
  return conduct(flags, {
    ...circumstances,
    given,
    executor: openPool(flags, given.length),
    engineFlags: engineWords(flags, GIVEN_DEFAULTS),
    stateFor: (engines) => initialState(goal, engines),
  });
}
