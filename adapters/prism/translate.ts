/** A program as one PRISM module, in which `pc` is the place in the program. */

import type { Expression } from "../../src/language/index.js";
import { unsupported } from "../shared/adapter.js";
import { isTest, mayBeFraction, mayBeNegative, negative, withSingleDivisions } from "../shared/expressions.js";
import { type Command, DIVERGED, FINISHED, type Flow, type Move, VIOLATED } from "../shared/flow.js";
import { bare, InfixWriter, indented } from "../shared/infix.js";

class Writer extends InfixWriter {
  protected readonly symbols = { "||": "|" };

  value = (node: Expression) => bare(this.number(withSingleDivisions(node)));
  guard = (node: Expression) => this.test(withSingleDivisions(node));
  stored = (node: Expression) => bare(this.count(whole(withSingleDivisions(node))));

  protected variable(name: string): string {
    return name;
  }

  protected indicator(test: string): string {
    return `(${test} ? 1 : 0)`;
  }

  protected apply(name: "floor" | "max" | "power", ...operands: Expression[]): string {
    const [first, second] = operands.map((node) => bare(this.number(node)));
    if (name !== "power") return `${name}(${second === undefined ? first : `${first}, ${second}`})`;
    // A power of integers may have no negative exponent.
    return `pow(${mayBeNegative(operands[1]) ? `1.0 * (${first})` : first}, ${second})`;
  }

  protected remainder(left: Expression, right: Expression): string {
    return `mod(${[left, right].map((node) => bare(this.number(whole(node)))).join(", ")})`;
  }

  protected random(): string {
    return unsupported("a draw inside an expression");
  }
}

/** PRISM's `/` gives a double, even of integers that divide. */
function whole(node: Expression): Expression {
  return mayBeFraction(node) ? { kind: "unary", operator: "floor", operand: node } : node;
}

const writer = new Writer();

/** Without `ranges`, the variables are unbounded, which only the exact and the explicit engine take. */
export function moduleOf({ variables, commands }: Flow, ranges?: readonly number[]): string[] {
  const placeOf = (to: number) => (to < 0 ? commands.length - 1 - to : to);
  const moved = ({ to, update }: Move) =>
    `(pc'=${placeOf(to)})${update ? ` & (${update.target}'=${writer.stored(update.value)})` : ""}`;
  const written = (command: Command, place: number): string[] => {
    if (command.kind === "step") return [`[] pc=${place} -> ${moved(command.move)};`];
    if (command.kind === "draw") {
      const moves = command.moves.map((move) => `${writer.value(move.probability)} : ${moved(move)}`);
      return [`[] pc=${place} -> ${moves.join(" + ")};`];
    }
    const guard = writer.guard(command.guard);
    return [
      `[] pc=${place} & ${guard} -> ${moved(command.yes)};`,
      `[] pc=${place} & !${guard} -> ${moved(command.no)};`,
    ];
  };
  return [
    "dtmc",
    "module main",
    ...indented([
      `pc : [0..${placeOf(DIVERGED)}];`,
      ...variables.map((name, index) => `${name} : ${ranges ? `[0..${Math.max(1, ranges[index])}]` : "int"} init 0;`),
      ...commands.flatMap(written),
      `[] pc>=${placeOf(FINISHED)} -> true;`,
    ]),
    "endmodule",
    `formula finished = pc=${placeOf(FINISHED)};`,
    `formula violated = pc=${placeOf(VIOLATED)};`,
  ];
}

export interface Measure {
  /** The expectation is the first, minus the second if there is one. */
  readonly properties: readonly string[];
  /** The label or the rewards that the properties name. */
  readonly definitions: readonly string[];
}

/** A run stays where it has finished, so a reward there has its expectation as the long-run average. None is negative. */
export function measureOf(node: Expression, name: string): Measure {
  if (isTest(node))
    return {
      properties: [`P=? [ F "${name}" ]`],
      definitions: [`label "${name}" = finished & ${writer.guard(node)};`],
    };
  const parts = mayBeNegative(node) ? [node, negative(node)] : [node];
  const names = [name, `${name}_below_zero`];
  return {
    properties: parts.map((_, index) => `R{"${names[index]}"}=? [ S ]`),
    definitions: parts.map(
      (part, index) =>
        `rewards "${names[index]}" finished : ${bare(writer.count(withSingleDivisions(part)))}; endrewards`,
    ),
  };
}
