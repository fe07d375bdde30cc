/**
 * The checked syntax tree: the only thing that the engine and the oracles share.
 * Names are resolved, so a node can be evaluated without looking up a scope.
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

export type Expression = Node &
  (
    | /** Never negative, in lowest terms. Only a decimal has a denominator above 1; `1/3` is a division. */
    { readonly kind: "number"; readonly numerator: bigint; readonly denominator: bigint }
    | { readonly kind: "boolean"; readonly value: boolean }
    | { readonly kind: "variable"; readonly name: string }
    | { readonly kind: "parameter"; readonly name: string }
    | { readonly kind: "constant"; readonly name: string; readonly value: Expression }
    | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
    /** Operands are evaluated from left to right; `&` and `||` stop as soon as the result is known. */
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly left: Expression;
        readonly right: Expression;
      }
    | { readonly kind: "draw"; readonly distribution: Distribution; readonly operands: readonly Expression[] }
    /** All probabilities are evaluated, and then only the value that is drawn. */
    | { readonly kind: "categorical"; readonly outcomes: readonly Alternative[] }
    /** `count` is evaluated first. `iid(G, n)` of a generating function has a `pgf` node as its summand. */
    | { readonly kind: "iid"; readonly summand: Expression; readonly count: Expression }
    /** One draw from `series`, whose only `variable` node is `formal`. */
    | { readonly kind: "pgf"; readonly series: Expression; readonly formal: string }
    | { readonly kind: "call"; readonly callee: FunctionDefinition; readonly bindings: readonly Binding[] }
  );

export interface Alternative {
  readonly value: Expression;
  readonly probability: Expression;
}

/** An argument, stored in the callee's variable `name` as by an assignment. */
export interface Binding {
  readonly name: string;
  readonly value: Expression;
}

export type Block = readonly Statement[];

export type Statement = Node &
  /** With a `cost`, it is a `tick`. Only `?Ticks` evaluates that, so no walk through the tree enters it. */
  (
    | { readonly kind: "skip"; readonly cost?: Expression }
    | { readonly kind: "abort" }
    /** `x += e` and its relatives are `x := x + e`. */
    | { readonly kind: "assign"; readonly target: string; readonly value: Expression }
    | { readonly kind: "choice"; readonly probability: Expression; readonly left: Block; readonly right: Block }
    | { readonly kind: "if"; readonly guard: Expression; readonly ifTrue: Block; readonly ifFalse: Block }
    | { readonly kind: "observe"; readonly condition: Expression }
    | { readonly kind: "while"; readonly guard: Expression; readonly body: Block; readonly invariant?: Block }
    | { readonly kind: "loop"; readonly count: Expression; readonly body: Block }
    | { readonly kind: "query"; readonly body: Block }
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

export interface Constant extends Node {
  readonly name: string;
  readonly value: Expression;
}

/** The result is a rational: it is cut off at 0 only where the caller stores it. */
export interface FunctionDefinition extends Node {
  readonly name: string;
  readonly variables: readonly Variable[];
  readonly body: Block;
  readonly result: Expression;
}

/** Expressions in queries hold no draw and no call. */
export type Query = Node &
  (
    | /** `Pr` of a comparison, a logical operator, `true`, `false` or a `bool` variable. */
    { readonly kind: "probability"; readonly expression: Expression }
    /** `Pr` of any other expression. */
    | { readonly kind: "distribution"; readonly expression: Expression }
    | { readonly kind: "expectation"; readonly expression: Expression }
    | { readonly kind: "variance"; readonly expression: Expression }
    | { readonly kind: "reach"; readonly expression: Expression }
    | { readonly kind: "ticks" }
    | {
        readonly kind: "optimum";
        readonly expression: Expression;
        readonly parameter: string;
        readonly goal: "MAX" | "MIN";
      }
    | { readonly kind: "print" }
    /** `extent` is how many values to show or, below 1, how much mass. */
    | { readonly kind: "plot"; readonly variables: readonly string[]; readonly extent?: number }
  );

export interface Program {
  /** Every variable, declared or only used, in order of appearance. */
  readonly variables: readonly Variable[];
  readonly parameters: readonly Parameter[];
  readonly constants: readonly Constant[];
  readonly functions: readonly FunctionDefinition[];
  readonly body: Block;
  readonly queries: readonly Query[];
}

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
