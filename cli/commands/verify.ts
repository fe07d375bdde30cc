import type { Command } from "commander";
import { textOf } from "../../properties/campaign/checking/planned-cases.js";
import type { GivenCase } from "../../properties/campaign/records/tasks.js";
import { casesOfProgram } from "../../properties/laws/given.js";
import { parsePrior, parseProgram } from "../../src/language/index.js";
import { readSource } from "../call/files.js";
import { addExample, addPrior } from "../call/flags.js";
import { conductGiven } from "../campaign/conduct.js";
import { addCampaignFlags, type CampaignFlags, GIVEN_DEFAULTS } from "../campaign/flags.js";
import { note } from "../campaign/process.js";

interface VerifyFlags extends CampaignFlags {
  readonly prior?: string;
}

export function define(command: Command): void {
  addCampaignFlags(addPrior(command.argument("<files...>", "programs; - is standard input")), GIVEN_DEFAULTS).action(
    (files: string[], flags: VerifyFlags) =>
      conductGiven(
        flags,
        files.flatMap((file) => casesOfFile(file, flags)),
        { command: "verify", operands: [...files, ...(flags.prior === undefined ? [] : ["--prior", flags.prior])] },
      ),
  );
  addExample(command, "credip verify program.pgcl", "credip verify models/*.pgcl --engine 'python3 my_engine.py'");
}

/** Laws that check the same case get it together, so that they share its chain. */
function casesOfFile(path: string, { prior, json }: VerifyFlags): GivenCase[] {
  const source = readSource(path);
  const { program, warnings } = parseProgram(source);
  if (prior !== undefined) parsePrior(prior, program);
  if (!json) for (const warning of warnings) note(`warning: ${warning}`);
  const cases = new Map<string, GivenCase>();
  for (const { law, case: testCase } of casesOfProgram(source.text, prior)) {
    const key = JSON.stringify(testCase);
    const given = cases.get(key) ?? { ...textOf(testCase), laws: [], origin: source.file };
    given.laws.push(law.name);
    cases.set(key, given);
  }
  return [...cases.values()];
}
