import { existsSync } from "node:fs";
import type { Command } from "commander";
import { readCorpus } from "../../properties/campaign/store/corpus.js";
import { LAWS } from "../../properties/laws/index.js";
import { CallError } from "../call/failure.js";
import { readSource } from "../call/files.js";
import { addExample } from "../call/flags.js";
import { conductGiven } from "../campaign/conduct.js";
import { addCampaignFlags, type CampaignFlags, GIVEN_DEFAULTS } from "../campaign/flags.js";

export function define(command: Command): void {
  command.argument("[paths...]", "entries, or folders of them (default: the corpus); - is standard input");
  addCampaignFlags(command, GIVEN_DEFAULTS).action(replay);
  addExample(
    command,
    "credip replay",
    "credip replay corpus/adequacy-3f2a9c01d7e4.json --engine 'python3 my_engine.py'",
  );
}

function replay(paths: string[], flags: CampaignFlags): Promise<void> {
  const missing = paths.find((path) => path !== "-" && !existsSync(path));
  if (missing !== undefined) {
    throw new CallError(`Cannot read ${missing}: there is no such file or folder. Check the path.`, "file", missing);
  }
  // A corpus is made by its first finding, so one that is not there is empty.
  const places = paths.length > 0 ? paths : [flags.corpus].filter((folder) => existsSync(folder));
  const { entries, damaged } = readCorpus(places, LAWS, () => readSource("-").text);
  const operands = paths.length > 0 ? paths : ["--corpus", flags.corpus];
  return conductGiven(flags, entries, { command: "replay", operands, damaged });
}
