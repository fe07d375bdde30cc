/** The ways to write one and the same program. */
import {
  type Block,
  blocksOf,
  mapStatements,
  type Program,
  printProgram,
  type Statement,
  SUGARS,
  withBlocks,
} from "../../src/language/index.js";
import { namesInBlock, SKIP, unranged } from "./nodes.js";

const SYMBOLS: Readonly<Record<string, string>> = {
  ":=": "≔",
  "!=": "≠",
  "<=": "≤",
  ">=": "≥",
  " & ": " ∧ ",
  "||": "∨",
  "not ": "¬",
  " - ": " − ",
  "*": "·",
  "\\infty": "∞",
};

/** Spellings that the printer does not offer, in the order in which they are applied to its text. */
const RESPELLINGS: Readonly<Record<string, (text: string) => string>> = {
  tick: (text) => text.replace(/\bskip\b/g, "tick(1)"),
  capitals: (text) => text.replace(/\b(bernoulli|unif|binomial|geometric|poisson)\(/g, (name) => name.toUpperCase()),
  "pasted-symbols": (text) => text.replace(/:=|!=|<=|>=| & |\|\||not | - |\*|\\infty/g, (ascii) => SYMBOLS[ascii]),
  "one-line": (text) =>
    `${text
      .trim()
      .replace(/(?<![{;])\n\s*(?=[^\s}])/g, "; ")
      .replace(/\n\s*/g, " ")}\n`,
  comments: (text) => `# x := 1\n/* x := 2\n */ ${text.replace(/\n/, " // x := 3\n")}`,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
};

export const COMMON_SPELLINGS: readonly string[] = SUGARS;
export const RARE_SPELLINGS: readonly string[] = Object.keys(RESPELLINGS);

/** No declarations at all, where every variable is a plain `nat` that the statements name. */
export const UNDECLARED = "undeclared";

/** The second program of a pair declares only the variables that it names. */
export const OWN_VARIABLES = "own-variables";

export function spell(program: Program, spellings: readonly string[] = [], isSecond = false): string {
  const bareElse = spellings.includes("no-else");
  const filled = {
    ...program,
    variables: declared(program, spellings, isSecond),
    functions: program.functions.map((definition) => ({ ...definition, body: withSkips(definition.body, bareElse) })),
    body: program.body.length > 0 ? withSkips(program.body, bareElse) : [SKIP],
  };
  const text = printProgram(filled, { sugar: SUGARS.filter((sugar) => spellings.includes(sugar)) });
  return RARE_SPELLINGS.reduce((result, name) => (spellings.includes(name) ? RESPELLINGS[name](result) : result), text);
}

function declared(program: Program, spellings: readonly string[], isSecond: boolean): Program["variables"] {
  const { variables } = program;
  const onlyOwn = isSecond && spellings.includes(OWN_VARIABLES);
  if (!onlyOwn && !spellings.includes(UNDECLARED)) return variables;
  const named = new Set(namesInBlock(program.body));
  if (onlyOwn) return variables.filter(({ name }) => named.has(name));
  return unranged(program).filter((name) => named.has(name)).length === variables.length ? [] : variables;
}

/** Not every parser takes an empty block. */
function withSkips(block: Block, omitsElse: boolean): Block {
  return mapStatements(block, (statement): Statement => {
    const blocks = blocksOf(statement).map((inner) => (inner.length > 0 ? inner : [SKIP]));
    if (omitsElse && statement.kind === "if" && blocks[1].every((own) => own.kind === "skip" && !own.cost))
      blocks[1] = [];
    return withBlocks(statement, blocks);
  });
}
