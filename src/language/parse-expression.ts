/** One function for each level of precedence, from the loosest to the tightest. */
import { joinChain, type Link } from "./chains.js";
import type { Cursor } from "./cursor.js";
import { CredipError, warningAt } from "./errors.js";
import type { RawArgument, RawExpression, RawOutcome } from "./syntax.js";
import type { Token } from "./tokens.js";
import type { BinaryOperator, ComparisonOperator, Position } from "./tree.js";

export function expression(cursor: Cursor): RawExpression {
  cursor.enter();
  const first = conjunction(cursor);
  const result = cursor.is("||") ? chain(cursor, first, isOr, conjunction) : first;
  cursor.leave();
  return result;
}

/** An expression between the brackets that `open` starts; `context` says what they belong to. */
export function bracketed(cursor: Cursor, open: "(" | "[", context: string): RawExpression {
  const opened = cursor.position();
  cursor.expect(open, context);
  const inside = expression(cursor);
  cursor.close(open === "(" ? ")" : "]", opened);
  return inside;
}

const isOr = (token: Token): token is "||" => token === "||";
const isAnd = (token: Token): token is "&" => token === "&";
const isAdditive = (token: Token): token is "+" | "-" => token === "+" || token === "-";
const isMultiplicative = (token: Token): token is "*" | "/" | "%" => token === "*" || token === "/" || token === "%";
const isComparison = (token: Token): token is ComparisonOperator =>
  token === "=" || token === "!=" || token === "<" || token === "<=" || token === ">" || token === ">=";

function chain(
  cursor: Cursor,
  first: RawExpression,
  isOperator: (token: Token) => token is BinaryOperator,
  operand: (cursor: Cursor) => RawExpression,
): RawExpression {
  const links: Link[] = [];
  for (let operator = cursor.token; isOperator(operator); operator = cursor.token) {
    const at = cursor.position();
    cursor.advance();
    const right = operand(cursor);
    if (links.length === 0 && !isOperator(cursor.token)) return { kind: "binary", operator, left: first, right, at };
    links.push({ operator, operand: right, at });
  }
  if (isOperator === isComparison) {
    const message = "`a < b < c` compares the truth value of `a < b` with `c`. For a range, write `a < b & b < c`.";
    cursor.warnings.push(warningAt(links[1].at, message));
  }
  return joinChain(first, links);
}

function conjunction(cursor: Cursor): RawExpression {
  const first = comparison(cursor);
  return cursor.is("&") ? chain(cursor, first, isAnd, comparison) : first;
}

function comparison(cursor: Cursor): RawExpression {
  if (cursor.is("not") || cursor.is("!")) return prefixed(cursor, "not", comparison);
  const first = sum(cursor);
  return isComparison(cursor.token) ? chain(cursor, first, isComparison, sum) : first;
}

function prefixed(cursor: Cursor, operator: "not" | "-", parse: (cursor: Cursor) => RawExpression): RawExpression {
  const at = cursor.position();
  cursor.advance();
  cursor.enter();
  const operand = parse(cursor);
  cursor.leave();
  return { kind: "unary", operator, operand, at };
}

/** The terms `value : probability` of a sum stand side by side, and together are one categorical draw. */
function sum(cursor: Cursor): RawExpression {
  const first = product(cursor);
  if (!isAdditive(cursor.token) && !cursor.is(":")) return first;
  const terms: Link[] = [];
  const outcomes: RawOutcome[] = [];
  let term: Link = { operator: "+", operand: first, at: first.at };
  for (;;) {
    if (cursor.is(":")) addOutcome(cursor, term, terms, outcomes);
    else terms.push(term);
    const operator = cursor.token;
    if (!isAdditive(operator)) break;
    const at = cursor.position();
    cursor.advance();
    term = { operator, operand: product(cursor), at };
  }
  if (outcomes.length > 0 && terms.length > 1) {
    const message = "`:` binds tighter than `+` and `-`, so the terms without `:` are outside the categorical draw.";
    cursor.warnings.push(warningAt(first.at, `${message} Use parentheses, as in \`(x + 1) : (1 - p)\`.`));
  }
  return joinChain(terms[0].operand, terms.slice(1));
}

function addOutcome(cursor: Cursor, term: Link, terms: Link[], outcomes: RawOutcome[]): void {
  const last = terms.at(-1)?.operand;
  const isAdjacent = outcomes.length === 0 || (last?.kind === "categorical" && last.outcomes === outcomes);
  if (term.operator === "-" || !isAdjacent) {
    const message = "The outcomes of a categorical draw are joined by `+` alone. Put a value or a probability";
    throw cursor.error(`${message} that has \`+\` or \`-\` in parentheses, as in \`0 : (1 - p) + 1 : p\`.`);
  }
  if (outcomes.length === 0) terms.push({ ...term, operand: { kind: "categorical", outcomes, at: term.operand.at } });
  cursor.advance();
  outcomes.push({ value: term.operand, probability: product(cursor) });
}

function product(cursor: Cursor): RawExpression {
  const first = power(cursor);
  return isMultiplicative(cursor.token) ? chain(cursor, first, isMultiplicative, power) : first;
}

function power(cursor: Cursor): RawExpression {
  if (cursor.is("-")) return prefixed(cursor, "-", power);
  const left = atom(cursor);
  if (!cursor.is("^")) return left;
  const at = cursor.position();
  cursor.advance();
  cursor.enter();
  const right = power(cursor);
  cursor.leave();
  return { kind: "binary", operator: "^", left, right, at };
}

function atom(cursor: Cursor): RawExpression {
  const { token, text } = cursor;
  const at = cursor.position();
  switch (token) {
    case "number":
      return cursor.number(at);
    case "name":
      cursor.advance();
      return cursor.is("(") ? application(cursor, text, at) : indexed(cursor, { kind: "variable", name: text, at });
    case "oo":
      cursor.advance();
      return { kind: "variable", name: "oo", at };
    case "true":
    case "false":
      cursor.advance();
      return { kind: "boolean", value: token === "true", at };
    case "(":
      return bracketed(cursor, "(", "");
    case "[":
      return indicatorOrList(cursor, at);
    default:
      throw missingOperand(cursor);
  }
}

/** No statement starts with `[`, so behind a name it can only start an index. */
function indexed(cursor: Cursor, list: RawExpression): RawExpression {
  return cursor.is("[") ? { kind: "element", list, index: bracketed(cursor, "[", ""), at: list.at } : list;
}

function indicatorOrList(cursor: Cursor, at: Position): RawExpression {
  cursor.advance();
  if (cursor.is("]")) throw cursor.error("Expected an expression, but found `]`. A list has at least one element.");
  const elements = [expression(cursor)];
  const isList = cursor.is(",");
  while (cursor.accept(",") && !cursor.is("]")) elements.push(expression(cursor));
  cursor.close("]", at);
  if (isList) return indexed(cursor, { kind: "list", elements, at });
  return { kind: "unary", operator: "indicator", operand: elements[0], at };
}

function missingOperand(cursor: Cursor): CredipError {
  if (cursor.is("not")) return cursor.error("`not` binds loosely, so here it needs parentheses: `(not c)`.");
  if (cursor.is("*")) return cursor.error("Expected an expression, but found `*`. For a power, write `^`.");
  return cursor.expected("an expression");
}

function application(cursor: Cursor, name: string, at: Position): RawExpression {
  const opened = cursor.position();
  cursor.advance();
  const operands = cursor.is(")") ? [] : [argument(cursor)];
  while (cursor.accept(",")) operands.push(argument(cursor));
  cursor.close(")", opened);
  return { kind: "apply", name, operands, at };
}

function argument(cursor: Cursor): RawArgument {
  const value = expression(cursor);
  if (!cursor.accept(":=")) return { value };
  if (value.kind !== "variable") throw new CredipError("syntax", "Only a name can stand before `:=`.", value.at);
  return { label: value, value: expression(cursor) };
}
