/** From the tree to text that parses to the same tree. */
import { printExpression, printList } from "./print-expression.js";
import { type PrintOptions, uses } from "./sugar.js";
import type { Block, FunctionDefinition, Program, Query, Statement, StatementOf, Variable } from "./written-tree.js";
import { blocksOf } from "./written-walk.js";

const INDENT = "  ";

export function printProgram(program: Program, options: PrintOptions = {}): string {
  const lines = [
    ...program.variables.map(printVariable),
    ...program.parameters.map(({ type, name }) => `${type} ${name}`),
    ...program.constants.map(({ name, value }) => `const ${name} := ${printExpression(value, options)}`),
    ...(program.lists ?? []).map(({ name, elements }) => `const ${name} := ${printList({ elements }, options)}`),
    ...program.functions.map((definition) => printFunction(definition, options)),
    ...program.body.map((statement) => printIndented(statement, "", options)),
    ...program.queries.map(
      (query) => `${query.kind === "print" || query.kind === "plot" ? "" : "?"}${printQuery(query, options)}`,
    ),
  ];
  return printLines(lines, "", options);
}

export function printStatement(statement: Statement, options: PrintOptions = {}): string {
  return printIndented(statement, "", options);
}

/** Without the `?`; `!Print` and `!Plot` keep their `!`. */
export function printQuery(query: Query, options: PrintOptions = {}): string {
  switch (query.kind) {
    case "probability":
    case "distribution":
      return `Pr[${printExpression(query.expression, options)}]`;
    case "expectation":
      return `Ex[${printExpression(query.expression, options)}]`;
    case "variance":
      return `Var[${printExpression(query.expression, options)}]`;
    case "reach":
      return `Reach[${printExpression(query.expression, options)}]`;
    case "ticks":
      return "Ticks";
    case "optimum":
      return `Opt[${printExpression(query.expression, options)}, ${query.parameter}, ${query.goal}]`;
    case "print":
      return "!Print";
    case "plot":
      return `!Plot[${query.variables.join(", ")}${query.extent === undefined ? "" : `, ${query.extent}`}]`;
  }
}

function printLines(lines: readonly string[], indent: string, options: PrintOptions): string {
  const end = uses(options, "semicolons") ? ";\n" : "\n";
  let text = "";
  for (const line of lines) text += indent + line + end;
  return text;
}

function printVariable({ name, type, lower, upper }: Variable): string {
  if (type === "bool" || (lower === 0n && upper === undefined)) return `${type} ${name}`;
  return `nat ${name} [${lower}, ${upper ?? "\\infty"}]`;
}

function printFunction({ name, variables, body, result }: FunctionDefinition, options: PrintOptions): string {
  const lines = [
    ...variables.map(printVariable),
    ...body.map((statement) => printIndented(statement, INDENT, options)),
    `return ${printExpression(result, options)}`,
  ];
  return `fun ${name} := {\n${printLines(lines, INDENT, options)}}`;
}

/** A block of one simple statement stays on its line. */
function printBlock(block: Block, indent: string, options: PrintOptions): string {
  if (block.length === 0) return "{ }";
  const inner = indent + INDENT;
  const lines = block.map((statement) => printIndented(statement, inner, options));
  if (block.length === 1 && blocksOf(block[0]).length === 0) return `{ ${lines[0]} }`;
  return `{\n${printLines(lines, inner, options)}${indent}}`;
}

/** `indent` is that of the first line, which the caller writes. */
function printIndented(statement: Statement, indent: string, options: PrintOptions): string {
  switch (statement.kind) {
    case "skip":
      return statement.cost ? `tick(${printExpression(statement.cost, options)})` : "skip";
    case "abort":
      return uses(options, "synonyms") ? "diverge" : "abort";
    case "assign":
      return printAssignment(statement, options);
    case "choice": {
      const [left, right] = blocksOf(statement).map((block) => printBlock(block, indent, options));
      return `${left} [${printExpression(statement.probability, options)}] ${right}`;
    }
    case "if": {
      const ifTrue = printBlock(statement.ifTrue, indent, options);
      return `if (${printExpression(statement.guard, options)}) ${ifTrue}${printElse(statement.ifFalse, indent, options)}`;
    }
    case "observe":
      return `observe(${printObserved(statement, options)})`;
    case "while": {
      const blocks = blocksOf(statement).map((block) => printBlock(block, indent, options));
      return `while (${printExpression(statement.guard, options)}) ${blocks.join(" invariant ")}`;
    }
    case "loop":
      return `loop(${printExpression(statement.count, options)}) ${printBlock(statement.body, indent, options)}`;
    case "for": {
      const { name, values, body } = statement;
      const over =
        "first" in values
          ? `${printExpression(values.first, options)}..${printExpression(values.last, options)}`
          : printList(values, options);
      return `for ${name} in ${over} ${printBlock(body, indent, options)}`;
    }
    case "query":
      return `query ${printBlock(statement.body, indent, options)}`;
  }
}

function printElse(block: Block, indent: string, options: PrintOptions): string {
  if (block.length === 0 && uses(options, "no-else")) return "";
  if (block.length === 1 && block[0].kind === "if" && uses(options, "else-if")) {
    return ` else ${printIndented(block[0], indent, options)}`;
  }
  return `${uses(options, "bare-else") ? " " : " else "}${printBlock(block, indent, options)}`;
}

function printObserved({ condition, tilde }: StatementOf<"observe">, options: PrintOptions): string {
  if (!tilde || condition.kind !== "binary" || condition.operator !== "=") return printExpression(condition, options);
  return `${printExpression(condition.right, options)} ~ ${printExpression(condition.left, options)}`;
}

function printAssignment({ target, value, tilde }: StatementOf<"assign">, options: PrintOptions): string {
  if (tilde) return `${target} ~ ${printExpression(value, options)}`;
  if (value.kind === "binary" && (value.operator === "+" || value.operator === "-")) {
    const { operator, left, right } = value;
    if (left.kind === "variable" && left.name === target) {
      const isOne = right.kind === "number" && right.numerator === 1n && right.denominator === 1n;
      if (isOne && uses(options, "increment")) return `${target}${operator}${operator}`;
      if (uses(options, "compound-assignment")) return `${target} ${operator}= ${printExpression(right, options)}`;
    }
  }
  return `${target} := ${printExpression(value, options)}`;
}
