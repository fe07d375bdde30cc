import type { Command } from "commander";
import { featuresOfEither } from "../../properties/campaign/checking/hearing.js";
import type { Engines } from "../../properties/campaign/records/tasks.js";
import { UsersProgram } from "../../properties/laws/given.js";
import type { Program } from "../../src/language/index.js";
import { parseProgram } from "../../src/language/index.js";
import { readSource } from "../call/files.js";
import { addExample, addParameters, addPrior } from "../call/flags.js";
import type { CampaignFlags } from "../campaign/flags.js";
import { addCampaignFlags, GIVEN_DEFAULTS } from "../campaign/flags.js";
import type { FileOfCases } from "../campaign/given.js";
import { conductGiven, grouped } from "../campaign/given.js";
import { note } from "../campaign/process.js";

interface VerifyFlags extends CampaignFlags {
  readonly prior?: string;
  readonly param?: Readonly<Record<string, string>>;
}

export function define(command: Command): void {
  command.argument("<files...>", "programs; - is standard input");
  addCampaignFlags(addParameters(addPrior(command)), GIVEN_DEFAULTS).action(verify);
  addExample(
    command,
    "credip verify program.pgcl --param p=1/3",
    "credip verify models/*.pgcl --engine 'python3 my_engine.py'",
  );
}

function verify(paths: readonly string[], flags: VerifyFlags): Promise<void> {
  const { prior, param = {}, json } = flags;
  const sources = [...new Set(paths)].map((path) => readSource(path));
  const parsed = sources.map((source) => parseProgram(source));
  if (!json) for (const warning of parsed.flatMap(({ warnings }) => warnings)) note(`warning: ${warning}`);
  const declares = (program: Program, name: string) => program.parameters.some((parameter) => parameter.name === name);
  const programs = sources.map((source, index) => {
    // A value is for the files that have its parameter. If none has, the first file says so.
    const isWanted = (name: string) =>
      declares(parsed[index].program, name) || !parsed.some(({ program }) => declares(program, name));
    const values = Object.fromEntries(Object.entries(param).filter(([name]) => isWanted(name)));
    return { file: source.file, program: new UsersProgram(source, prior, values) };
  });
  const filesFor = (engines: Engines): FileOfCases[] => {
    const features = featuresOfEither(engines);
    return programs.map(({ file, program }) => {
      const missing = program.missingFeatures(features);
      if (missing.length > 0) return { file, cases: [], leftOut: `the engine's features lack ${missing.join(", ")}` };
      const advice = program.unvalued.length > 0 ? `try --param ${program.unvalued[0]}=VALUE` : undefined;
      return { file, cases: grouped(program.cases(features, flags.laws), file), advice };
    });
  };
  const operands = [
    ...paths,
    ...(prior === undefined ? [] : ["--prior", prior]),
    ...Object.entries(param).flatMap(([name, value]) => ["--param", `${name}=${value}`]),
  ];
  return conductGiven(flags, { command: "verify", operands, filesFor, mostCases: 2 * programs.length });
}
