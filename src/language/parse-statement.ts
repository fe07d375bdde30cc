import type { Cursor } from "./cursor.js";
import { CredipError } from "./errors.js";
import { bracketed, expression } from "./parse-expression.js";
import { didYouMean, nearest } from "./suggest.js";
import type { RawBlock, RawExpression, RawStatement } from "./syntax.js";
import { KEYWORDS, type Token } from "./tokens.js";
import type { Position } from "./tree.js";

/** These start no statement. Inside a block, they show that its `}` is missing. */
const ENDS_STATEMENTS: ReadonlySet<Token> = new Set(["end", "}", "?", "!", "[", "return", "else", "invariant"]);

export function statements(cursor: Cursor): RawStatement[] {
  const list: RawStatement[] = [];
  for (cursor.skipSemicolons(); !ENDS_STATEMENTS.has(cursor.token); cursor.skipSemicolons()) {
    if (cursor.is("if")) conditional(cursor, list);
    else list.push(statement(cursor));
  }
  return list;
}

/** The error for a token that ended a list of statements where it may not. `opened` is the enclosing `{`. */
export function unexpectedEnd(cursor: Cursor, opened?: Position): CredipError {
  const { token } = cursor;
  if (isAssignedTo(cursor)) return cursor.reserved();
  if (token === "return") return cursor.error("`return` stands only at the end of a function, outside any block.");
  if (opened !== undefined) {
    const place = token === "end" ? "" : ` before the \`${cursor.text}\` in line ${cursor.position().line}`;
    const remark = token === "?" || token === "!" ? " Queries come last, outside any block." : "";
    const culprit = token === "end" || remark !== "" ? (cursor.suspectBlock ?? opened) : opened;
    return new CredipError("syntax", `This \`{\` is never closed. Add a \`}\`${place}.${remark}`, culprit);
  }
  if (token === "}") return cursor.error("This `}` closes no block. Remove it, or add the `{` that is missing.");
  if (token === "else") return cursor.error("This `else` follows no `if (c) { … }`. Check the braces before it.");
  if (token === "invariant") return cursor.error("`invariant { … }` must follow the body of a `while` loop.");
  return cursor.error("A choice is `{ P } [p] { Q }`, with a block of its own on each side. Add braces to nest it.");
}

function isAssignedTo(cursor: Cursor): boolean {
  return KEYWORDS.some((keyword) => keyword === cursor.text) && cursor.peek() === ":=";
}

function block(cursor: Cursor, context: string): RawBlock {
  const opened = cursor.position();
  const { indentation } = cursor;
  cursor.expect("{", context);
  cursor.enter();
  const body = statements(cursor);
  cursor.leave();
  if (!cursor.is("}")) throw unexpectedEnd(cursor, opened);
  if (cursor.indentation < indentation) cursor.suspectBlock ??= opened;
  cursor.advance();
  return body;
}

function statement(cursor: Cursor): RawStatement {
  const at = cursor.position();
  const { token } = cursor;
  switch (token) {
    case "name":
      return cursor.text === "for" && cursor.peek() === "name" ? forLoop(cursor, at) : assignment(cursor, at);
    case "{":
      return choice(cursor, block(cursor, ""), at);
    case "skip":
      keyword(cursor);
      return { kind: "skip", at };
    case "abort":
    case "diverge":
      keyword(cursor);
      return { kind: "abort", at };
    case "tick":
      return { kind: "tick", cost: header(cursor), at };
    case "observe":
      return observation(cursor, at);
    case "loop":
      return { kind: "loop", count: header(cursor), body: block(cursor, "after `loop(n)`"), at };
    case "while":
      return whileLoop(cursor, at);
    case "query":
      keyword(cursor);
      return { kind: "query", body: block(cursor, "after `query`"), at };
    default:
      throw noStatement(cursor);
  }
}

function noStatement(cursor: Cursor): CredipError {
  if (isAssignedTo(cursor)) return cursor.reserved();
  if (["nat", "bool", "const", "rparam", "nparam", "fun"].includes(cursor.token)) {
    return cursor.error("Declarations come before all statements. Move this one to the top.");
  }
  if (cursor.is(",")) return cursor.error("Expected a statement, but found `,`. A decimal takes a point, as in `0.5`.");
  return cursor.expected("a statement");
}

/** Takes the keyword that starts a statement, unless it is misused as a variable. */
function keyword(cursor: Cursor): void {
  const { text } = cursor;
  cursor.advance();
  if (cursor.is(":=")) throw cursor.error(`\`${text}\` is a reserved word. Choose another name.`);
}

/** A keyword and the expression in parentheses behind it. */
function header(cursor: Cursor): RawExpression {
  keywordBeforeParenthesis(cursor);
  return bracketed(cursor, "(", "");
}

function keywordBeforeParenthesis(cursor: Cursor): void {
  const { text } = cursor;
  keyword(cursor);
  if (!cursor.is("(")) throw cursor.expected(`\`(\`, as in \`${text} (…)\``);
}

function observation(cursor: Cursor, at: Position): RawStatement {
  keywordBeforeParenthesis(cursor);
  const opened = cursor.position();
  cursor.advance();
  const first = expression(cursor);
  const tildeAt = cursor.position();
  const drawn = cursor.accept("~") ? expression(cursor) : undefined;
  cursor.close(")", opened);
  if (drawn === undefined) return { kind: "observe", condition: first, at };
  const condition: RawExpression = { kind: "binary", operator: "=", left: drawn, right: first, at: tildeAt };
  return { kind: "observe", condition, tilde: true, at };
}

const FOR_FORMS = "`for i in 1..n { … }` or `for k in list { … }`";

function forLoop(cursor: Cursor, at: Position): RawStatement {
  cursor.advance();
  const { name } = cursor.expectName("after `for`");
  if (cursor.text !== "in") throw cursor.expected(`\`in\`, as in ${FOR_FORMS}`);
  cursor.advance();
  const first = expression(cursor);
  const last = cursor.accept("..") ? expression(cursor) : undefined;
  return { kind: "for", name, first, last, body: block(cursor, `here, as in ${FOR_FORMS}`), at };
}

function assignment(cursor: Cursor, at: Position): RawStatement {
  const target = cursor.text;
  cursor.advance();
  if (cursor.accept(":=")) return { kind: "assign", target, value: expression(cursor), at };
  if (cursor.accept("~")) return { kind: "assign", target, value: expression(cursor), tilde: true, at };
  const { token } = cursor;
  const operator = token === "+=" || token === "+" ? "+" : "-";
  const operatorAt = cursor.position();
  let right: RawExpression;
  if (cursor.accept("+=") || cursor.accept("-=")) right = expression(cursor);
  else if (token === operator && cursor.peek() === operator) {
    cursor.advance();
    cursor.advance();
    right = { kind: "number", numerator: 1n, denominator: 1n, at: operatorAt };
  } else throw noAssignment(cursor, target, at);
  const left: RawExpression = { kind: "variable", name: target, at };
  return { kind: "assign", target, value: { kind: "binary", operator, left, right, at: operatorAt }, at };
}

function noAssignment(cursor: Cursor, name: string, at: Position): CredipError {
  const refusal = (message: string): CredipError => new CredipError("syntax", message, at);
  if (cursor.is("=")) return cursor.error(`\`=\` compares. To assign, write \`${name} := …\`.`);
  if (name === "and" || name === "or") return refusal("Write `&` for “and”, and `||` for “or”.");
  if (name === "elif" || name === "elseif") return refusal(`\`${name}\` is no keyword. Write \`else if\`.`);
  if (name === "for") return refusal(`Write ${FOR_FORMS}.`);
  if (cursor.is("[")) {
    return refusal("Expected a statement. A query starts with `?`, as in `?Pr[x = 1]`, and a list cannot be changed.");
  }
  if (cursor.is("(")) {
    const otherwise = `To use a draw or a call, assign its result: \`x := ${name}(…)\`.`;
    return refusal(`\`${name}\` starts no statement. ${didYouMean(name, KEYWORDS, otherwise)}`);
  }
  if (cursor.is("name") && ["int", "var", "let"].includes(name)) {
    return refusal(`\`${name}\` is no keyword. Declare a variable with \`nat\` or \`bool\`.`);
  }
  const meant = nearest(name, KEYWORDS);
  if (meant !== undefined) return refusal(`\`${name}\` starts no statement. Did you mean \`${meant}\`?`);
  return refusal(`\`${name}\` starts no statement. To assign to it, write \`${name} := …\`.`);
}

function choice(cursor: Cursor, left: RawBlock, at: Position): RawStatement {
  const probability = bracketed(cursor, "[", "after this block, as in `{ P } [1/2] { Q }`");
  return { kind: "choice", probability, left, right: block(cursor, "after the probability of a choice"), at };
}

/** Appends to `list`, since a block behind the `if` may turn out to start the next statement. */
function conditional(cursor: Cursor, list: RawStatement[]): void {
  const at = cursor.position();
  const guard = header(cursor);
  const ifTrue = block(cursor, "after `if (c)`");
  const following: RawStatement[] = [];
  let ifFalse: RawBlock = [];
  cursor.skipSemicolons();
  if (cursor.accept("else")) {
    ifFalse = cursor.is("if") ? elseIf(cursor, following) : block(cursor, "or `if` after `else`");
    if (cursor.is("[")) throw cursor.error("To make a choice in the else-branch, write `else { { P } [p] { Q } }`.");
  } else if (cursor.is("{")) {
    const blockAt = cursor.position();
    const second = block(cursor, "");
    if (cursor.is("[")) following.push(choice(cursor, second, blockAt));
    else ifFalse = second;
  }
  list.push({ kind: "if", guard, ifTrue, ifFalse, at }, ...following);
}

function elseIf(cursor: Cursor, following: RawStatement[]): RawBlock {
  const list: RawStatement[] = [];
  cursor.enter();
  conditional(cursor, list);
  cursor.leave();
  following.push(...list.splice(1));
  return list;
}

function whileLoop(cursor: Cursor, at: Position): RawStatement {
  const guard = header(cursor);
  const body = block(cursor, "after `while (c)`");
  cursor.skipSemicolons();
  if (!cursor.is("invariant")) return { kind: "while", guard, body, at };
  keyword(cursor);
  return { kind: "while", guard, body, invariant: block(cursor, "after `invariant`"), at };
}
