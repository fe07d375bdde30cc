import { writeNumeral } from "./numeral.js";
import { type PrintOptions, uses } from "./sugar.js";
import type { BinaryOperator, Expression, ExpressionOf, List } from "./written-tree.js";
import { childrenOf } from "./written-walk.js";

const Level = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, negation: 7, power: 8, atom: 9 } as const;

const BINARY_LEVELS: Readonly<Record<BinaryOperator, number>> = {
  "||": Level.or,
  "&": Level.and,
  "=": Level.comparison,
  "!=": Level.comparison,
  "<": Level.comparison,
  "<=": Level.comparison,
  ">": Level.comparison,
  ">=": Level.comparison,
  "+": Level.sum,
  "-": Level.sum,
  "*": Level.product,
  "/": Level.product,
  "%": Level.product,
  "^": Level.power,
};

const originals = new WeakMap<Expression, Expression>();

/** Makes a node that the engine has built print as what it stands for. A changed copy of it prints as itself. */
export function printAs<Node extends Expression>(original: Expression, node: Node): Node {
  originals.set(node, originals.get(original) ?? original);
  return node;
}

export function printExpression(node: Expression, options: PrintOptions = {}): string {
  const expression = originals.get(node) ?? node;
  switch (expression.kind) {
    case "number":
      return writeNumeral(expression);
    case "boolean":
      return String(expression.value);
    case "variable":
    case "parameter":
    case "constant":
    case "counter":
      return expression.name;
    case "extremum":
      return `${expression.operator}(${printAll(expression.operands, options)})`;
    case "absolute":
      return `abs(${printExpression(expression.operand, options)})`;
    case "element":
      return `${printList(expression.list, options)}[${printExpression(expression.index, options)}]`;
    case "length":
      return `len(${printList(expression.list, options)})`;
    case "unary":
      return printUnary(expression, options);
    case "binary":
      return printBinary(expression, options);
    case "draw": {
      const { distribution, operands } = expression;
      const name = distribution === "unif" && uses(options, "synonyms") ? "unif_d" : distribution;
      return `${name}(${printAll(operands, options)})`;
    }
    case "categorical":
      return expression.outcomes
        .map(({ value, probability }) => [value, probability].map((part) => operand(part, Level.product, options)))
        .map((parts) => parts.join(" : "))
        .join(" + ");
    case "iid": {
      const { summand, count } = expression;
      const bare = summand.kind === "pgf" && hasVariable(summand.series) ? summand.series : summand;
      return `iid(${printExpression(bare, options)}, ${printExpression(count, options)})`;
    }
    case "pgf":
      return `sample_pgf(${printExpression(expression.series, options)}, ${expression.formal})`;
    case "call":
      return printCall(expression, options);
  }
}

function printAll(expressions: readonly Expression[], options: PrintOptions): string {
  return expressions.map((expression) => printExpression(expression, options)).join(", ");
}

export function printList({ name, elements }: List, options: PrintOptions): string {
  return name ?? `[${printAll(elements, options)}${elements.length === 1 ? "," : ""}]`;
}

function hasVariable(expression: Expression): boolean {
  return expression.kind === "variable" || (expression.kind !== "constant" && childrenOf(expression).some(hasVariable));
}

function levelOf(node: Expression): number {
  const expression = originals.get(node) ?? node;
  if (expression.kind === "binary") return BINARY_LEVELS[expression.operator];
  if (expression.kind === "categorical") return 0;
  if (expression.kind !== "unary") return Level.atom;
  return expression.operator === "not" ? Level.not : expression.operator === "-" ? Level.negation : Level.atom;
}

/** In parentheses if it binds less tightly than `least`. */
function operand(expression: Expression, least: number, options: PrintOptions): string {
  const text = printExpression(expression, options);
  return levelOf(expression) < least ? `(${text})` : text;
}

function printUnary({ operator, operand: inner }: ExpressionOf<"unary">, options: PrintOptions): string {
  const isTerse = uses(options, "fewest-parentheses");
  if (operator === "-") return `-${operand(inner, isTerse ? Level.negation : Level.power, options)}`;
  if (operator === "indicator") return `[${printExpression(inner, options)}]`;
  if (operator !== "not") return `${operator}(${printExpression(inner, options)})`;
  const least = isTerse ? Level.not : Level.atom;
  return `${uses(options, "c-operators") ? "!" : "not "}${operand(inner, least, options)}`;
}

function printBinary({ operator, left, right }: ExpressionOf<"binary">, options: PrintOptions): string {
  const level = BINARY_LEVELS[operator];
  let [leftLeast, rightLeast] = operator === "^" ? [Level.atom, Level.negation] : [level, level + 1];
  if (!uses(options, "fewest-parentheses")) {
    if (isEasyToMisread(operator, left)) leftLeast = Level.atom;
    if (isEasyToMisread(operator, right) || levelOf(right) === Level.negation) rightLeast = Level.atom;
  }
  return `${operand(left, leftLeast, options)}${spell(operator, options)}${operand(right, rightLeast, options)}`;
}

/** Groupings on which readers, and other tools' parsers, disagree. */
function isEasyToMisread(operator: BinaryOperator, part: Expression): boolean {
  const level = levelOf(part);
  if (operator === "%" || operator === "^" || level === Level.not) return true;
  if (level !== BINARY_LEVELS[operator]) return false;
  return level === Level.comparison || (part.kind === "binary" && part.operator === "%");
}

function spell(operator: BinaryOperator, options: PrintOptions): string {
  if (operator === "*" || operator === "/" || operator === "^") return operator;
  const isDoubled = (operator === "&" || operator === "=") && uses(options, "c-operators");
  return isDoubled ? ` ${operator}${operator} ` : ` ${operator} `;
}

/** Arguments are positional for as long as they follow the callee's variables. */
function printCall({ callee, bindings }: ExpressionOf<"call">, options: PrintOptions): string {
  let isPositional = !uses(options, "named-arguments");
  const operands = bindings.map(({ name, value }, index) => {
    isPositional &&= callee.variables[index]?.name === name;
    return `${isPositional ? "" : `${name} := `}${printExpression(value, options)}`;
  });
  return `${callee.name}(${operands.join(", ")})`;
}
