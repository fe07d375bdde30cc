/**
 * A normal form of programs. It has no calls, and a draw stands only as the whole value of an assignment. Such a draw is a
 * natural number, and has no draw among its operands. An invalid program may become a valid one.
 */

import { NoClosedForm } from "../algebra/control/failures.js";
import { charge } from "../algebra/control/meter.js";
import { assign, binary, indicator, not, number, variable } from "../language/build.js";
import type { Block, Expression, ExpressionOf, Statement } from "../language/tree.js";
import { childrenOf, hasDraw, mapExpression, withChildren } from "../language/walk.js";
import type { Replacements } from "../semantics/run/plan.js";
import { denominatorOf, isNatural, literalOf } from "./numbers.js";

/** The variable that `tick` adds to. No name that a user can write has a space. */
export const COST = "the cost";

const [ZERO, ONE] = [number(0n), number(1n)];

/** What a helper variable stands for, as a message should call it. */
export const writtenName = (name: string): string => name.replace(/ \d+$/, "");

/** Loops with a replacement become that. With `countsCost`, each `tick` adds to `COST`. */
export function inlined(block: Block, replacements: Replacements, countsCost = false): Block {
  return new Inliner(replacements, countsCost).block(block, (name) => name);
}

/** From the variables of a function, at one place where it is called, to those of the result. */
type Naming = (name: string) => string;

class Inliner {
  private helpers = 0;
  private output: Statement[] = [];

  constructor(
    private readonly replacements: Replacements,
    private readonly countsCost: boolean,
  ) {}

  block(block: Block, naming: Naming): Block {
    return this.collect(() => {
      for (const statement of block) this.statement(statement, naming);
    });
  }

  private collect(produce: () => void): Block {
    const outer = this.output;
    const inner: Statement[] = [];
    this.output = inner;
    produce();
    this.output = outer;
    return inner;
  }

  private emit(...statements: Statement[]): void {
    charge(4 * statements.length);
    for (const statement of statements) this.output.push(statement);
  }

  private helper(name: string): ExpressionOf<"variable"> {
    return { kind: "variable", name: `${name} ${this.helpers++}` };
  }

  private stored(name: string, value: Expression): ExpressionOf<"variable"> {
    const helper = this.helper(name);
    this.emit({ ...assign(helper.name, value), at: value.at });
    return helper;
  }

  private statement(statement: Statement, naming: Naming): void {
    const pure = (expression: Expression): Expression => this.pure(expression, naming);
    const inner = (block: Block): Block => this.block(block, naming);
    switch (statement.kind) {
      case "skip":
        if (this.countsCost && statement.cost) this.tick(pure(statement.cost));
        break;
      case "abort":
        this.emit(statement);
        break;
      case "assign":
        this.emit({ ...statement, target: naming(statement.target), value: pure(statement.value) });
        break;
      case "observe":
        this.emit({ ...statement, condition: pure(statement.condition) });
        break;
      case "if": {
        const guard = pure(statement.guard);
        this.emit({ ...statement, guard, ifTrue: inner(statement.ifTrue), ifFalse: inner(statement.ifFalse) });
        break;
      }
      case "choice": {
        const probability = pure(statement.probability);
        this.emit({ ...statement, probability, left: inner(statement.left), right: inner(statement.right) });
        break;
      }
      case "while": {
        const replacement = this.replacements.get(statement);
        if (replacement) {
          for (const own of replacement) this.statement(own, naming);
          break;
        }
        let guard = statement.guard;
        const before = this.collect(() => {
          guard = pure(statement.guard);
        });
        this.emit(...before, { kind: "while", guard, body: [...inner(statement.body), ...before], at: statement.at });
        break;
      }
      default:
        this.emit({ ...statement, body: inner(statement.body) });
    }
  }

  private tick(cost: Expression): void {
    const amount = isNatural(cost) ? cost : this.stored("tick", cost);
    this.emit(assign(COST, binary(variable(COST), "+", amount)));
  }

  /** Emits the draws and calls of the expression, and gives what is left of it. */
  private pure(node: Expression, naming: Naming): Expression {
    if (!hasDraw(node)) return renamed(node, naming);
    switch (node.kind) {
      case "binary":
        if ((node.operator === "&" || node.operator === "||") && hasDraw(node.right)) return this.lazy(node, naming);
        break;
      case "draw":
        return this.draw(node, naming);
      case "pgf":
        return this.stored("draw", node);
      case "categorical":
        return this.categorical(node, naming);
      case "iid":
        return this.iid(node, naming);
      case "call":
        return this.call(node, naming);
    }
    return withChildren(
      node,
      childrenOf(node).map((child) => this.pure(child, naming)),
    );
  }

  private lazy({ operator, left, right }: ExpressionOf<"binary">, naming: Naming): Expression {
    const first = this.pure(left, naming);
    const result = this.helper("condition");
    const open = this.collect(() => this.emit(assign(result.name, indicator(this.pure(right, naming)))));
    const settled = [assign(result.name, operator === "&" ? ZERO : ONE)];
    this.emit({ kind: "if", guard: operator === "&" ? first : not(first), ifTrue: open, ifFalse: settled });
    return result;
  }

  private draw(node: ExpressionOf<"draw">, naming: Naming): Expression {
    const operands = node.operands.map((operand) => this.pure(operand, naming));
    const [low, high] = operands;
    if (node.distribution !== "unif" || literalOf(low) === 0n) return this.stored("draw", { ...node, operands });
    return binary(low, "+", this.stored("draw", { ...node, operands: [ZERO, binary(high, "-", low)] }));
  }

  private categorical(node: ExpressionOf<"categorical">, naming: Naming): Expression {
    const isPlain = node.outcomes.every(({ value }) => literalOf(value) !== undefined);
    const outcomes = node.outcomes.map(({ value, probability }, index) => ({
      value: isPlain ? value : number(BigInt(index)),
      probability: this.pure(probability, naming),
    }));
    const drawn = this.stored("draw", { ...node, outcomes });
    if (isPlain) return drawn;
    const summands = node.outcomes.map(({ value }, index) => {
      const guard = binary(drawn, "=", number(BigInt(index)));
      let rest = value;
      const ifTrue = this.collect(() => {
        rest = this.pure(value, naming);
      });
      if (ifTrue.length > 0) this.emit({ kind: "if", guard, ifTrue, ifFalse: [] });
      return binary(indicator(guard), "*", harmlessUnless(guard, rest));
    });
    return summands.reduce((sum, summand) => binary(sum, "+", summand));
  }

  private iid(node: ExpressionOf<"iid">, naming: Naming): Expression {
    const count = this.pure(node.count, naming);
    if (isNaturalDraw(node.summand)) {
      return this.stored("draw", { ...node, count, summand: renamed(node.summand, naming) });
    }
    const [left, gain, loss] = [this.stored("count", count), this.stored("sum", ZERO), this.stored("sum", ZERO)];
    let scale = 1n;
    const body = this.collect(() => {
      const summand = this.pure(node.summand, naming);
      scale = denominatorOf(summand) ?? 0n;
      if (scale === 0n) throw new NoClosedForm("a summand of iid divides by a variable");
      const whole = binary(summand, "*", number(scale));
      this.emit(assign(gain.name, binary(gain, "+", isNatural(whole) ? whole : this.stored("sum", whole))));
      if (!isNatural(whole))
        this.emit(assign(loss.name, binary(loss, "+", this.stored("sum", binary(ZERO, "-", whole)))));
      this.emit(assign(left.name, binary(left, "-", ONE)));
    });
    this.emit({ kind: "while", guard: binary(left, ">", ZERO), body, at: node.at });
    return binary(binary(gain, "-", loss), "/", number(scale));
  }

  private call({ callee, bindings }: ExpressionOf<"call">, naming: Naming): Expression {
    const site = this.helpers++;
    const inner: Naming = (name) => `${name} ${site}`;
    for (const { name } of callee.variables) this.emit(assign(inner(name), ZERO));
    for (const { name, value } of bindings)
      this.emit({ ...assign(inner(name), this.pure(value, naming)), at: value.at });
    for (const statement of callee.body) this.statement(statement, inner);
    return this.pure(callee.result, inner);
  }
}

const renamed = (root: Expression, naming: Naming): Expression =>
  mapExpression(root, (node) => (node.kind === "variable" ? { ...node, name: naming(node.name) } : node));

/** Whether it is a sum or product of draws that are natural numbers, and whose operands draw nothing. */
function isNaturalDraw(node: Expression): boolean {
  if (!hasDraw(node)) return isNatural(node);
  switch (node.kind) {
    case "pgf":
      return true;
    case "binary":
      if (node.operator === "*" && hasDraw(node.left) && hasDraw(node.right)) return false;
      return (node.operator === "+" || node.operator === "*") && childrenOf(node).every(isNaturalDraw);
    case "draw":
      return !node.operands.some(hasDraw) && (node.distribution !== "unif" || isNatural(node.operands[0]));
    case "categorical":
      return node.outcomes.every(({ value, probability }) => isNaturalDraw(value) && !hasDraw(probability));
    default:
      return false;
  }
}

/** The same value where the guard holds. Elsewhere it has some value, and no error. */
export function harmlessUnless(guard: Expression, root: Expression): Expression {
  const orOne = (operand: Expression): Expression =>
    binary(binary(indicator(guard), "*", operand), "+", indicator(not(guard)));
  return mapExpression(root, (node) => {
    if (node.kind !== "binary" || !"/%^".includes(node.operator)) return node;
    const isSafe = node.operator !== "%" && (literalOf(node.right) ?? 0n) > 0n;
    return isSafe ? node : { ...node, left: orOne(node.left), right: orOne(node.right) };
  });
}
