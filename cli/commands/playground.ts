import { type Command, InvalidArgumentError, Option } from "commander";
import { addExample } from "../call/flags.js";
import { readPage, writePage } from "../playground/files.js";
import { DEFAULT_PORT, servePage } from "../playground/server.js";
import { printAnswer, printable } from "../terminal/output.js";

interface PlaygroundFlags {
  readonly port?: number;
  readonly out?: string;
  readonly json?: boolean;
}

function portOf(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

export function define(command: Command): void {
  const port = `the port on 127.0.0.1; 0 picks a free one (default: ${DEFAULT_PORT}, if it is free)`;
  command
    .option("--port <n>", port, portOf)
    .addOption(new Option("--out <dir>", "write the page's static files, and serve nothing").conflicts("port"))
    .action(run);
  addExample(command, "credip playground", "credip playground --out site");
}

async function run(flags: PlaygroundFlags): Promise<void> {
  const page = readPage();
  const { out: folder } = flags;
  if (folder === undefined) {
    const url = await servePage(page, flags.port);
    printAnswer({ url }, flags, () => [`The playground is at ${url}`, "Press Ctrl-C to stop."]);
    return;
  }
  writePage(page, folder);
  const files = [...page.keys()];
  printAnswer({ folder, files }, flags, () => [
    `Wrote ${files.length} files to ${printable(folder)}. Any static host can serve them.`,
  ]);
}
