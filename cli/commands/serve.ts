import { type Command, Option } from "commander";
import { tuneV8 } from "../../properties/campaign/executors/v8-settings.js";
import { builtInEngine } from "../../properties/engines/built-in.js";
import { serve } from "../../properties/engines/serve.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import { addExample, wholeNumber } from "../call/flags.js";

export function define(command: Command): void {
  const work = new Option("--max-work <n>", "limit on the steps of work for one answer")
    .argParser(wholeNumber(1))
    .env("CREDIP_MAX_WORK")
    .default(DEFAULT_LIMITS.work);
  command.addOption(work).action(async ({ maxWork }: { maxWork: number }) => {
    tuneV8();
    for await (const line of serve(builtInEngine(maxWork), process.stdin)) {
      const failure = await new Promise((resolve) => process.stdout.write(line, resolve));
      if (failure) break;
    }
  });
  addExample(command, `echo '{"command": "describe"}' | credip serve`, "credip fuzz --engine 'credip serve'");
}
