/** What the commands `chain` and `sample` have in common. */
import type { Command } from "commander";
import { readSource } from "../call/files.js";
import {
  addLimits,
  addParameters,
  addPrior,
  addQueries,
  type LimitFlags,
  limitsOf,
  wholeNumber,
} from "../call/flags.js";
import { type Input, inputOf, type OracleFlags } from "./input.js";

export function addOracleFlags(command: Command): Command {
  command.argument("<file>", "the program, or - for standard input");
  addLimits(addParameters(addQueries(addPrior(command))), ["size", "nesting"]);
  return command
    .option("--no-normalize", "do not divide by the probability that no observation fails")
    .option("--top <n>", "how many final states, or values of a distribution, to list", wholeNumber(0), 20);
}

export function readInput(file: string, flags: Pick<OracleFlags, "prior" | "query" | "param"> & LimitFlags): Input {
  const limits = limitsOf(flags);
  return inputOf(readSource(file, limits), flags, limits);
}
