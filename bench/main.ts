import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { positiveNumber, wholeNumber } from "../cli/call/flags.js";
import { failure, type Settings } from "./measuring/settings.js";
import { campaign, workers } from "./parts/campaigns.js";
import { acyclic, finite } from "./parts/finite.js";
import { growth } from "./parts/growth.js";
import { means } from "./parts/means.js";
import { models } from "./parts/models.js";
import { playground } from "./parts/playground.js";
import { warm } from "./parts/warm.js";
import { wholeProcess } from "./parts/whole-process.js";

const PARTS: Readonly<Record<string, (settings: Settings, scratch: string) => void | Promise<void>>> = {
  warm,
  process: wholeProcess,
  growth,
  models,
  finite,
  acyclic,
  means,
  campaign,
  workers,
  playground,
};

async function run(parts: readonly string[], settings: Settings): Promise<void> {
  console.log(
    `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown processor"}.`,
  );
  const scratch = mkdtempSync(join(tmpdir(), "credip-bench-"));
  try {
    for (const part of parts.length > 0 ? parts : Object.keys(PARTS)) await PARTS[part](settings, scratch);
  } catch (error) {
    console.error(failure(error));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export async function main(root: string): Promise<void> {
  await new Command("npm run bench --")
    .addArgument(new Argument("[parts...]", "what to measure (default: everything)").choices(Object.keys(PARTS)))
    .option("--programs <folder>", "the programs to time, subfolders included", join(root, "bench", "programs"))
    .option("--only <pattern>", "only the programs and families whose names match this regular expression")
    .option("--engine <command>", "time this peer too, over the engine protocol")
    .option("--beside <command>", "time this command too on each of the models, whose name it gets as $1")
    .option("--prism <file>", "time this PRISM too on the finite models")
    .option("--suite <folder>", "for PRISM, the folder models/dtmcs of its benchmark suite")
    .option("--timeout <seconds>", "for one answer of the peer", positiveNumber, 90)
    .option("--seconds <seconds>", "for warming up, and again for measuring, each program", positiveNumber, 0.25)
    .option("--repetitions <n>", "of a whole process, and at most of a peer's answer", wholeNumber(1), 7)
    .option("--campaign-seconds <seconds>", "for each campaign", positiveNumber, 25)
    .option("--long-seconds <seconds>", "for the campaign on one core (default: as for the others)", positiveNumber)
    .option("--older <folder>", "measure this built checkout of an earlier commit too")
    .option("--means <n>", "programs whose means are bounded", wholeNumber(1), 100)
    .action((parts, flags, command) => {
      const hasOwnPrograms = command.getOptionValueSource("programs") === "cli";
      return run(parts, { ...flags, hasOwnPrograms, command: join(root, "dist", "credip.js") });
    })
    .parseAsync();
}
