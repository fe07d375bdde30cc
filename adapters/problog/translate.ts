/** A program in ProbLog. `at3(X, Y)` holds if the run comes to place 3 in that state. */

import type { Expression } from "../../src/language/index.js";
import { unsupported } from "../shared/adapter.js";
import {
  asTest,
  constantOf,
  isTest,
  mayBeFraction,
  mayBeNegative,
  withSingleDivisions,
} from "../shared/expressions.js";
import { type Command, DIVERGED, FINISHED, type Flow, type Move, VIOLATED } from "../shared/flow.js";
import { bare } from "../shared/infix.js";

const ENDS = new Map([
  [FINISHED, "finished"],
  [VIOLATED, "violated"],
  [DIVERGED, "diverged"],
]);

const COMPARISONS: Readonly<Record<string, string>> = { "=": "=:=", "!=": "=\\=", "<=": "=<" };

const logical = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);
const atom = (name: string, terms: readonly string[]) => (terms.length > 0 ? `${name}(${terms.join(", ")})` : name);

/** The body of one clause. */
class Body {
  readonly goals: string[] = [];

  constructor(private readonly fresh = { count: 0 }) {}

  /** A variable or a number that has the value. */
  value(node: Expression, wrap = (text: string) => text): string {
    const text = wrap(bare(this.number(withSingleDivisions(node))));
    if (/^\w+$/.test(text)) return text;
    const name = this.variable();
    this.goals.push(`${name} is ${text}`);
    return name;
  }

  stored(node: Expression): string {
    const whole = (text: string) => (mayBeFraction(node) ? `floor(${text})` : text);
    return this.value(node, (text) => (mayBeNegative(node) ? `max(0, ${whole(text)})` : whole(text)));
  }

  test(node: Expression): string {
    if (node.kind === "boolean") return node.value ? "true" : "fail";
    if (node.kind === "constant") return this.test(node.value);
    if (node.kind === "unary" && node.operator === "not") return `\\+ (${this.test(node.operand)})`;
    if (node.kind !== "binary" || !isTest(node)) return this.test(asTest(node));
    const { operator, left, right } = node;
    if (operator === "&") return `${this.test(left)}, ${this.test(right)}`;
    if (operator === "||") return `(${this.test(left)} ; \\+ (${this.test(left)}), ${this.test(right)})`;
    const inner = new Body(this.fresh);
    const [first, second] = [left, right].map((side) => bare(inner.number(withSingleDivisions(side))));
    return [...inner.goals, `${first} ${COMPARISONS[operator] ?? operator} ${second}`].join(", ");
  }

  private number(node: Expression): string {
    if (isTest(node)) return this.indicator(node);
    if (node.kind === "number") return `${node.numerator}`;
    if (node.kind === "variable") return logical(node.name);
    if (node.kind === "constant") return this.number(node.value);
    if (node.kind === "unary") {
      if (node.operator === "indicator") return this.indicator(node.operand);
      return node.operator === "floor"
        ? `floor(${bare(this.number(node.operand))})`
        : `(0 - ${this.number(node.operand)})`;
    }
    if (node.kind !== "binary") return unsupported(`the node \`${node.kind}\``);
    return `(${this.number(node.left)} ${node.operator === "%" ? "mod" : node.operator} ${this.number(node.right)})`;
  }

  private indicator(node: Expression): string {
    const name = this.variable();
    this.goals.push(`(${this.test(node)}, ${name} = 1 ; \\+ (${this.test(node)}), ${name} = 0)`);
    return name;
  }

  private variable(): string {
    return `Value${++this.fresh.count}`;
  }
}

/** `value1(V)` and so on hold the values of `asked` in the final state. */
export function translate(flow: Flow, asked: readonly Expression[]): string[] {
  const state = flow.variables.map(logical);
  const at = (place: number, terms = state) => atom(ENDS.get(place) ?? `at${place}`, place < FINISHED ? [] : terms);

  function clause(place: number, { to, update }: Move, condition?: (body: Body) => string): string {
    const body = new Body();
    if (condition) body.goals.push(condition(body));
    const terms = flow.variables.map((name) => (name === update?.target ? body.stored(update.value) : logical(name)));
    return `${at(to, terms)} :- ${[at(place), ...body.goals].join(", ")}.`;
  }

  /** One annotated disjunction. The counters of the loops make each round's draw a fact of its own. */
  function draw({ moves }: Extract<Command, { kind: "draw" }>, place: number): string[] {
    const probabilities = moves.map(({ probability }) => probability);
    const varying = probabilities.flatMap((node, index) => (constantOf(node) ? [] : [index]));
    const fact = (index: number, given: readonly string[]) =>
      atom(`draw${place}`, [`${index}`, ...flow.counters.map(logical), ...given]);
    const heads = probabilities.map(
      (node, index) =>
        `${constantOf(node)?.toFraction() ?? `P${index}`}::${fact(
          index,
          varying.map((own) => `P${own}`),
        )}`,
    );
    const drawn = (index: number) => (body: Body) =>
      fact(
        index,
        varying.map((own) => body.value(probabilities[own])),
      );
    return [`${heads.join("; ")}.`, ...moves.map((move, index) => clause(place, move, drawn(index)))];
  }

  const clauses = flow.commands.flatMap((command, place) => {
    if (command.kind === "step") return [clause(place, command.move)];
    if (command.kind === "draw") return draw(command, place);
    const { guard, yes, no } = command;
    return [clause(place, yes, (body) => body.test(guard)), clause(place, no, (body) => `\\+ (${body.test(guard)})`)];
  });
  const values = asked.map((node, index) => {
    const body = new Body();
    const value = body.value(flow.renamed(node));
    return `value${index + 1}(${value}) :- ${[at(FINISHED), ...body.goals].join(", ")}.`;
  });
  // A predicate without a clause is an error.
  const missing = [...ENDS.keys()].filter((end) => !clauses.some((text) => text.startsWith(ENDS.get(end) ?? "")));
  return [
    `${at(
      0,
      state.map(() => "0"),
    )}.`,
    ...clauses,
    ...missing.map((end) => `${at(end)} :- fail.`),
    ...values,
  ];
}
