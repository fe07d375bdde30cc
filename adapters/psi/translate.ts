/** A program in PSI's language. `abort` is a failed assertion, whose mass PSI keeps apart as `Pr[error]`. */

import { binary, draw, nodesOf, number, statementsIn } from "../../properties/cases/nodes.js";
import {
  type Alternative,
  type Block,
  type Expression,
  type ExpressionOf,
  type FunctionDefinition,
  hasDraw,
  type Program,
  type Statement,
} from "../../src/language/index.js";
import { unsupported } from "../shared/adapter.js";
import { constantOf, isCount, isHarmless, mayBeNegative } from "../shared/expressions.js";
import { bare, braced, branches, InfixWriter, type Random } from "../shared/infix.js";
import { Names, type Scope } from "../shared/names.js";

const DRAWS: Readonly<Record<string, string>> = {
  bernoulli: "flip",
  unif: "uniformInt",
  binomial: "binomial",
  geometric: "geometric",
  negbinomial: "negBinomial",
  poisson: "poisson",
};

/** `main` returns the values of `returned`. */
export function translate(program: Program, returned: readonly Expression[], isDp: boolean): string {
  const file: File = {
    names: new Names(),
    isDp,
    definitions: [],
    functions: new Map(),
    calls: nodesOf(program).filter((node) => node.kind === "call"),
  };
  const writer = new Writer(file, file.names.scope(program.variables));
  const body = [
    ...writer.variables.map((name) => `${name} := 0:R;`),
    ...writer.block(program.body),
    `return (${returned.map((node) => bare(writer.number(node))).join(", ")});`,
  ];
  return [...file.definitions, ...braced("def main()", body), ""].join("\n");
}

interface File {
  readonly names: Names;
  readonly isDp: boolean;
  readonly definitions: string[];
  readonly functions: Map<FunctionDefinition, string>;
  readonly calls: readonly ExpressionOf<"call">[];
}

class Writer extends InfixWriter {
  protected readonly symbols = { "=": "==", "&": "&&" };
  readonly variables: readonly string[];

  constructor(
    private readonly file: File,
    private readonly scope: Scope,
  ) {
    super();
    this.variables = [...scope.values()];
  }

  block(block: Block): string[] {
    return block.flatMap((node) => this.statement(node));
  }

  private statement(node: Statement): string[] {
    switch (node.kind) {
      case "skip":
        return [];
      case "abort":
        return ["assert(false);"];
      case "assign":
        return [`${this.variable(node.target)} = ${bare(this.count(node.value))};`];
      case "observe":
        return [`observe(${bare(this.test(node.condition))});`];
      case "if":
        return branches(`if ${bare(this.test(node.guard))}`, this.block(node.ifTrue), this.block(node.ifFalse));
      case "choice":
        return branches(`if ${this.call("flip", node.probability)}`, this.block(node.left), this.block(node.right));
      case "loop":
        return braced(`repeat ${constantOf(node.count)}`, this.block(node.body));
      case "while":
        if (!this.file.isDp) unsupported("PSI has `while` only with --dp");
        return braced(`while ${bare(this.test(node.guard))}`, this.block(node.body));
      case "for":
        return unsupported("`for`");
      case "query":
        return this.nestedInference(node.body);
    }
  }

  /** Where all runs violate, `infer` gives an error. Here that must be a violation, so a probe looks for a survivor. */
  private nestedInference(body: Block): string[] {
    const targets = statementsIn(body).flatMap((node) => (node.kind === "assign" ? [this.variable(node.target)] : []));
    const changed = [...new Set(targets)];
    const tuple = changed.length > 1 ? `(${changed.join(", ")})` : (changed[0] ?? "0");
    const name = this.file.names.fresh("query");
    const parameters = this.variables.map((own) => (changed.includes(own) ? `initial_${own}` : own));
    const lines = [...changed.map((own) => `${own} := initial_${own};`), ...this.block(body), `return ${tuple};`];
    this.define(name, parameters, changed.map(() => "R").join(" x ") || "R", lines);
    const inner = `${name}(${this.variables.join(", ")})`;
    const probe = this.file.names.fresh("probe");
    const survivor = this.helper("survivor", ["if flip(1/2) { return 0; }", `${inner};`, "return 1;"]);
    return [
      `${probe} := infer(() => ${survivor});`,
      `observe(errorPr(${probe}) + expectation(${probe}) > 0);`,
      `${changed.length > 0 ? `${tuple} = ` : ""}sample(infer(() => ${inner}));`,
    ];
  }

  /** Defines a function of this scope's variables, and gives its call. */
  private helper(stem: string, body: readonly string[]): string {
    const name = this.file.names.fresh(stem);
    this.define(name, this.variables, "R", body);
    return `${name}(${this.variables.join(", ")})`;
  }

  private define(name: string, parameters: readonly string[], type: string, body: readonly string[]): void {
    const typed = parameters.map((parameter) => `${parameter}: R`).join(", ");
    this.file.definitions.push(...braced(`def ${name}(${typed}): ${type}`, body));
  }

  /** With --dp, PSI evaluates both sides of `&&` and `||`, as its README warns. */
  override test(node: Expression): string {
    if (!this.file.isDp || node.kind !== "binary" || !/[&|]/.test(node.operator) || isHarmless(node.right)) {
      return super.test(node);
    }
    const [left, right] = [node.left, node.right].map((side) => bare(this.test(side)));
    return node.operator === "&" ? conditional(left, right, "false") : conditional(left, "true", right);
  }

  protected variable(name: string): string {
    return this.scope.get(name) ?? name;
  }

  protected indicator(test: string): string {
    return test;
  }

  protected apply(name: "floor" | "max" | "power", ...operands: Expression[]): string {
    if (name !== "power") return this.call(name, ...operands);
    // PSI takes a power of reals for a complex number.
    const [base, exponent] = operands.map((node) => this.number(node));
    if (operands[1].kind === "number") return `(${base}^${exponent})`;
    return `((${base}^${exponent}) coerce R)`;
  }

  protected remainder(left: Expression, right: Expression): string {
    return `(${this.number(left)} % ${this.number(right)})`;
  }

  private call(name: string, ...operands: Expression[]): string {
    return `${name}(${operands.map((node) => bare(this.number(node))).join(", ")})`;
  }

  protected random(node: Random): string {
    if (node.kind === "call") return this.application(node);
    if (node.kind === "categorical") return this.categorical(node.outcomes);
    if (node.kind === "iid") return this.iid(node);
    const name = DRAWS[node.distribution] ?? unsupported(`PSI has no \`${node.distribution}\``);
    const operands = node.operands.map((own, index) => bare(isCount(node, index) ? this.count(own) : this.number(own)));
    const drawn = `${name}(${operands.join(", ")})`;
    const [first] = node.operands;
    if (node.distribution !== "negbinomial" || constantOf(first)?.gt(0)) return drawn;
    // PSI wants at least one success.
    if (node.operands.some(hasDraw)) unsupported("a draw in the operands of `negbinomial`");
    return conditional(`${this.number(first)} > 0`, drawn, "0");
  }

  private categorical(outcomes: readonly Alternative[]): string {
    const list = (nodes: readonly Expression[]) => `[${nodes.map((node) => bare(this.number(node))).join(", ")}]`;
    const [values, probabilities] = [
      outcomes.map(({ value }) => value),
      outcomes.map(({ probability }) => probability),
    ];
    const index = `categorical(${list(probabilities)})`;
    if (values.every(isHarmless)) return `${list(values)}[${index}]`;
    const name = this.file.names.fresh("outcome");
    const returns = values.map((value, position) => {
      const result = `return ${bare(this.number(value))};`;
      return position === values.length - 1 ? result : `if ${name} == ${position} { ${result} }`;
    });
    return this.helper("pick", [`${name} := ${index};`, ...returns]);
  }

  private iid({ summand, count }: ExpressionOf<"iid">): string {
    const rounds = constantOf(count);
    const atOnce = rounds ? undefined : summed(summand, count);
    if (atOnce) return this.number(atOnce);
    if (!rounds && !this.file.isDp) unsupported("PSI repeats only a constant number of times");
    const [sum, left] = [this.file.names.fresh("sum"), this.file.names.fresh("left")];
    const add = `${sum} += ${bare(this.number(summand))};`;
    const loop = rounds
      ? braced(`repeat ${rounds.gt(0) ? rounds : 0}`, [add])
      : [`${left} := ${this.number(count)}:R;`, ...braced(`while ${left} > 0`, [add, `${left} -= 1;`])];
    return this.helper("iid", [`${sum} := 0:R;`, ...loop, `return ${sum};`]);
  }

  private application({ callee, bindings }: ExpressionOf<"call">): string {
    const bound = this.parametersOf(callee).map(
      (name) => bindings.find((own) => own.name === name)?.value ?? number(0),
    );
    const drawn = bindings.map(({ value }) => value).filter(hasDraw);
    if (bound.filter(hasDraw).some((value, index) => value !== drawn[index]))
      unsupported("random arguments out of order");
    return `${this.nameOf(callee)}(${bound.map((value) => bare(this.count(value))).join(", ")})`;
  }

  /** The variables that some call binds. The others are local. */
  private parametersOf(callee: FunctionDefinition): string[] {
    const bindings = this.file.calls.flatMap((call) => (call.callee === callee ? call.bindings : []));
    return callee.variables.map(({ name }) => name).filter((name) => bindings.some((own) => own.name === name));
  }

  private nameOf(callee: FunctionDefinition): string {
    const { functions, names } = this.file;
    const known = functions.get(callee);
    if (known) return known;
    const [name, writer] = [names.like(callee.name), new Writer(this.file, names.scope(callee.variables))];
    functions.set(callee, name);
    const parameters = this.parametersOf(callee).map((own) => writer.variable(own));
    const locals = writer.variables.filter((own) => !parameters.includes(own)).map((own) => `${own} := 0:R;`);
    const body = [...locals, ...writer.block(callee.body), `return ${bare(writer.number(callee.result))};`];
    writer.define(name, parameters, "R", body);
    return name;
  }
}

const conditional = (test: string, yes: string, no: string) => `(if ${test} { ${yes} } else { ${no} })`;

/** The sum as one of PSI's own draws. Its operands are then evaluated even for a count of 0, so they must be constant. */
function summed(summand: Expression, count: Expression): Expression | undefined {
  if (summand.kind !== "draw" || !summand.operands.every(constantOf)) return undefined;
  const [operand] = summand.operands;
  if (summand.distribution === "bernoulli") return draw("binomial", count, operand);
  if (summand.distribution === "geometric") return draw("negbinomial", count, operand);
  const isPoisson = summand.distribution === "poisson" && !mayBeNegative(count);
  return isPoisson ? draw("poisson", binary(operand, "*", count)) : undefined;
}
