import { randomInt } from "node:crypto";
import type { Command } from "commander";
import { featuresOfEither } from "../../properties/campaign/checking/hearing.js";
import { enumerableLaws } from "../../properties/campaign/checking/planned-cases.js";
import { QueueExecutor } from "../../properties/campaign/executors/queue.js";
import { RedisAddress } from "../../properties/campaign/executors/redis.js";
import { type Goal, initialState } from "../../properties/campaign/records/state.js";
import { exhaustiveSpace, LARGEST_SIZE } from "../../properties/generators/exhaustive.js";
import { isUsersLaw, LAWS } from "../../properties/laws/index.js";
import { CallError } from "../call/failure.js";
import { addExample, wholeNumber } from "../call/flags.js";
import { type Conduct, conduct } from "../campaign/conduct.js";
import {
  addCampaignFlags,
  addQueueTimeoutFlag,
  atMost,
  type CampaignFlags,
  chosenLaws,
  engineWords,
  FUZZ_DEFAULTS,
} from "../campaign/flags.js";
import { asCallError, note, openPool } from "../campaign/process.js";
import { resumed, stateToResume } from "../campaign/resume.js";
import { readSeedFiles, seedsOf } from "../campaign/seeds.js";

const DEFAULT_RUNS = 2000;
const JOBS_IN_QUEUE = 32;

interface FuzzFlags extends CampaignFlags {
  readonly exhaustive?: number;
  readonly from?: readonly string[];
  readonly resume?: string | true;
  readonly queue?: string;
  readonly queueTimeout: number;
}

export function define(command: Command): void {
  const size = atMost(LARGEST_SIZE, wholeNumber(1));
  addCampaignFlags(command, FUZZ_DEFAULTS)
    .option("--exhaustive <size>", "check every program of up to this many statements against the chain", size)
    .option("--from <paths...>", "also check neighbours of these corpus entries and programs, or of folders of them")
    .option("--resume [checkpoint]", "go on with an unfinished campaign (default: the newest that fits the flags)")
    .option("--queue <url>", "hand the work to `credip worker`s through this Redis server");
  addQueueTimeoutFlag(command)
    .addHelpText("after", `\nWithout --runs and --time it checks ${DEFAULT_RUNS} cases.`)
    .addHelpText("after", `The laws: ${LAWS.map(({ name }) => name).join(", ")}.`)
    .action(fuzz);
  addExample(
    command,
    "credip fuzz --seed 7 --runs 5000",
    "credip fuzz --from corpus models/",
    "credip fuzz --time 60 --engine 'python3 my_engine.py'",
  );
}

async function fuzz(flags: FuzzFlags): Promise<void> {
  const { resume } = flags;
  const goal = goalOf(flags);
  const earlier = resume === undefined ? undefined : await asCallError(() => stateToResume(resume, flags));
  if (resume !== undefined && !earlier) {
    const missing = `No unfinished campaign in ${flags.reports} fits these flags.`;
    if (flags.seed === undefined && flags.exhaustive === undefined) throw new CallError(missing);
    note(`${missing} Starting from the beginning.`);
  }
  const seedFiles = flags.from && !earlier ? readSeedFiles(flags.from, flags.laws) : undefined;
  await conduct(flags, {
    command: "fuzz",
    ...(flags.queue === undefined ? onThisMachine(flags) : await onQueue(flags.queue, flags)),
    workFor: (engines) => {
      if (earlier) return { state: resumed(earlier, engines, flags.laws) };
      // Said at once, so that it is known even if the campaign is killed.
      if (flags.seed === undefined && flags.exhaustive === undefined && !flags.json) note(`Seed ${goal.plan.seed}`);
      const from = seedFiles && seedsOf(seedFiles, goal.plan.laws, featuresOfEither(engines));
      return { state: initialState({ ...goal, plan: { ...goal.plan, ...(from && { from }) } }, engines) };
    },
  });
}

function goalOf(flags: FuzzFlags): Goal {
  const { runs, time, shard, exhaustive } = flags;
  if (exhaustive === undefined) {
    if (shard && flags.seed === undefined && flags.resume === undefined) {
      note("warning: shards can be merged only if they have the same --seed");
    }
    const plan = { seed: flags.seed ?? randomInt(1e9), laws: chosenLaws(flags), ...(shard && { shard }) };
    return { plan, runs: runs ?? (time === undefined ? DEFAULT_RUNS : undefined), time };
  }
  if (flags.from) throw new CallError("--exhaustive enumerates its programs, so it takes no --from. Give one of them.");
  const possible = enumerableLaws(flags.laws);
  const laws = flags.law ? chosenLaws(flags) : possible.filter((name) => name === "adequacy" || isUsersLaw(name));
  if (laws.some((law) => !possible.includes(law))) {
    throw new CallError(`--exhaustive enumerates single programs, for the laws ${possible.join(", ")}.`);
  }
  const { count } = exhaustiveSpace(exhaustive);
  const plan = { seed: flags.seed ?? 0, laws, exhaustive, ...(shard && { shard }) };
  return { plan, runs: Math.min(count, runs ?? count), time };
}

type Venue = Pick<Conduct, "executor" | "engineFlags" | "resumeFlags">;

function onThisMachine(flags: FuzzFlags): Venue {
  return { executor: openPool(flags), engineFlags: () => engineWords(flags, FUZZ_DEFAULTS) };
}

function onQueue(url: string, flags: FuzzFlags): Promise<Venue> {
  const { engine, baseline, workers = JOBS_IN_QUEUE, queueTimeout: patience } = flags;
  if (engine !== undefined || baseline !== undefined) {
    throw new CallError(
      "No worker runs a command from the queue. Give --engine and --baseline to each `credip worker`.",
    );
  }
  return asCallError(async () => {
    const address = new RedisAddress(url);
    const executor = await QueueExecutor.connect(workers, { address, patience, note });
    note(`Handing out work at ${address.name}; it waits there for \`credip worker --queue\`.`);
    return {
      executor,
      engineFlags: () => engineWords({ ...flags, ...executor.workerFlags }, FUZZ_DEFAULTS),
      resumeFlags: ["--queue", address.name, ...engineWords(flags, FUZZ_DEFAULTS)],
    };
  });
}
