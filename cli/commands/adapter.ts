import { resolve } from "node:path";
import { Argument, type Command } from "commander";
import { ADAPTERS } from "../../adapters/index.js";
import type { Settings } from "../../adapters/shared/adapter.js";
import { narrowed, serveAdapter } from "../../adapters/shared/serve.js";
import { messageOf } from "../../properties/engines/refusals.js";
import { CallError } from "../call/failure.js";
import { addExample, collect, wholeNumber } from "../call/flags.js";

interface AdapterFlags extends Partial<Settings> {
  readonly omit?: readonly string[];
  readonly maxTransitions?: number;
}

export function define(command: Command): void {
  command
    .addArgument(new Argument("<engine>", "an engine that you have installed").choices(Object.keys(ADAPTERS)))
    .option("--mode <name>", "one of the engine's own modes (default: its usual one)")
    .option("--path <path>", "where the engine is, if not in its usual place")
    .option("--omit <feature>", "leave this feature out of what is generated (repeatable)", collect)
    .option("--max-transitions <n>", "skip a finite program whose Markov chain is larger", wholeNumber(1))
    .action(adapt);
  addExample(
    command,
    "credip fuzz --engine 'credip adapter webppl'",
    "credip fuzz --engine 'credip adapter psi --mode dp'",
  );
}

async function adapt(engine: string, flags: AdapterFlags): Promise<void> {
  const { MODES, open } = await ADAPTERS[engine]();
  const { mode = MODES[0], path, omit = [], maxTransitions } = flags;
  if (!MODES.includes(mode))
    throw new CallError(`There is no mode \`${mode}\`. Those of ${engine} are ${MODES.join(", ")}.`);
  const opening = async () => open({ mode, path: path && resolve(path) });
  const adapter = await opening().catch((error) => {
    const cause = messageOf(error).split("\nRequire stack")[0];
    throw new CallError(
      `Cannot start ${engine}: ${cause}. Install it, or give --path; see adapters/${engine}/README.md.`,
    );
  });
  const unknown = omit.find((name) => !adapter.features.includes(name));
  if (unknown !== undefined) {
    adapter.close?.();
    throw new CallError(`There is no feature \`${unknown}\` to omit. This adapter has ${adapter.features.join(", ")}.`);
  }
  // Standard output belongs to the protocol, also for an engine that runs in this process.
  console.log = console.error;
  for await (const line of serveAdapter(narrowed(adapter, omit, maxTransitions), process.stdin)) {
    if (await new Promise((written) => process.stdout.write(line, written))) break;
  }
}
