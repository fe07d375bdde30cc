/** Everything that the commands write goes through here. */

export const EXIT = { answer: 0, refuted: 1, wrongCall: 2, undecided: 3 } as const;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

/** Plain text in pipes and under `NO_COLOR`. */
export function paint(style: keyof typeof STYLES, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const isColoured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isColoured ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text;
}

/** Users' text, without the control characters by which it could steer a terminal. Tabs and line feeds stay. */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is replaced
  return text.replace(/[\u0000-\u0008\u000b-\u001f\u007f-\u009f]/g, "\ufffd");
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Replaces the last line of standard error on a terminal, and writes nothing to a pipe. */
export function redraw(line: string): void {
  const { stderr } = process;
  if (stderr.isTTY && process.env.TERM !== "dumb")
    stderr.write(`\r\u001b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`${paint("yellow", "warning:", process.stderr)} ${printable(warning)}`);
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

/** A reader that has left, as `head` does, is no error. Any other failed write is. */
export function guardStreams(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    printError(`error: Cannot write to standard output: ${error.message}`);
    process.exitCode = EXIT.wrongCall;
  });
  process.stderr.on("error", () => undefined);
}
