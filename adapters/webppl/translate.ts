/** A program in WebPPL. Its only mutable variables are the fields of `globalStore`. */

import type {
  Block,
  Expression,
  ExpressionOf,
  FunctionDefinition,
  Program,
  Statement,
} from "../../src/language/index.js";
import { unsupported } from "../shared/adapter.js";
import { constantOf, isHarmless, mayBeNegative, withSingleDivisions } from "../shared/expressions.js";
import { bare, braced, branches, InfixWriter, type Random } from "../shared/infix.js";
import { Names, type Scope } from "../shared/names.js";

/** Each is written only if the program uses it. */
const HELPERS = {
  modulo: "var modulo = function(a, m) { return ((a % m) + m) % m; };",
  between: "var between = function(least, most) { return least + randomInteger(most - least + 1); };",
  // WebPPL's binomial wants at least one trial.
  successes: "var successes = function(n, p) { return n > 0 ? binomial({n: n, p: p}) : 0; };",
};

/** The model returns the values of `returned`. `inference` is the text of the options of `Infer`. */
export function translate(program: Program, returned: readonly Expression[], inference: string): string {
  const file: File = { names: new Names(), inference, definitions: new Set(), functions: new Map() };
  const writer = new Writer(file, file.names.scope(program.variables));
  const body = [
    ...writer.variables.map((name) => `${name} = 0;`),
    ...writer.block(program.body),
    `return [${returned.map((node) => writer.value(node)).join(", ")}];`,
  ];
  return [...file.definitions, ...braced("var model = function()", body, ";"), ""].join("\n");
}

/** WebPPL drops the mass that violates. The odds of the model against a fixed alternative give it back. */
export const withAlternative = (model: string) => `function() { return flip() ? ${model}() : 'alternative'; }`;

interface File {
  readonly names: Names;
  readonly inference: string;
  readonly definitions: Set<string>;
  readonly functions: Map<FunctionDefinition, string>;
}

class Writer extends InfixWriter {
  protected readonly symbols = { "=": "===", "!=": "!==", "&": "&&" };
  readonly variables: readonly string[];

  constructor(
    private readonly file: File,
    private readonly scope: Scope,
  ) {
    super();
    this.variables = [...scope.keys()].map((name) => this.variable(name));
  }

  value = (node: Expression) => bare(this.number(withSingleDivisions(node)));
  private stored = (node: Expression) => bare(this.count(withSingleDivisions(node)));
  private guard = (node: Expression) => bare(this.test(withSingleDivisions(node)));

  block(block: Block): string[] {
    return block.flatMap((node) => this.statement(node));
  }

  private statement(node: Statement): string[] {
    switch (node.kind) {
      case "skip":
        return [];
      case "abort":
        return unsupported("WebPPL has no way to diverge");
      case "assign":
        return [`${this.variable(node.target)} = ${this.stored(node.value)};`];
      case "observe":
        return [`condition(${this.guard(node.condition)});`];
      case "if":
        return branches(`if (${this.guard(node.guard)})`, this.block(node.ifTrue), this.block(node.ifFalse));
      case "choice":
        return branches(`if (flip(${this.value(node.probability)}))`, this.block(node.left), this.block(node.right));
      case "loop":
        return braced(`repeat(${this.stored(node.count)}, function()`, this.block(node.body), ");");
      case "while": {
        const name = this.file.names.fresh("loop");
        this.define(name, braced(`if (${this.guard(node.guard)})`, [...this.block(node.body), `${name}();`]));
        return [`${name}();`];
      }
      case "for":
        return unsupported("`for`");
      case "query":
        return this.nestedInference(node.body);
    }
  }

  /** Where all runs violate, `Infer` throws. Here that must be a violation. */
  private nestedInference(body: Block): string[] {
    const { names, inference } = this.file;
    const [name, state] = [names.fresh("query"), names.fresh("state")];
    this.define(name, [...this.block(body), `return [${this.variables.join(", ")}];`]);
    const survivor = `function() { return flip() && ${name}().length >= 0; }`;
    return [
      `condition(Infer(${inference}, ${survivor}).score(true) > -Infinity);`,
      `var ${state} = sample(Infer(${inference}, ${name}));`,
      ...this.variables.map((variable, index) => `${variable} = ${state}[${index}];`),
    ];
  }

  private define(name: string, body: readonly string[], parameters: readonly string[] = []): void {
    this.file.definitions.add(braced(`var ${name} = function(${parameters.join(", ")})`, body, ";").join("\n"));
  }

  private helper(name: keyof typeof HELPERS, ...operands: readonly Expression[]): string {
    this.file.definitions.add(HELPERS[name]);
    return this.call(name, operands);
  }

  private call(name: string, operands: readonly Expression[]): string {
    return `${name}(${operands.map((node) => bare(this.number(node))).join(", ")})`;
  }

  protected variable(name: string): string {
    return `globalStore.${this.scope.get(name)}`;
  }

  protected indicator(test: string): string {
    return `(${test} ? 1 : 0)`;
  }

  protected apply(name: "floor" | "max" | "power", ...operands: Expression[]): string {
    return this.call(`Math.${name === "power" ? "pow" : name}`, operands);
  }

  protected remainder(left: Expression, right: Expression): string {
    return mayBeNegative(left) ? this.helper("modulo", left, right) : `(${this.number(left)} % ${this.number(right)})`;
  }

  protected random(node: Random): string {
    const list = (texts: readonly string[]) => `[${texts.map(bare).join(", ")}]`;
    const thunk = (own: Expression) => `function() { return ${bare(this.number(own))}; }`;
    if (node.kind === "call") return this.application(node);
    if (node.kind === "iid") return `sum(repeat(${bare(this.count(node.count))}, ${thunk(node.summand)}))`;
    if (node.kind === "categorical") {
      const ps = list(node.outcomes.map(({ probability }) => this.number(probability)));
      const values = node.outcomes.map(({ value }) => value);
      if (values.every(isHarmless))
        return `categorical({ps: ${ps}, vs: ${list(values.map((own) => this.number(own)))}})`;
      return `apply(${list(values.map(thunk))}[discrete(${ps})], [])`;
    }
    const [first, second] = node.operands;
    if (node.distribution === "bernoulli") return this.indicator(this.call("flip", [first]));
    if (node.distribution === "unif") return this.helper("between", first, second);
    if (node.distribution !== "binomial") return unsupported("enumeration needs a finite support");
    if (!constantOf(first)?.gt(0)) return this.helper("successes", first, second);
    return `binomial({n: ${bare(this.number(first))}, p: ${bare(this.number(second))}})`;
  }

  private application({ callee, bindings }: ExpressionOf<"call">): string {
    const parameters = new Names().scope(callee.variables);
    const fields = bindings.map(({ name, value }) => `${parameters.get(name)}: ${bare(this.count(value))}`);
    return `${this.nameOf(callee, parameters)}({${fields.join(", ")}})`;
  }

  /** No function is recursive, so each has one set of fields in the store. */
  private nameOf(callee: FunctionDefinition, parameters: Scope): string {
    const { functions, names } = this.file;
    const known = functions.get(callee);
    if (known) return known;
    const [name, writer] = [names.like(callee.name), new Writer(this.file, names.scope(callee.variables))];
    functions.set(callee, name);
    const bound = [...parameters].map(([own, field]) => `${writer.variable(own)} = given.${field} || 0;`);
    this.define(name, [...bound, ...writer.block(callee.body), `return ${writer.value(callee.result)};`], ["given"]);
    return name;
  }
}
