/**
 * The checked syntax tree: the only thing that the engine and the oracles share.
 * Names are resolved, so a node can be evaluated without looking up a scope.
 * These are the core nodes, which are all that the engine's rules see. `written-tree.ts` adds the rest.
 */

/** Lines and columns count from 1. */
export interface Position {
  readonly file?: string;
  readonly line: number;
  readonly column: number;
}

/** Generated trees have no positions. */
interface Node {
  readonly at?: Position;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "^";
export type ComparisonOperator = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type LogicalOperator = "&" | "||";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | LogicalOperator;

/** `exp`, `log` and `sqrt` stand only in generating functions. */
export type UnaryOperator = "-" | "not" | "indicator" | "floor" | "exp" | "log" | "sqrt";

export type Distribution = "bernoulli" | "unif" | "binomial" | "geometric" | "negbinomial" | "poisson" | "logdist";

/** The nodes that a tree may have beyond the core. */
interface Forms {
  readonly expression: { readonly kind: string };
  readonly statement: { readonly kind: string };
}

interface Core {
  readonly expression: never;
  readonly statement: never;
}

export type Expression<F extends Forms = Core> = Node &
  (
    | /** Never negative, in lowest terms. Only a decimal has a denominator above 1; `1/3` is a division. */
    { readonly kind: "number"; readonly numerator: bigint; readonly denominator: bigint }
    | { readonly kind: "boolean"; readonly value: boolean }
    | { readonly kind: "variable"; readonly name: string }
    | { readonly kind: "parameter"; readonly name: string }
    | { readonly kind: "constant"; readonly name: string; readonly value: Expression<F> }
    | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression<F> }
    /** Operands are evaluated from left to right; `&` and `||` stop as soon as the result is known. */
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly left: Expression<F>;
        readonly right: Expression<F>;
        /** On a division by zero that the engine has made up: the error that it stands for. */
        readonly failure?: Failure;
      }
    | { readonly kind: "draw"; readonly distribution: Distribution; readonly operands: readonly Expression<F>[] }
    /** All probabilities are evaluated, and then only the value that is drawn. */
    | { readonly kind: "categorical"; readonly outcomes: readonly Alternative<F>[] }
    /** `count` is evaluated first. `iid(G, n)` of a generating function has a `pgf` node as its summand. */
    | { readonly kind: "iid"; readonly summand: Expression<F>; readonly count: Expression<F> }
    /** One draw from `series`, whose only `variable` node is `formal`. */
    | { readonly kind: "pgf"; readonly series: Expression<F>; readonly formal: string }
    | { readonly kind: "call"; readonly callee: FunctionDefinition<F>; readonly bindings: readonly Binding<F>[] }
    | F["expression"]
  );

export interface Failure {
  readonly message: string;
  /** What must hold instead, such as "the index" and "lies in its list". */
  readonly subject: string;
  readonly predicate: string;
}

export interface Alternative<F extends Forms = Core> {
  readonly value: Expression<F>;
  readonly probability: Expression<F>;
}

/** An argument, stored in the callee's variable `name` as by an assignment. */
export interface Binding<F extends Forms = Core> {
  readonly name: string;
  readonly value: Expression<F>;
}

export type Block<F extends Forms = Core> = readonly Statement<F>[];

export type Statement<F extends Forms = Core> = Node &
  /** With a `cost`, it is a `tick`. Only `?Ticks` evaluates that, so no walk through the tree enters it. */
  (
    | { readonly kind: "skip"; readonly cost?: Expression<F> }
    | { readonly kind: "abort" }
    /** `x += e` and its relatives are `x := x + e`. `tilde` only records the spelling `x ~ D`. */
    | { readonly kind: "assign"; readonly target: string; readonly value: Expression<F>; readonly tilde?: true }
    | {
        readonly kind: "choice";
        readonly probability: Expression<F>;
        readonly left: Block<F>;
        readonly right: Block<F>;
      }
    | { readonly kind: "if"; readonly guard: Expression<F>; readonly ifTrue: Block<F>; readonly ifFalse: Block<F> }
    /** `observe(e ~ D)` is `observe(D = e)`, with `tilde`. */
    | { readonly kind: "observe"; readonly condition: Expression<F>; readonly tilde?: true }
    | { readonly kind: "while"; readonly guard: Expression<F>; readonly body: Block<F>; readonly invariant?: Block<F> }
    | { readonly kind: "loop"; readonly count: Expression<F>; readonly body: Block<F> }
    | { readonly kind: "query"; readonly body: Block<F> }
    | F["statement"]
  );

/** A plain `nat` has `lower` 0 and no `upper`; a `bool` has the range 0 to 1. */
export interface Variable extends Node {
  readonly name: string;
  readonly type: "nat" | "bool";
  readonly lower: bigint;
  readonly upper?: bigint;
}

export interface Parameter extends Node {
  readonly name: string;
  readonly type: "rparam" | "nparam";
}

export interface Constant<F extends Forms = Core> extends Node {
  readonly name: string;
  readonly value: Expression<F>;
}

/** The result is a rational: it is cut off at 0 only where the caller stores it. */
export interface FunctionDefinition<F extends Forms = Core> extends Node {
  readonly name: string;
  readonly variables: readonly Variable[];
  readonly body: Block<F>;
  readonly result: Expression<F>;
}

/** Expressions in queries hold no draw and no call. */
export type Query<F extends Forms = Core> = Node &
  (
    | /** `Pr` of a comparison, a logical operator, `true`, `false` or a `bool` variable. */
    { readonly kind: "probability"; readonly expression: Expression<F> }
    /** `Pr` of any other expression. */
    | { readonly kind: "distribution"; readonly expression: Expression<F> }
    | { readonly kind: "expectation"; readonly expression: Expression<F> }
    | { readonly kind: "variance"; readonly expression: Expression<F> }
    | { readonly kind: "reach"; readonly expression: Expression<F> }
    | { readonly kind: "ticks" }
    | {
        readonly kind: "optimum";
        readonly expression: Expression<F>;
        readonly parameter: string;
        readonly goal: "MAX" | "MIN";
      }
    | { readonly kind: "print" }
    /** `extent` is how many values to show or, below 1, how much mass. */
    | { readonly kind: "plot"; readonly variables: readonly string[]; readonly extent?: number }
  );

export interface Program<F extends Forms = Core> {
  /** Every variable, declared or only used, in order of appearance. */
  readonly variables: readonly Variable[];
  readonly parameters: readonly Parameter[];
  readonly constants: readonly Constant<F>[];
  readonly functions: readonly FunctionDefinition<F>[];
  readonly body: Block<F>;
  readonly queries: readonly Query<F>[];
}

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
