import { Command, CommanderError } from "commander";
import { VERSION } from "../src/contract/version.js";
import { didYouMean } from "../src/language/suggest.js";
import { CallError, reportFailure } from "./call/failure.js";
import { COMMANDS } from "./commands.js";
import PRECOMPILED from "./precompiled.json" with { type: "json" };
import { isAllWritten, openOutput, write } from "./terminal/output.js";

const words = process.argv.slice(2);
const wantsJson = (words.includes("--") ? words.slice(0, words.indexOf("--")) : words).includes("--json");

openOutput(PRECOMPILED.commands.includes(words[0]));
process.on("uncaughtException", (error) => {
  reportFailure(error, wantsJson);
  process.exit();
});
run().catch((error: unknown) => {
  const hasShownHelp = error instanceof CommanderError && error.exitCode === 0;
  if (!hasShownHelp) reportFailure(error instanceof CommanderError ? wrongCall(error) : error, wantsJson);
});

async function run(): Promise<void> {
  const root = new Command("credip")
    .description("Exact inference for probabilistic programs, and a harness that keeps such engines honest.")
    .version(VERSION)
    .addHelpText("after", "\nExamples:\n  credip fuzz --runs 500\n  credip infer program.pgcl --query 'Ex[x]'")
    .configureOutput({ outputError: () => undefined, writeOut: (text) => write("stdout", text) })
    .exitOverride();
  for (const { name, summary, load } of COMMANDS) {
    const command = root.command(name).summary(summary).description(summary);
    if (name !== chosenName()) continue;
    (await load()).define(command);
    command.option("--json", "print one JSON object, and nothing else, on standard output");
  }
  if (words.length === 0) {
    root.outputHelp({ error: true });
    throw new CallError("A command is missing.");
  }
  requireKnownCommand();
  await root.parseAsync(words, { from: "user" });
  // Else Node would wait for its compiler's threads, and then take the heap apart.
  if (isAllWritten()) process.exit();
}

function chosenName(): string {
  return words[0] === "help" ? (words[1] ?? "--help") : words[0];
}

function requireKnownCommand(): void {
  const name = chosenName();
  const names = [...COMMANDS.map((command) => command.name), "--help", "--version"];
  if ([...names, "-h", "-V"].includes(name)) return;
  const otherwise = /\.\w+$/.test(name)
    ? `To run a program, write \`credip infer ${name}\`.`
    : "A call starts with its command; `credip --help` lists them.";
  throw new CallError(`Unknown command \`${name}\`. ${didYouMean(name, names, otherwise)}`);
}

/** Commander's message, as a sentence with a pointer to the help. */
function wrongCall({ message }: CommanderError): CallError {
  const [problem, suggestion] = message.replace(/^error: /, "").split(/\n\((Did you mean .*)\)/);
  const sentence = `${problem[0].toUpperCase()}${problem.slice(1).replace(/\.?$/, ".")}`;
  return new CallError(`${sentence} ${suggestion ?? `See \`credip ${chosenName()} --help\`.`}`);
}
