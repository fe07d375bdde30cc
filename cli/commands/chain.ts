import { extname } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { type ChainDescription, describeChain } from "../../oracles/chain/describe.js";
import { toDot, toPrism, toProperties } from "../../oracles/chain/formats.js";
import { unfoldChain } from "../../oracles/index.js";
import { describeReduced } from "../../oracles/reduced/describe.js";
import { writeText } from "../call/files.js";
import { addExample, collect, wholeNumber } from "../call/flags.js";
import { type ChainAnswer, chainAnswer } from "../oracles/chain-answer.js";
import { addOracleFlags, readInput } from "../oracles/flags.js";
import { type OracleFlags, showState } from "../oracles/input.js";
import { withStateCount } from "../oracles/progress.js";
import { CAPACITY, reducedAnswer } from "../oracles/reduced-answer.js";
import { renderBars } from "../render/bars.js";
import { renderInference } from "../render/inference.js";
import { PLAIN } from "../render/values.js";
import { paint, printAnswer } from "../terminal/output.js";

interface ChainFlags extends OracleFlags {
  readonly budget?: number;
  readonly reduced?: boolean;
  readonly export?: readonly string[];
}

const FORMATS: Readonly<Record<string, (chain: ChainDescription, isNormalized: boolean) => string>> = {
  ".prism": toPrism,
  ".pm": toPrism,
  ".props": toProperties,
  ".dot": toDot,
  ".json": (chain) => `${JSON.stringify(chain)}\n`,
};

const DEFAULT_BUDGET = 200_000;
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
  const { status, states = [], rest, queries, reduced = [] } = answer;
  const unexplored = [answer, ...reduced]
    .map((chain) => chain.unexplored)
    .reduce((least, own) => (own.exact === "0" || Number(own.decimal) < Number(least.decimal) ? own : least));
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
    ...reduced.map((chain) => paint("dim", `A reduced chain of ${chain.states} states was solved.`)),
    ...(status === "bounds" && unexplored.exact !== "0"
      ? [paint("yellow", `A mass of ${share} is unexplored. Each interval holds the true value.`)]
      : []),
  ];
}

function run(file: string, flags: ChainFlags): void {
  const input = readInput(file, flags);
  const options = { prior: input.prior, budget: flags.budget ?? DEFAULT_BUDGET };
  const chain = unfoldChain(input.program, options);
  const plain = chainAnswer(chain, input, flags, options);
  const answer =
    plain.status === "bounds" && flags.budget === undefined
      ? withStateCount((onProgress) => reducedAnswer(plain, chain, input, flags, onProgress))
      : plain;
  if (flags.export) {
    const program = { ...input.program, queries: input.queries };
    const description = flags.reduced
      ? describeReduced(program, { prior: input.prior, ...CAPACITY, transitions: options.budget })
      : describeChain(program, options);
    for (const path of flags.export) writeText(path, FORMATS[endingOf(path)](description, flags.normalize));
  }
  printAnswer(answer, flags, () => render(answer, flags.normalize));
}

export function define(command: Command): void {
  addOracleFlags(command)
    .option(
      "--budget <n>",
      `explore only this many transitions (default: ${DEFAULT_BUDGET}, then the reduced chain in up to ${CAPACITY.bytes / 1e9} GB)`,
      budgetOf,
    )
    .option("--export <file>", "write the chain to a .prism, .props, .dot or .json file (repeatable)", addExport)
    .option("--reduced", "export the reduced chain, which has states only at loops")
    .action(run);
  addExample(command, "credip chain die.pgcl --query 'Pr[x]'", "credip chain die.pgcl --export die.dot");
}
