/** The tree as the parser gives it: the core, with `min`, `max`, `abs`, lists and `for`. */
import type * as core from "./tree.js";

export type {
  ArithmeticOperator,
  BinaryOperator,
  ComparisonOperator,
  Distribution,
  LogicalOperator,
  Parameter,
  Position,
  UnaryOperator,
  Variable,
} from "./tree.js";

interface Written {
  readonly expression:
    | /** Two or more operands, each evaluated once, from left to right. */
    { readonly kind: "extremum"; readonly operator: "min" | "max"; readonly operands: readonly Expression[] }
    | { readonly kind: "absolute"; readonly operand: Expression }
    /** `list[index]`. Of the elements, only the one that is picked is evaluated. */
    | { readonly kind: "element"; readonly list: List; readonly index: Expression }
    | { readonly kind: "length"; readonly list: List }
    /** The constant of the innermost `for` of this name. */
    | { readonly kind: "counter"; readonly name: string };
  readonly statement: {
    readonly kind: "for";
    readonly name: string;
    readonly values: List | Span;
    readonly body: Block;
  };
}

/** One or more constant expressions. It has a name if it is declared at the top level. */
export interface List {
  readonly name?: string;
  readonly elements: readonly Expression[];
}

/** `first..last`, with constant ends. */
export interface Span {
  readonly first: Expression;
  readonly last: Expression;
}

export type Expression = core.Expression<Written>;
export type Alternative = core.Alternative<Written>;
export type Binding = core.Binding<Written>;
export type Block = core.Block<Written>;
export type Statement = core.Statement<Written>;
export type Constant = core.Constant<Written>;
export type FunctionDefinition = core.FunctionDefinition<Written>;
export type Query = core.Query<Written>;

export interface Program extends core.Program<Written> {
  /** Absent if none is declared. */
  readonly lists?: readonly List[];
}

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
