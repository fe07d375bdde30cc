import { CredipError, warningAt } from "./errors.js";
import { type Limits, limitError, nestingError } from "./limits.js";
import { didYouMean } from "./suggest.js";
import type { Name } from "./syntax.js";
import type { Expression, FunctionDefinition, List, Position, Variable } from "./written-tree.js";

/** Each suggestion compares a name with all others. */
const MOST_SUGGESTIONS = 10;

export interface Measured<T> {
  readonly value: T;
  readonly height: number;
  readonly nodes: number;
}

/** Measures the tree that a consumer would walk, in which constants and functions are written out. */
export class SizeMeter {
  private deepest = 0;
  private nodes = 0;

  constructor(readonly limits: Limits) {}

  visit(depth: number, at: Position, nodes = 1): void {
    if (depth > this.deepest) this.deepest = depth;
    if (depth > this.limits.nesting) throw nestingError(this.limits, at);
    this.nodes += nodes;
    if (this.nodes > this.limits.size) {
      throw limitError("size", `With its constants written out, this has more than ${this.limits.size} parts.`, at);
    }
  }

  measure<T>(depth: number, check: () => T): Measured<T> {
    const { deepest, nodes } = this;
    this.deepest = depth;
    const measured = { value: check(), height: this.deepest - depth, nodes: this.nodes - nodes };
    this.deepest = deepest;
    this.nodes = nodes;
    return measured;
  }
}

/** The variables of a function, or those that programs share at their top level. */
export class Variables {
  readonly byName: Map<string, Variable>;
  /** Undeclared variables that nothing has assigned so far. */
  private readonly unassigned = new Map<string, Position>();

  constructor(declared: readonly Variable[] = []) {
    this.byName = new Map(declared.map((variable) => [variable.name, variable]));
  }

  declareByUse({ name, at }: Name): void {
    this.byName.set(name, { name, type: "nat", lower: 0n, at });
    this.unassigned.set(name, at);
  }

  markAssigned(name: string): void {
    if (this.unassigned.size > 0) this.unassigned.delete(name);
  }

  list(): Variable[] {
    return [...this.byName.values()];
  }

  warnings(): string[] {
    if (this.unassigned.size === 0) return [];
    const others = [...this.byName.keys()].filter((other) => !this.unassigned.has(other));
    return [...this.unassigned].map(([name, at], index) => {
      const candidates = index < MOST_SUGGESTIONS ? others : [];
      const remedy = didYouMean(name, candidates, "If that is meant, declare the variables.");
      return warningAt(at, `\`${name}\` is read but never assigned. ${remedy}`);
    });
  }
}

/** What a name stands for if it is no variable. `use` checks the definition when it is first needed. */
export type Definition =
  | { readonly kind: "parameter" | "constant"; use(at: Position, depth: number): Expression }
  | { readonly kind: "list"; use(at: Position, depth: number): List }
  | { readonly kind: "function"; readonly variables: Variables; use(at: Position, depth: number): FunctionDefinition };

/** A scope sees the definitions of the scopes around it, but only its own variables. */
export class Scope {
  readonly definitions = new Map<string, Definition>();

  constructor(
    readonly meter: SizeMeter,
    readonly variables: Variables,
    /** Whether using a name declares it. */
    readonly isImplicit: boolean,
    readonly outer?: Scope,
  ) {}

  definitionOf(name: string): Definition | undefined {
    if (this.variables.byName.has(name)) return undefined;
    return this.definitions.get(name) ?? this.outer?.definitionOf(name);
  }

  /** The scope of the body of a `for`. */
  withCounter(name: string): Scope {
    return new CounterScope(this, name);
  }

  /** Makes sure that a name without a definition is a variable. */
  requireVariable(use: Name): void {
    if (this.variables.byName.has(use.name)) return;
    if (!this.isImplicit) throw this.unknownName(use, `Declare it with \`nat ${use.name}\`.`);
    this.variables.declareByUse(use);
  }

  unknownName({ name, at }: Name, otherwise: string): CredipError {
    const remedy = this.hasOuterVariable(name)
      ? "A function sees only its own variables: declare one, and pass the value as an argument."
      : didYouMean(name, [...this.variables.byName.keys(), ...this.definedNames()], otherwise);
    return new CredipError("type", `Unknown name \`${name}\`. ${remedy}`, at);
  }

  private hasOuterVariable(name: string): boolean {
    return this.outer !== undefined && (this.outer.variables.byName.has(name) || this.outer.hasOuterVariable(name));
  }

  definedNames(): string[] {
    return [...this.definitions.keys(), ...(this.outer?.definedNames() ?? [])];
  }
}

/** It has the variables of the scope around it, but its constant hides even those. */
class CounterScope extends Scope {
  constructor(
    private readonly around: Scope,
    name: string,
  ) {
    super(around.meter, around.variables, around.isImplicit, around);
    this.definitions.set(name, { kind: "constant", use: (at) => ({ kind: "counter", name, at }) });
  }

  override definitionOf(name: string): Definition | undefined {
    return this.definitions.get(name) ?? this.around.definitionOf(name);
  }
}
