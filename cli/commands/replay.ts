import { existsSync } from "node:fs";
import type { Command } from "commander";
import { readCorpus } from "../../properties/campaign/store/corpus.js";
import { readSource, requirePaths } from "../call/files.js";
import { addExample } from "../call/flags.js";
import { addCampaignFlags, type CampaignFlags, chosenLaws, GIVEN_DEFAULTS } from "../campaign/flags.js";
import { conductGiven } from "../campaign/given.js";

export function define(command: Command): void {
  command.argument("[paths...]", "entries, or folders of them (default: the corpus); - is standard input");
  addCampaignFlags(command, GIVEN_DEFAULTS).action((paths: string[], flags: CampaignFlags) =>
    replay(paths, flags, command.getOptionValueSource("corpus") !== "default"),
  );
  addExample(
    command,
    "credip replay",
    "credip replay corpus/adequacy-3f2a9c01d7e4.json --engine 'python3 my_engine.py'",
  );
}

function replay(paths: string[], flags: CampaignFlags, isCorpusNamed: boolean): Promise<void> {
  const named = paths.length === 0 && isCorpusNamed ? [flags.corpus] : paths;
  requirePaths(named);
  // The default corpus is made by its first finding, so until then it is empty.
  const places = paths.length > 0 ? paths : [flags.corpus].filter((folder) => existsSync(folder));
  const { entries, damaged } = readCorpus(places, flags.laws, () => readSource("-").text);
  const operands = paths.length > 0 || !isCorpusNamed ? paths : ["--corpus", flags.corpus];
  const laws = chosenLaws(flags);
  const files = entries
    .filter((entry) => laws.includes(entry.laws[0]))
    .map((entry) => ({ file: entry.origin, cases: [entry] }));
  return conductGiven(flags, { command: "replay", operands, damaged, filesFor: () => files, mostCases: files.length });
}
