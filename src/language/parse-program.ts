/** Declarations, then statements, then queries. */
import type { Cursor } from "./cursor.js";
import { CredipError } from "./errors.js";
import { bracketed, expression } from "./parse-expression.js";
import { statements, unexpectedEnd } from "./parse-statement.js";
import { didYouMean } from "./suggest.js";
import type { Declaration, Name, RawExpression, RawProgram, RawQuery, RawRange } from "./syntax.js";
import type { Position } from "./tree.js";

export function program(cursor: Cursor): RawProgram {
  const declared = declarations(cursor);
  const body = statements(cursor);
  const queries: RawQuery[] = [];
  for (; cursor.is("?") || cursor.is("!"); cursor.skipSemicolons()) queries.push(query(cursor));
  if (cursor.is("end")) return { declarations: declared, body, queries, warnings: cursor.warnings };
  if (queries.length === 0) throw unexpectedEnd(cursor);
  throw cursor.error("Only queries, which start with `?` or `!`, can follow a query. Move the queries to the end.");
}

function declarations(cursor: Cursor): Declaration[] {
  const list: Declaration[] = [];
  for (;;) {
    cursor.skipSemicolons();
    const next = declaration(cursor);
    if (next === undefined) return list;
    if (cursor.is(",")) throw cursor.error("Each name needs its own declaration, as in `nat x; nat y`.");
    if (cursor.is(":=") || cursor.is("=")) {
      throw cursor.error("This declaration takes no value. Assign a variable after all declarations, or use `const`.");
    }
    list.push(next);
  }
}

function declaration(cursor: Cursor): Declaration | undefined {
  const type = cursor.token;
  switch (type) {
    case "nat":
      return { kind: "variable", type, ...declaredName(cursor), range: cursor.is("[") ? range(cursor) : undefined };
    case "bool":
      return { kind: "variable", type, ...declaredName(cursor) };
    case "rparam":
    case "nparam":
      return { kind: "parameter", type, ...declaredName(cursor) };
    case "const": {
      const name = declaredName(cursor);
      expectDefinition(cursor);
      return { kind: "constant", ...name, value: expression(cursor) };
    }
    case "fun":
      return functionDefinition(cursor);
    default:
      refuseOtherTypes(cursor);
      return undefined;
  }
}

/** `real` and `dist` are ordinary names, unless they declare one. */
function refuseOtherTypes(cursor: Cursor): void {
  if ((cursor.text !== "real" && cursor.text !== "dist") || cursor.peek() !== "name") return;
  const message = `\`${cursor.text}\` variables are not supported: a variable holds a natural number.`;
  throw new CredipError("unsupported", `${message} Use \`nat\`, or \`rparam\` for a parameter.`, cursor.position());
}

function declaredName(cursor: Cursor): Name {
  cursor.advance();
  if (cursor.is(":=")) throw cursor.error("A declaration needs a name here. Its keyword cannot be a variable.");
  return cursor.expectName("to declare");
}

function expectDefinition(cursor: Cursor): void {
  if (cursor.is("(")) throw cursor.error("A function declares its arguments inside: `fun f := { nat a; return a }`.");
  cursor.expect(":=", "after the name");
}

function range(cursor: Cursor): RawRange {
  const opened = cursor.position();
  cursor.advance();
  const lower = expression(cursor);
  cursor.expect(",", "between the ends of the range, as in `[0, 5]`");
  const upper = cursor.accept("oo") ? undefined : expression(cursor);
  cursor.close("]", opened);
  return { lower, upper };
}

function functionDefinition(cursor: Cursor): Declaration {
  const name = declaredName(cursor);
  expectDefinition(cursor);
  const opened = cursor.position();
  cursor.expect("{", "to start the function");
  cursor.enter();
  const declared = declarations(cursor);
  const body = statements(cursor);
  if (cursor.is("}")) throw cursor.error(`The function \`${name.name}\` has no result. End it with \`return …\`.`);
  if (!cursor.accept("return")) throw unexpectedEnd(cursor, opened);
  const result = expression(cursor);
  cursor.leave();
  cursor.skipSemicolons();
  if (!cursor.accept("}")) {
    throw new CredipError("syntax", "This `{` is never closed. Add a `}` right after the `return`.", opened);
  }
  return { kind: "function", ...name, declarations: declared, body, result };
}

const QUERY_NAMES = ["Pr", "Ex", "Var", "Reach", "Ticks", "Opt", "Print", "Plot"];

/** The leading `?` or `!` is optional here. */
export function query(cursor: Cursor): RawQuery {
  const at = cursor.position();
  if (!cursor.accept("?")) cursor.accept("!");
  const kind = cursor.text;
  if (!QUERY_NAMES.includes(kind)) {
    const all =
      "The queries are `?Pr[…]`, `?Ex[…]`, `?Var[…]`, `?Reach[…]`, `?Ticks`, `?Opt[…]`, `!Print` and `!Plot[…]`.";
    throw cursor.error(`Expected a query. ${didYouMean(kind, QUERY_NAMES, all)}`);
  }
  cursor.advance();
  if (kind === "Pr" || kind === "Ex" || kind === "Var" || kind === "Reach") {
    return { kind, expression: bracketed(cursor, "[", `after \`${kind}\``), at };
  }
  if (kind === "Print" || kind === "Ticks") return { kind, at };
  const opened = cursor.position();
  cursor.expect("[", `after \`${kind}\``);
  const result = kind === "Opt" ? optimum(cursor, at) : plot(cursor, at);
  cursor.close("]", opened);
  return result;
}

function optimum(cursor: Cursor, at: Position): RawQuery {
  const example = "here, as in `?Opt[x = 1, p, MAX]`";
  const target = expression(cursor);
  cursor.expect(",", example);
  const parameter = cursor.expectName(example);
  cursor.expect(",", example);
  const goal = cursor.text;
  if (goal !== "MAX" && goal !== "MIN") throw cursor.expected("`MAX` or `MIN`");
  cursor.advance();
  return { kind: "Opt", expression: target, parameter, goal, at };
}

function plot(cursor: Cursor, at: Position): RawQuery {
  const operands: RawExpression[] = [expression(cursor)];
  while (cursor.accept(",") && !cursor.accept("oo")) operands.push(expression(cursor));
  return { kind: "Plot", operands, at };
}
