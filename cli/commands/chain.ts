import { extname } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { type ChainDescription, describeChain } from "../../oracles/chain/describe.js";
import { toDot, toPrism, toProperties } from "../../oracles/chain/formats.js";
import { unfoldChain } from "../../oracles/index.js";
import { writeText } from "../call/files.js";
import { addExample, collect, wholeNumber } from "../call/flags.js";
import { type ChainAnswer, chainAnswer } from "../oracles/chain-answer.js";
import { addOracleFlags, type OracleFlags, readInput, showState } from "../oracles/input.js";
import { renderBars } from "../render/bars.js";
import { renderInference } from "../render/inference.js";
import { PLAIN } from "../render/values.js";
import { paint, printAnswer } from "../terminal/output.js";

interface ChainFlags extends OracleFlags {
  readonly budget: number;
  readonly export?: readonly string[];
}

const FORMATS: Readonly<Record<string, (chain: ChainDescription, isNormalized: boolean) => string>> = {
  ".prism": toPrism,
  ".pm": toPrism,
  ".props": toProperties,
  ".dot": toDot,
  ".json": (chain) => `${JSON.stringify(chain)}\n`,
};

/** About what fits into a gigabyte. */
const LARGEST_BUDGET = 1_000_000;

function budgetOf(text: string): number {
  const budget = wholeNumber(1)(text);
  if (budget <= LARGEST_BUDGET) return budget;
  throw new InvalidArgumentError(`Give at most ${LARGEST_BUDGET}: the whole chain is held in memory.`);
}

const endingOf = (path: string): string => extname(path).toLowerCase();

function addExport(path: string, earlier?: readonly string[]): string[] {
  if (endingOf(path) in FORMATS) return collect(path, earlier);
  throw new InvalidArgumentError(`The name must end in one of ${Object.keys(FORMATS).join(", ")}.`);
}

function render(answer: ChainAnswer, isNormalized: boolean): string[] {
  const { status, states = [], rest, queries, unexplored } = answer;
  const bars = states.map(({ state, value }) => ({ label: showState(state), value }));
  const heading = paint("bold", isNormalized ? "posterior" : "final distribution");
  const moments = queries.filter(({ explored }) => explored !== undefined);
  const [mantissa, exponent] = unexplored.decimal.split(/(?=e)/);
  const share = `${Number(Number(mantissa).toPrecision(2))}${exponent ?? ""}`;
  return [
    ...(rest && bars.length > 0 && queries.length === 0 ? [heading, ...renderBars(bars, rest, PLAIN)] : []),
    // The note that `infer` has on bounds speaks of closed forms.
    ...renderInference({ ...answer, status: status === "bounds" ? "exact" : status }, PLAIN, isNormalized),
    ...moments.map(({ query, explored }) => paint("dim", `${query} is ${explored} over the explored states alone.`)),
    ...(status === "bounds" && unexplored.exact !== "0"
      ? [paint("yellow", `A mass of ${share} is unexplored. Each interval holds the true value.`)]
      : []),
  ];
}

function run(file: string, flags: ChainFlags): void {
  const input = readInput(file, flags);
  const options = { prior: input.prior, budget: flags.budget };
  const answer = chainAnswer(unfoldChain(input.program, options), input, flags, options);
  if (flags.export) {
    const description = describeChain({ ...input.program, queries: input.queries }, options);
    for (const path of flags.export) writeText(path, FORMATS[endingOf(path)](description, flags.normalize));
  }
  printAnswer(answer, flags, () => render(answer, flags.normalize));
}

export function define(command: Command): void {
  addOracleFlags(command)
    .option("--budget <n>", "how many transitions to explore", budgetOf, 200_000)
    .option("--export <file>", "write the chain to a .prism, .props, .dot or .json file (repeatable)", addExport)
    .action(run);
  addExample(command, "credip chain die.pgcl --query 'Pr[x]'", "credip chain die.pgcl --export die.dot");
}
