/** A program in Genfer's language, SGCL. It returns one variable, so each query gets a program of its own. */

import Fraction from "fraction.js";
import { binary, draw, isConstant, wholeNumber } from "../../properties/cases/nodes.js";
import {
  type Block,
  type Expression,
  expressionsOf,
  hasDraw,
  type Program,
  type Statement,
} from "../../src/language/index.js";
import { limit, unsupported } from "../shared/adapter.js";
import { asTest, constantOf, isTest, mayBeNegative } from "../shared/expressions.js";
import { type Flat, flatten, type IsNative } from "../shared/flatten.js";
import { braced, branches } from "../shared/infix.js";
import { type Affine, affineOf, assignment, sidesOf } from "./affine.js";

const LONGEST_LIST = 1000;

const isNative: IsNative = (node) => {
  if (node.kind === "draw") return node.distribution !== "unif" || node.operands.every(isConstant);
  return !isConstant(node.count) && !mayBeNegative(node.count) && summed(node.summand, node.count) !== undefined;
};

function summed(summand: Expression, count: Expression): Expression | undefined {
  if (summand.kind !== "draw" || !summand.operands.every(isConstant)) return undefined;
  const [operand] = summand.operands;
  if (summand.distribution === "bernoulli") return draw("binomial", count, operand);
  if (summand.distribution === "geometric") return draw("negbinomial", count, operand);
  return summand.distribution === "poisson" ? draw("poisson", binary(operand, "*", count)) : undefined;
}

export const flatFor = (program: Program) => flatten(program, isNative);

/** The program that returns the value of `returned`, an expression of the source. */
export function translate(flat: Flat, returned: Expression): string {
  const writer = new Writer();
  const body = writer.block(flat.body);
  const value = flat.renamed(returned);
  if (mayBeNegative(value)) unsupported("Genfer returns only natural numbers");
  const [result, last] = writer.withScratch(() => writer.variableFor(writer.affine(value)));
  // A variable must be set before it is read. Each one costs Genfer dearly, so those that are not used are left out.
  const lines = [...body, ...last, `return ${result};`];
  const words = new Set(lines.join(" ").match(/\w+/g));
  const start = flat.variables.filter((name) => words.has(name)).map((name) => `${name} := 0;`);
  return [...start, ...lines, ""].join("\n");
}

const numberOf = (node: Expression) => constantOf(node) ?? unsupported("Genfer needs a constant here");

function ratioOf(node: Expression): string {
  const value = numberOf(node);
  return value.lt(0) ? unsupported("a negative constant, even where no run gets") : value.toFraction();
}

const resets = (statement: Statement | undefined, name: string) =>
  statement?.kind === "assign" && statement.target === name && wholeNumber(statement.value) === 0n;

function fusedHead(use: Statement, drawn: string): string | undefined {
  const [root] = expressionsOf(use);
  if (root?.kind !== "binary") return undefined;
  const is = (node: Expression, name: string) => node.kind === "variable" && node.name === name;
  if (use.kind === "assign") {
    const adds = root.operator === "+" && is(root.left, use.target) && is(root.right, drawn) && use.target !== drawn;
    return adds ? `${use.target} +~` : undefined;
  }
  const seen = root.operator === "=" && is(root.left, drawn) ? wholeNumber(root.right) : undefined;
  return seen !== undefined && (use.kind === "if" || use.kind === "observe") ? `${use.kind} ${seen} ~` : undefined;
}

class Writer {
  /** What has to run before the statement that is being written, and how many scratch variables that uses. */
  private before: string[] = [];
  private scratch = 0;

  withScratch<Result>(write: () => Result): [Result, string[]] {
    [this.before, this.scratch] = [[], 0];
    return [write(), this.before];
  }

  block(block: Block): string[] {
    const lines: string[] = [];
    for (let index = 0; index < block.length; index++) {
      const fused = this.fused(block[index], block[index + 1], block[index + 2]);
      lines.push(...(fused ?? this.statement(block[index])));
      if (fused) index++;
    }
    return lines;
  }

  /** A draw and its one use, in Genfer's own forms: `x +~ D`, `observe 2 ~ D` and `if 2 ~ D`. */
  private fused(drawing: Statement, use?: Statement, after?: Statement): string[] | undefined {
    if (drawing.kind !== "assign" || !hasDraw(drawing.value) || !use) return undefined;
    const drawn = drawing.target;
    const next = use.kind === "if" ? [use.ifTrue[0], use.ifFalse[0]] : [after];
    const head = next.every((statement) => resets(statement, drawn)) ? fusedHead(use, drawn) : undefined;
    if (head === undefined) return undefined;
    const [distribution, before] = this.withScratch(() => this.distribution(drawing.value));
    if (use.kind !== "if") return [...before, `${head} ${distribution};`];
    return [...before, ...branches(`${head} ${distribution}`, this.block(use.ifTrue), this.block(use.ifFalse))];
  }

  private statement(node: Statement): string[] {
    const [head, before] = this.withScratch(() => this.head(node));
    const [text] = head;
    if (node.kind === "if") return [...before, ...branches(text, this.block(node.ifTrue), this.block(node.ifFalse))];
    if (node.kind === "choice") return [...before, ...branches(text, this.block(node.left), this.block(node.right))];
    if (node.kind === "loop" || node.kind === "while")
      return [...before, ...braced(text, [...this.block(node.body), ...before])];
    return [...before, ...head];
  }

  /** The statement without its blocks. */
  private head(node: Statement): string[] {
    switch (node.kind) {
      case "skip":
        return [];
      case "assign":
        if (hasDraw(node.value)) return [`${node.target} ~ ${this.distribution(node.value)};`];
        return assignment(node.target, this.affine(node.value));
      case "observe":
        return [`observe ${this.event(node.condition)};`];
      case "if":
      case "while":
        return [`${node.kind} ${this.event(node.guard)}`];
      case "choice":
        return [`if 1 ~ ${this.distribution(draw("bernoulli", node.probability))}`];
      case "loop":
        return [`loop ${ratioOf(node.count)}`];
      default:
        return unsupported(`Genfer has no \`${node.kind}\``);
    }
  }

  private event(node: Expression): string {
    if (node.kind === "boolean") return node.value ? "0 = 0" : "0 = 1";
    if (node.kind === "constant") return this.event(node.value);
    if (node.kind === "unary" && node.operator === "not") return `not (${this.event(node.operand)})`;
    if (node.kind !== "binary" || !isTest(node)) return this.event(asTest(node));
    const { operator, left, right } = node;
    if (/[&|]/.test(operator)) return `(${this.event(left)}) ${operator === "&" ? "and" : "or"} (${this.event(right)})`;
    const [first, second] = sidesOf(this.affine(binary(left, "-", right))).map((side) => this.operand(side));
    return `${first} ${operator} ${second}`;
  }

  private distribution(node: Expression): string {
    if (node.kind === "iid") return this.distribution(summed(node.summand, node.count) as Expression);
    if (node.kind === "categorical") {
      const masses: Fraction[] = [];
      for (const { value, probability } of node.outcomes) {
        const at = Number(numberOf(value));
        if (at > LONGEST_LIST) limit(`a list of more than ${LONGEST_LIST} probabilities`);
        masses[at] = numberOf(probability).add(masses[at] ?? 0);
      }
      return `Categorical(${Array.from(masses, (mass) => mass?.toFraction() ?? "0").join(", ")})`;
    }
    if (node.kind !== "draw") return unsupported(`the node \`${node.kind}\``);
    const [first, second] = node.operands;
    switch (node.distribution) {
      case "bernoulli":
        return `Bernoulli(${isConstant(first) ? ratioOf(first) : this.variableFor(this.affine(first))})`;
      case "unif":
        return `UniformDisc(${ratioOf(first)}, ${numberOf(second).add(1)})`;
      case "geometric":
        return `Geometric(${ratioOf(first)})`;
      case "binomial":
      case "negbinomial":
        return `${node.distribution === "binomial" ? "Binomial" : "NegBinomial"}(${this.operand(this.affine(first))}, ${ratioOf(second)})`;
      case "poisson":
        return `Poisson(${isConstant(first) ? ratioOf(first) : this.rate(this.affine(first))})`;
      case "logdist":
        return unsupported("Genfer has no `logdist`");
    }
  }

  /** A fraction times one variable. */
  private rate({ factors, offset }: Affine): string {
    const unit = [...factors.values(), offset]
      .filter((own) => own.n !== 0n)
      .reduce((a, b) => a.gcd(b), new Fraction(0));
    if (factors.size === 0) return offset.toFraction();
    const multiples = new Map([...factors].map(([name, factor]) => [name, factor.div(unit)]));
    return `${unit.toFraction()} * ${this.variableFor({ factors: multiples, offset: offset.div(unit) })}`;
  }

  affine(node: Expression): Affine {
    return affineOf(node, (condition) => {
      const [event, name] = [this.event(condition), this.fresh()];
      this.before.push(...branches(`if ${event}`, [`${name} := 1;`], [`${name} := 0;`]));
      return name;
    });
  }

  private operand(value: Affine): string {
    return value.factors.size === 0 && value.offset.gte(0) ? value.offset.toFraction() : this.variableFor(value);
  }

  variableFor(value: Affine): string {
    const [[name, factor] = []] = value.factors;
    if (name && value.factors.size === 1 && factor?.equals(1) && value.offset.equals(0)) return name;
    const fresh = this.fresh();
    this.before.push(...assignment(fresh, value));
    return fresh;
  }

  private fresh(): string {
    return `tmp${++this.scratch}`;
  }
}
