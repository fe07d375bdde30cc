/** The flags that the harness's commands share. */

import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError } from "commander";
import { SHRINK_ATTEMPTS } from "../../properties/campaign/checking/search.js";
import type { Shard } from "../../properties/campaign/records/tasks.js";
import { DEFAULT_MAX_SKIPPED } from "../../properties/campaign/reports/sufficiency.js";
import { CAMPAIGN_WORK } from "../../properties/engines/built-in.js";
import type { Law } from "../../properties/laws/judging/law.js";
import { loadLaws, plainName } from "../../properties/laws/law-files.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import { didYouMean } from "../../src/language/suggest.js";
import { CallError } from "../call/failure.js";
import { collect, positiveNumber, wholeNumber } from "../call/flags.js";
import { asCallError } from "./process.js";

export interface EngineFlags {
  readonly engine?: string;
  readonly baseline?: string;
  readonly lawFile?: readonly string[];
  /** credip's laws and those of the files. They are loaded before the command's action. */
  readonly laws: readonly Law[];
  readonly workers?: number;
  readonly timeout: number;
  readonly maxWork: number;
  readonly maxMemory: number;
  readonly json?: boolean;
}

export interface CampaignFlags extends EngineFlags {
  readonly seed?: number;
  readonly runs?: number;
  readonly time?: number;
  readonly law?: readonly string[];
  readonly shard?: Shard;
  readonly known?: readonly string[];
  readonly shrinks: number;
  readonly maxSkipped: number;
  readonly corpus: string;
  readonly reports: string;
}

interface Defaults {
  readonly timeout: number;
  readonly work: number;
}

export const FUZZ_DEFAULTS: Defaults = { timeout: 10, work: CAMPAIGN_WORK };
/** Programs that a user names deserve the engine's full effort. */
export const GIVEN_DEFAULTS: Defaults = { timeout: 60, work: DEFAULT_LIMITS.work };

const MOST_WORKERS = 1024;
const LONGEST_TIMEOUT = 86_400;
const QUEUE_TIMEOUT = 300;

export function addEngineFlags(command: Command, { timeout, work }: Defaults): Command {
  const workers = atMost(MOST_WORKERS, wholeNumber(1));
  return command
    .option("--engine <command>", "test this engine, over the protocol, and not the built-in one", shellCommand)
    .option("--baseline <command>", "also compare each answer with that of this earlier build", shellCommand)
    .option("--law-file <file>", "also use the laws that this JavaScript module exports (repeatable)", collect)
    .option("--workers <n>", `threads to use (default: one for each core, ${availableParallelism()} here)`, workers)
    .option("--timeout <seconds>", "time for one answer", atMost(LONGEST_TIMEOUT, positiveNumber), timeout)
    .option("--max-work <n>", "limit on the steps of work for one answer of credip's engine", wholeNumber(1), work)
    .option("--max-memory <megabytes>", "limit on the heap of each thread", wholeNumber(64), 2048)
    .hook("preAction", async () => {
      command.setOptionValue("laws", await asCallError(() => loadLaws(command.opts().lawFile)));
    });
}

export function addCampaignFlags(command: Command, defaults: Defaults): Command {
  command
    .option("--seed <n>", "fixes the generated cases (default: a new one)", wholeNumber(0))
    .option("--runs <n>", "stop after this many cases, counted over all shards", wholeNumber(0))
    .option("--time <seconds>", "stop after this time", positiveNumber)
    .option("--law <name>", "check only this law (repeatable)", collect)
    .option("--shard <k/n>", "check only the k-th of n parts, such as 2/8", shard)
    .option("--known <paths...>", "count failures apart that these corpus entries, or folders of them, explain")
    .option("--shrinks <n>", "attempts to shrink one counterexample", wholeNumber(0), SHRINK_ATTEMPTS)
    .option(
      "--max-skipped <share>",
      "exit with 3 if more than this share of the checks is skipped",
      share,
      DEFAULT_MAX_SKIPPED,
    )
    .option("--corpus <dir>", "the folder of counterexamples", "corpus");
  return addEngineFlags(addReportsFlag(command), defaults);
}

export function addQueueTimeoutFlag(command: Command): Command {
  const help = "give up when Redis has been away for this long; what is left in it expires after the same time";
  return command.option("--queue-timeout <seconds>", help, atMost(LONGEST_TIMEOUT, wholeNumber(1)), QUEUE_TIMEOUT);
}

export function addReportsFlag(command: Command): Command {
  return command.option("--reports <dir>", "the folder for the JSON, JUnit and HTML reports", "reports");
}

/** In the order of the laws, so that the order of the flags changes nothing. */
export function chosenLaws({ law, laws }: CampaignFlags): string[] {
  const names = laws.map(({ name }) => name);
  const chosen = law?.map((text) => lawName(text, names)) ?? names;
  return names.filter((name) => chosen.includes(name));
}

/** What a command needs to meet the same engine and laws again. */
export function engineWords(flags: EngineFlags, defaults: Defaults): string[] {
  return [
    ...(flags.engine === undefined ? [] : ["--engine", flags.engine]),
    ...(flags.baseline === undefined ? [] : ["--baseline", flags.baseline]),
    ...(flags.lawFile ?? []).flatMap((file) => ["--law-file", file]),
    ...(flags.timeout === defaults.timeout ? [] : ["--timeout", `${flags.timeout}`]),
    ...(flags.maxWork === defaults.work ? [] : ["--max-work", `${flags.maxWork}`]),
  ];
}

function lawName(text: string, names: readonly string[]): string {
  const name = names.find((candidate) => plainName(candidate) === plainName(text));
  if (name !== undefined) return name;
  throw new CallError(`There is no law \`${text}\`. ${didYouMean(text, names, `The laws are ${names.join(", ")}.`)}`);
}

function shard(text: string): Shard {
  const [number, of] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (number >= 1 && number <= of) return { number, of };
  throw new InvalidArgumentError("Write it as k/n with k from 1 to n, such as 2/8.");
}

function share(text: string): number {
  const [, digits, isPercent] = /^\s*(\d+\.?\d*|\.\d+)\s*(%?)\s*$/.exec(text) ?? [];
  const value = Number(digits) / (isPercent ? 100 : 1);
  if (value <= 1) return value;
  throw new InvalidArgumentError("Give a share from 0 to 1, such as 0.05 or 5%.");
}

function shellCommand(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("Give a command, such as 'credip serve'.");
  return text;
}

export function atMost(most: number, read: (text: string) => number): (text: string) => number {
  return (text) => {
    const value = read(text);
    if (value > most) throw new InvalidArgumentError(`Give at most ${most}.`);
    return value;
  };
}
