/** Everything that the commands write goes through here. */

import { fstatSync, writeSync } from "node:fs";
import { EXIT } from "./exit.js";

export { EXIT };

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;

type Channel = keyof typeof DESCRIPTORS;

/** What is written without Node's streams, which take longer to load than a small `infer` takes. */
const direct = new Set<Channel>();

const isDirect = (channel: Channel): boolean => direct.has(channel);

/** Plain text in pipes and under `NO_COLOR`. */
export function paint(style: keyof typeof STYLES, text: string, channel: Channel = "stdout"): string {
  const isColoured =
    !isDirect(channel) && process[channel].isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isColoured ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text;
}

/** Users' text, without the control characters by which it could steer a terminal. Tabs and line feeds stay. */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is replaced
  return text.replace(/[\u0000-\u0008\u000b-\u001f\u007f-\u009f]/g, "\ufffd");
}

export function print(text: string): void {
  write("stdout", `${text}\n`);
}

export function printError(text: string): void {
  write("stderr", `${text}\n`);
}

export function write(channel: Channel, text: string): void {
  if (!isDirect(channel)) {
    process[channel].write(text);
    return;
  }
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(DESCRIPTORS[channel], rest));
  } catch {
    // The stream waits for a full pipe, or meets the error again and reports it.
    guardStream(channel);
    process[channel].write(rest);
  }
}

/** Replaces the last line of standard error on a terminal, and writes nothing to a pipe. */
export function redraw(line: string): void {
  if (isDirect("stderr")) return;
  const { stderr } = process;
  if (stderr.isTTY && process.env.TERM !== "dumb")
    stderr.write(`\r\u001b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`${paint("yellow", "warning:", "stderr")} ${printable(warning)}`);
}

/** Prints the answer as JSON or, for a person, its warnings on standard error and then the lines of `render`. */
export function printAnswer<Answer extends object>(
  answer: Answer & { readonly warnings?: readonly string[] },
  flags: { readonly json?: boolean },
  render: (answer: Answer) => readonly string[],
): void {
  if (flags.json) {
    printJson(answer);
    return;
  }
  printWarnings(answer.warnings ?? []);
  print(render(answer).join("\n"));
}

/** With `isBrief`, what is no terminal is written to directly. Nothing else may then write to it. */
export function openOutput(isBrief: boolean): void {
  for (const channel of ["stdout", "stderr"] as const) {
    if (isBrief && !fstatSync(DESCRIPTORS[channel]).isCharacterDevice()) direct.add(channel);
    else guardStream(channel);
  }
}

/** Whether no stream may still hold some of the output. */
export const isAllWritten = (): boolean => isDirect("stdout") && isDirect("stderr");

/** A reader that has left, as `head` does, is no error. Any other failed write is. */
function guardStream(channel: Channel): void {
  direct.delete(channel);
  process[channel].on("error", (error: NodeJS.ErrnoException) => {
    if (channel === "stderr" || error.code === "EPIPE") return;
    printError(`error: Cannot write to standard output: ${error.message}`);
    process.exitCode = EXIT.wrongCall;
  });
}
