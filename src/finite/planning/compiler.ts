/** From instructions to operations. That also shows how each variable is used. */

import { charge } from "../../algebra/control/meter.js";
import { compile, type Quantity, storedIn, toSafeInteger } from "../../flow/evaluate.js";
import type { Instruction } from "../../flow/flow.js";
import { denominatorOf, isNatural } from "../../flow/numbers.js";
import { indicator, number } from "../../language/build.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import type { SlotScope, VariableSet } from "../../semantics/pieces/scope.js";
import { ifValid } from "../../semantics/run/refusals.js";
import {
  ADD,
  COPY,
  DRAW,
  EQUAL,
  EVALUATE,
  LESS,
  MULTIPLY,
  NO_REGISTER,
  Operation,
  STORE,
  SUBTRACT,
  safely,
} from "./operation.js";

/** What some code does to variables. What it only adds to or compares with constants is in no set. */
export interface Usage {
  read: VariableSet;
  overwritten: VariableSet;
  lowered: VariableSet;
}

type Assignment = Extract<Instruction, { target: string }>;
type Operand = readonly [register: number, compute: (next: Operation) => Operation];

const ARITHMETIC: Readonly<Record<string, number>> = { "+": ADD, "-": SUBTRACT, "*": MULTIPLY };
const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="];
const ZERO = number(0n);

export class Compiler {
  /** The initial value of each register. Variables come first, in the order of the scope. */
  readonly registers: number[];
  /** By variable, the largest constant that it is compared with. */
  readonly bounds = new Map<number, number>();
  private usage: Usage = { read: 0n, overwritten: 0n, lowered: 0n };
  private readonly variables: ReadonlyMap<string, number>;
  private readonly constants = new Map<number, number>();

  /** The scope must have all variables. */
  constructor(private readonly scope: SlotScope) {
    this.variables = new Map(scope.slots.map(({ variable }, register) => [variable.name, register]));
    this.registers = scope.slots.map(() => 0);
  }

  readonly registerOf = (name: string): number => this.variables.get(name) as number;

  /** Of what was compiled since the last call. */
  takeUsage(): Usage {
    const { usage } = this;
    this.usage = { read: 0n, overwritten: 0n, lowered: 0n };
    return usage;
  }

  draw(instruction: Assignment, next: Operation): Operation {
    this.usage.read |= this.scope.reads(instruction.value);
    this.usage.overwritten |= this.scope.lookUp(instruction.target).bit;
    return new Operation(DRAW, this.registerOf(instruction.target)).of(instruction).before(next);
  }

  assignment(instruction: Assignment, next: Operation): Operation {
    const { target, value, at } = instruction;
    const { bit } = this.scope.lookUp(target);
    const register = this.registerOf(target);
    const isWhole = denominatorOf(value) === 1n;
    const change = isWhole ? this.changeOf(value, bit) : undefined;
    if (!change) this.usage.overwritten |= bit;
    else if (!isNatural(change)) this.usage.lowered |= bit;
    const [summand, compute] = isWhole
      ? this.operand(change ?? value)
      : this.evaluated(value, (quantity) => toSafeInteger(storedIn(target, quantity, at)));
    const base = change ? register : this.constant(0);
    return compute(new Operation(STORE, register, base, summand).of(instruction).before(next));
  }

  branch(node: Expression, yes: Operation, no: Operation): Operation {
    charge(2);
    if (node.kind === "unary" && node.operator === "not") return this.branch(node.operand, no, yes);
    if (node.kind === "unary" && node.operator === "indicator") return this.branch(node.operand, yes, no);
    if (node.kind === "binary") {
      const { operator, left, right } = node;
      if (operator === "&") return this.branch(left, this.branch(right, yes, no), no);
      if (operator === "||") return this.branch(left, yes, this.branch(right, yes, no));
      if (comparesIntegers(node)) return this.comparison(left, operator, right, yes, no);
    }
    if (node.kind === "variable") return this.comparison(node, "!=", ZERO, yes, no);
    const [register, compute] = this.evaluated(indicator(node));
    return compute(new Operation(EQUAL, NO_REGISTER, register, this.constant(0)).before(no, yes));
  }

  private comparison(left: Expression, operator: string, right: Expression, yes: Operation, no: Operation): Operation {
    let watched = NO_REGISTER;
    const side = (node: Expression, other: Expression): Operand => {
      const bound = node.kind === "variable" ? this.constantOf(other) : undefined;
      if (node.kind !== "variable" || bound === undefined) return this.operand(node);
      watched = this.registerOf(node.name);
      this.bounds.set(watched, Math.max(this.bounds.get(watched) ?? 0, bound));
      return [watched, asItIs];
    };
    const [[first, computeFirst], [second, computeSecond]] = [side(left, right), side(right, left)];
    const [lower, upper] = operator === ">" || operator === "<=" ? [second, first] : [first, second];
    const test = new Operation(operator === "=" || operator === "!=" ? EQUAL : LESS, NO_REGISTER, lower, upper);
    test.watched = watched;
    const isNegated = operator.length === 2;
    return computeFirst(computeSecond(isNegated ? test.before(no, yes) : test.before(yes, no)));
  }

  /** The value must be an integer. */
  private operand(node: Expression): Operand {
    charge(2);
    if (node.kind === "variable") {
      this.usage.read |= this.scope.lookUp(node.name).bit;
      return [this.registerOf(node.name), asItIs];
    }
    const value = this.constantOf(node);
    if (value !== undefined) return [this.constant(value), asItIs];
    if (node.kind === "binary" && node.operator in ARITHMETIC && hasWholeOperands(node)) {
      const [[left, first], [right, second]] = [this.operand(node.left), this.operand(node.right)];
      const operation = new Operation(ARITHMETIC[node.operator], this.temporary(), left, right);
      return [operation.target, (next) => first(second(operation.before(next)))];
    }
    if (!isTruthValue(node)) return this.evaluated(node);
    const register = this.temporary();
    const [yes, no] = [1, 0].map((truth) => new Operation(COPY, register, this.constant(truth)));
    const test = this.branch(node, yes, no);
    return [
      register,
      (next) => {
        yes.before(next);
        no.before(next);
        return test;
      },
    ];
  }

  private evaluated(node: Expression, convert = wholeNumberOf): Operand {
    this.usage.read |= this.scope.reads(node);
    const evaluate = compile(node, this.registerOf);
    const operation = new Operation(EVALUATE, this.temporary());
    operation.evaluate = (registers) => convert(evaluate(registers));
    return [operation.target, (next) => operation.before(next)];
  }

  /** `e`, if the value is `x + e` in any order, where `x` is this variable and `e` does not read it. */
  private changeOf(node: Expression, bit: VariableSet): Expression | undefined {
    const { scope } = this;
    if (node.kind === "variable") return scope.reads(node) === bit ? ZERO : undefined;
    if (node.kind !== "binary" || !"+-".includes(node.operator)) return undefined;
    const side = scope.reads(node.right) & bit ? "right" : "left";
    if (side === "right" && (node.operator === "-" || scope.reads(node.left) & bit)) return undefined;
    const rest = this.changeOf(node[side], bit);
    return rest && { ...node, [side]: rest };
  }

  constantOf(node: Expression): number | undefined {
    const value = this.scope.reads(node) === 0n ? ifValid(() => compile(node, this.registerOf)([])) : undefined;
    return typeof value === "number" ? value : undefined;
  }

  private constant(value: number): number {
    const register = this.constants.get(value) ?? this.registers.push(value) - 1;
    this.constants.set(value, register);
    return register;
  }

  private temporary(): number {
    return this.registers.push(0) - 1;
  }
}

const asItIs = (next: Operation): Operation => next;

const wholeNumberOf = (quantity: Quantity): number => safely(typeof quantity === "number" ? quantity : Infinity);

const hasWholeOperands = ({ left, right }: ExpressionOf<"binary">): boolean =>
  denominatorOf(left) === 1n && denominatorOf(right) === 1n;

const comparesIntegers = (node: ExpressionOf<"binary">): boolean =>
  COMPARISONS.includes(node.operator) && hasWholeOperands(node);

const isTruthValue = (node: Expression): boolean =>
  node.kind === "unary"
    ? node.operator === "not" || node.operator === "indicator"
    : node.kind === "binary" && (node.operator === "&" || node.operator === "||" || comparesIntegers(node));
