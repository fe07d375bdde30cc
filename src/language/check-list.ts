/** Lists, and what reads them. A list is no value: it stands only where one is expected. */
import { checkExpression, type Place } from "./check-expression.js";
import { CredipError } from "./errors.js";
import type { Scope } from "./scope.js";
import type { RawExpression, RawExpressionOf } from "./syntax.js";
import type { Expression, List } from "./written-tree.js";

/** `remedy` says what else may have been meant. */
export function checkList(raw: RawExpression, scope: Scope, depth: number, remedy = ""): List {
  const { at } = raw;
  if (raw.kind === "list") {
    return { elements: raw.elements.map((element) => checkExpression(element, scope, "constant", depth + 1)) };
  }
  if (raw.kind !== "variable") {
    const hint = raw.kind === "unary" && raw.operator === "indicator" ? "A list of one element is `[3,]`." : remedy;
    throw new CredipError("type", `Expected a list: its name, or \`[a, b]\`. ${hint}`.trimEnd(), at);
  }
  const { name } = raw;
  const definition = scope.definitionOf(name);
  if (definition?.kind === "list") return definition.use(at, depth);
  const declare = `Declare one with \`const ${name} := [a, b]\`, or \`[a,]\` for one element.`;
  if (definition === undefined && !scope.variables.byName.has(name)) throw scope.unknownName(raw, declare);
  throw new CredipError("type", `\`${name}\` is no list. ${declare} ${remedy}`.trimEnd(), at);
}

export function checkElement(raw: RawExpressionOf<"element">, scope: Scope, place: Place, depth: number): Expression {
  const list = checkList(raw.list, scope, depth, "For a product with an indicator, write `*`.");
  const index = checkExpression(raw.index, scope, place === "series" ? "constant" : place, depth + 1);
  return { kind: "element", list, index, at: raw.at };
}

export function listAsValue({ at }: RawExpression, name?: string): CredipError {
  const [subject, list] = name === undefined ? ["This", "list"] : [`\`${name}\``, name];
  const uses = `\`${list}[i]\`, \`len(${list})\` or \`for k in ${list} { … }\``;
  const remedy = name === undefined ? `Name it with \`const\`, and write ${uses}.` : `Write ${uses}.`;
  return new CredipError("type", `${subject} is a list, but a number must stand here. ${remedy}`, at);
}
