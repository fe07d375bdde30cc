/**
 * For engines without calls, whose draws are statements. In the result, a draw is the whole value of an assignment and
 * has no draw inside. Temporaries are 0 between the statements of the source, so they add few states.
 */

import { assign, binary, branch, draw, not, number, variable } from "../../properties/cases/nodes.js";
import {
  type Block,
  childrenOf,
  type Distribution,
  type Expression,
  type ExpressionOf,
  hasDraw,
  mapExpression,
  type Program,
  type Statement,
  withChildren,
} from "../../src/language/index.js";
import { unsupported } from "./adapter.js";
import { constantOf, indicator, isCount, mayBeFraction, mayBeNegative, negative } from "./expressions.js";
import { Names, type Scope } from "./names.js";

/** Whether the engine has this draw. Otherwise it is built from coins and loops. */
export type IsNative = (node: ExpressionOf<"draw" | "iid">) => boolean;

export interface Flat {
  readonly variables: readonly string[];
  readonly body: Block;
  readonly names: Names;
  /** An expression of the source, such as a query, over the variables of the result. */
  renamed(node: Expression): Expression;
}

export function flatten(program: Program, isNative: IsNative): Flat {
  const names = new Names();
  const scope = names.scope(program.variables);
  const flattener = new Flattener(names, isNative);
  const body = flattener.block(program.body, scope);
  return {
    variables: [...scope.values(), ...flattener.temporaries],
    body,
    names,
    renamed: (node) => renamed(node, scope),
  };
}

function renamed(root: Expression, scope: Scope): Expression {
  return mapExpression(root, (node) => (node.kind === "variable" ? variable(scope.get(node.name) ?? node.name) : node));
}

const [ZERO, ONE] = [number(0), number(1)];
const isPositive = (name: string) => binary(variable(name), ">", ZERO);
const plus = (name: string, amount: Expression) => assign(name, binary(variable(name), "+", amount));

/** What runs before an expression is read, and the temporaries that this sets. */
interface Site {
  readonly before: Statement[];
  readonly held: string[];
  readonly scope: Scope;
}

const siteIn = (scope: Scope): Site => ({ before: [], held: [], scope });

/** Each of these is the sum of that many draws of the other. */
const SUMMANDS: Partial<Record<Distribution, Distribution>> = { binomial: "bernoulli", negbinomial: "geometric" };

class Flattener {
  readonly temporaries: string[] = [];
  private readonly busy = new Set<string>();

  constructor(
    private readonly names: Names,
    private readonly isNative: IsNative,
  ) {}

  block(block: Block, scope: Scope): Statement[] {
    return block.flatMap((statement) => this.statement(statement, scope));
  }

  private statement(node: Statement, scope: Scope): Statement[] {
    const site = siteIn(scope);
    const after = (reset: Block, block: Block) => [...reset, ...this.block(block, scope)];
    switch (node.kind) {
      case "skip":
        return [];
      case "abort":
        return [node];
      case "assign":
        this.store(scope.get(node.target) ?? node.target, node.value, site);
        return [...site.before, ...this.release(site)];
      case "observe": {
        const condition = this.pure(node.condition, site);
        return [...site.before, { kind: "observe", condition }, ...this.release(site)];
      }
      case "if": {
        const [guard, reset] = [this.pure(node.guard, site), this.release(site)];
        return [...site.before, branch(guard, after(reset, node.ifTrue), after(reset, node.ifFalse))];
      }
      case "choice": {
        const [probability, reset] = [this.pure(node.probability, site), this.release(site)];
        return [
          ...site.before,
          { ...node, probability, left: after(reset, node.left), right: after(reset, node.right) },
        ];
      }
      case "while": {
        if (!hasDraw(node.guard))
          return [{ kind: "while", guard: renamed(node.guard, scope), body: after([], node.body) }];
        const goesOn = this.temporary(site);
        const test = this.storing(goesOn, indicator(node.guard), scope);
        const body = [...test, branch(isPositive(goesOn), after([], node.body))];
        this.release(site);
        return [assign(goesOn, ONE), { kind: "while", guard: isPositive(goesOn), body }];
      }
      default:
        return [{ ...node, body: after([], node.body) }];
    }
  }

  /** A whole assignment. The target is a variable of the result. */
  private storing(target: string, value: Expression, scope: Scope): Statement[] {
    const site = siteIn(scope);
    this.store(target, value, site);
    return [...site.before, ...this.release(site)];
  }

  private store(target: string, node: Expression, site: Site): void {
    const value = this.drawn(node, site);
    site.before.push(assign(target, value));
  }

  /** An expression with no draw. */
  private pure(node: Expression, site: Site): Expression {
    const value = this.drawn(node, site);
    return hasDraw(value) ? this.kept(value, site) : value;
  }

  /** That, or one native draw. */
  private drawn(node: Expression, site: Site): Expression {
    if (!hasDraw(node)) return renamed(node, site.scope);
    switch (node.kind) {
      case "call":
        return this.call(node, site);
      case "categorical":
        return this.categorical(node, site);
      case "iid":
        return this.iid(node, site);
      case "draw":
        return this.draw(node, site);
      case "pgf":
        return unsupported("a generating function");
      default:
        if (node.kind === "binary" && /[&|]/.test(node.operator) && hasDraw(node.right)) return this.lazily(node, site);
        return withChildren(
          node,
          childrenOf(node).map((child) => this.pure(child, site)),
        );
    }
  }

  private lazily({ operator, left, right }: ExpressionOf<"binary">, site: Site): Expression {
    const holds = this.temporary(site);
    const [first, second] = [left, right].map((side) => this.storing(holds, indicator(side), site.scope));
    site.before.push(...first, branch(operator === "&" ? isPositive(holds) : not(isPositive(holds)), second));
    return isPositive(holds);
  }

  private call({ callee, bindings }: ExpressionOf<"call">, site: Site): Expression {
    const scope = new Map(callee.variables.map(({ name }) => [name, this.temporary(site)]));
    for (const { name, value } of bindings)
      site.before.push(...this.storing(scope.get(name) ?? name, value, site.scope));
    site.before.push(...this.block(callee.body, scope));
    return this.drawn(callee.result, { ...site, scope });
  }

  private categorical(node: ExpressionOf<"categorical">, site: Site): Expression {
    const probabilities = node.outcomes.map(({ probability }) => this.pure(probability, site));
    const listing = (values: readonly Expression[]): Expression => ({
      kind: "categorical",
      outcomes: values.map((value, index) => ({ value, probability: probabilities[index] })),
    });
    const values = node.outcomes.map(({ value }) => value);
    if (values.every((value) => constantOf(value) && isNatural(value))) return listing(values);
    const index = this.kept(listing(values.map((_, position) => number(position))), site);
    const sum = this.sum(node, site);
    for (const [position, value] of values.entries()) {
      site.before.push(branch(binary(index, "=", number(position)), sum.add(value, site.scope)));
    }
    return sum.total;
  }

  private draw(node: ExpressionOf<"draw">, site: Site): Expression {
    const operands = node.operands.map((operand, index) => {
      const value = this.pure(operand, site);
      return isCount(node, index) && mayBeNegative(value) ? this.kept(value, site) : value;
    });
    const [first, second] = operands;
    const own = { ...node, operands };
    if (node.distribution === "unif" && (mayBeNegative(first) || !this.isNative(own))) {
      return binary(first, "+", this.upTo(binary(second, "-", first), site));
    }
    if (this.isNative(own)) return own;
    const single = SUMMANDS[node.distribution];
    if (!single) return unsupported(`this use of \`${node.distribution}\``);
    // The operands have their new names already.
    return this.repeated({ kind: "iid", summand: draw(single, second), count: first }, { ...site, scope: new Map() });
  }

  /** Uniform from 0 on: at each value it stops with the chance of one in those that are left. */
  private upTo(most: Expression, site: Site): Expression {
    const atOnce = { kind: "draw", distribution: "unif", operands: [ZERO, most] } as const;
    if (this.isNative(atOnce)) return this.kept(atOnce, site);
    const [value, left] = [this.temporary(site), this.temporary(site)];
    const step: Statement = {
      kind: "choice",
      probability: binary(ONE, "/", binary(variable(left), "+", ONE)),
      left: [assign(left, ZERO)],
      right: [plus(value, ONE), assign(left, binary(variable(left), "-", ONE))],
    };
    site.before.push(assign(left, most), { kind: "while", guard: isPositive(left), body: [step] });
    return variable(value);
  }

  private iid(node: ExpressionOf<"iid">, site: Site): Expression {
    const { summand, count } = node;
    const isPlain = summand.kind === "draw" && !summand.operands.some(hasDraw);
    if (!isPlain || !this.isNative(node)) return this.repeated(node, site);
    return { kind: "iid", summand: renamed(summand, site.scope), count: this.pure(count, site) };
  }

  private repeated(node: ExpressionOf<"iid">, site: Site): Expression {
    const rounds = constantOf(node.count);
    const left = rounds ? undefined : this.temporary(site);
    if (left) site.before.push(...this.storing(left, node.count, site.scope));
    const sum = this.sum(node, site);
    const body = sum.add(node.summand, site.scope);
    site.before.push(
      left
        ? { kind: "while", guard: isPositive(left), body: [...body, assign(left, binary(variable(left), "-", ONE))] }
        : { kind: "loop", count: rounds?.gt(0) ? node.count : ZERO, body },
    );
    return sum.total;
  }

  /** Adds up values of `node`. Variables hold no negative number, so gains and losses have one each. */
  private sum(node: Expression, site: Site) {
    if (mayBeFraction(node)) unsupported("a fraction as the value of a draw");
    const gains = this.temporary(site);
    const losses = mayBeNegative(node) ? this.temporary(site) : undefined;
    const add = (term: Expression, scope: Scope): Statement[] => {
      const inner = siteIn(scope);
      const value = this.pure(term, inner);
      const added = losses
        ? [branch(binary(value, ">", ZERO), [plus(gains, value)], [plus(losses, negative(value))])]
        : [plus(gains, value)];
      return [...inner.before, ...added, ...this.release(inner)];
    };
    return { add, total: losses ? binary(variable(gains), "-", variable(losses)) : variable(gains) };
  }

  private kept(value: Expression, site: Site): Expression {
    const name = this.temporary(site);
    site.before.push(assign(name, value));
    return variable(name);
  }

  private temporary({ held }: Site): string {
    const name = this.temporaries.find((own) => !this.busy.has(own)) ?? this.names.fresh("t");
    if (!this.temporaries.includes(name)) this.temporaries.push(name);
    this.busy.add(name);
    held.push(name);
    return name;
  }

  private release({ held }: Site): Statement[] {
    for (const name of held) this.busy.delete(name);
    return held.splice(0).map((name) => assign(name, ZERO));
  }
}

const isNatural = (node: Expression) => !mayBeNegative(node) && !mayBeFraction(node);

/** The result as a program, for the chain to run. */
export function programOf({ variables, body }: Pick<Flat, "variables" | "body">): Program {
  const declared = variables.map((name) => ({ name, type: "nat", lower: 0n }) as const);
  return { variables: declared, parameters: [], constants: [], functions: [], body, queries: [] };
}
