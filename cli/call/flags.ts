/** Flags that several commands share, and readers for the values of flags. */
import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_LIMITS, type Limits } from "../../src/language/limits.js";
import { PRIOR_LABEL, parameterLabel, queryLabel } from "../../src/language/source.js";
import { rememberText } from "../terminal/excerpt.js";

export function addExample(command: Command, ...calls: readonly string[]): Command {
  const heading = calls.length === 1 ? "Example" : "Examples";
  return command.addHelpText("after", `\n${heading}:\n${calls.map((call) => `  ${call}`).join("\n")}`);
}

/** For a flag that can be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Reads a whole number, also as `1e6` or `1_000_000`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = readNumber(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, at least ${least} and below 2^53.`);
  };
}

export function positiveNumber(text: string): number {
  const [numerator, denominator = "1", ...surplus] = text.split("/");
  const value = readNumber(numerator) / readNumber(denominator);
  if (surplus.length === 0 && Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError("Give a number above 0, such as 0.5, 1/1000 or 1e-9.");
}

function readNumber(text: string): number {
  return text.trim() === "" ? Number.NaN : Number(text.replaceAll("_", ""));
}

/** Sets `prior`. */
export function addPrior(command: Command): Command {
  return command.option("--prior <pgf>", "the initial distribution, such as 'x^3' or '1/(2 - y)'", (text) => {
    rememberText(PRIOR_LABEL, text);
    return text;
  });
}

/** Sets `query`, a list. */
export function addQueries(command: Command): Command {
  const description = "a further query, such as 'Ex[x]' (repeatable)";
  return command.option("--query <query>", description, (text, earlier?: string[]) => {
    rememberText(queryLabel(text), text);
    return collect(text, earlier);
  });
}

/** Sets `param`, from name to value. */
export function addParameters(command: Command): Command {
  return command.option("--param <name=value>", "a value for a parameter, such as p=1/3 (repeatable)", addParameter);
}

function addParameter(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^\s:=]+)\s*:?=(.+)$/s.exec(text.normalize()) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as name=value, such as p=1/3.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`\`${name}\` has a value already.`);
  rememberText(parameterLabel(name), value);
  return { ...earlier, [name]: value };
}

const LIMITS: Readonly<Record<keyof Limits, string>> = {
  size: "characters in a file",
  nesting: "depth of nesting",
  bits: "bits in a number",
  states: "states held at once",
  work: "steps of work",
};
const LIMIT_NAMES = Object.keys(LIMITS) as (keyof Limits)[];

export type LimitFlags = { readonly [Name in keyof Limits as `max${Capitalize<Name>}`]?: number };

/** Adds `--max-size` and its like; `limitsOf` reads them. */
export function addLimits(command: Command, names: readonly (keyof Limits)[] = LIMIT_NAMES): Command {
  for (const name of names) {
    command.option(`--max-${name} <n>`, `limit on the ${LIMITS[name]}`, wholeNumber(1), DEFAULT_LIMITS[name]);
  }
  return command;
}

export function limitsOf(flags: LimitFlags): Limits {
  return {
    size: flags.maxSize ?? DEFAULT_LIMITS.size,
    nesting: flags.maxNesting ?? DEFAULT_LIMITS.nesting,
    bits: flags.maxBits ?? DEFAULT_LIMITS.bits,
    states: flags.maxStates ?? DEFAULT_LIMITS.states,
    work: flags.maxWork ?? DEFAULT_LIMITS.work,
  };
}
