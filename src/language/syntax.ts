/** What the parser gives the checker: the shape of the text, with no name resolved yet. */
import type { BinaryOperator, ExpressionOf, Position, UnaryOperator } from "./tree.js";

interface Located {
  readonly at: Position;
}

export interface Name extends Located {
  readonly name: string;
}

export type RawExpression = Located &
  (
    | ExpressionOf<"number" | "boolean" | "variable">
    | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: RawExpression }
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly left: RawExpression;
        readonly right: RawExpression;
      }
    | { readonly kind: "categorical"; readonly outcomes: readonly RawOutcome[] }
    /** `name(…)`: a draw, a call, or a built-in function. */
    | { readonly kind: "apply"; readonly name: string; readonly operands: readonly RawArgument[] }
    /** `[a, b]` */
    | { readonly kind: "list"; readonly elements: readonly RawExpression[] }
    /** `list[index]` */
    | { readonly kind: "element"; readonly list: RawExpression; readonly index: RawExpression }
  );

export type RawExpressionOf<Kind extends RawExpression["kind"]> = Extract<RawExpression, { kind: Kind }>;

export interface RawOutcome {
  readonly value: RawExpression;
  readonly probability: RawExpression;
}

export interface RawArgument {
  /** The `a` of `f(a := 1)`. */
  readonly label?: Name;
  readonly value: RawExpression;
}

export type RawBlock = readonly RawStatement[];

export type RawStatement = Located &
  (
    | { readonly kind: "skip" }
    | { readonly kind: "abort" }
    | { readonly kind: "tick"; readonly cost: RawExpression }
    | { readonly kind: "assign"; readonly target: string; readonly value: RawExpression; readonly tilde?: true }
    | {
        readonly kind: "choice";
        readonly probability: RawExpression;
        readonly left: RawBlock;
        readonly right: RawBlock;
      }
    | { readonly kind: "if"; readonly guard: RawExpression; readonly ifTrue: RawBlock; readonly ifFalse: RawBlock }
    | { readonly kind: "observe"; readonly condition: RawExpression; readonly tilde?: true }
    | { readonly kind: "while"; readonly guard: RawExpression; readonly body: RawBlock; readonly invariant?: RawBlock }
    | { readonly kind: "loop"; readonly count: RawExpression; readonly body: RawBlock }
    /** With `last`, it runs over the range from `first`. Otherwise `first` is a list. */
    | {
        readonly kind: "for";
        readonly name: string;
        readonly first: RawExpression;
        readonly last?: RawExpression;
        readonly body: RawBlock;
      }
    | { readonly kind: "query"; readonly body: RawBlock }
  );

export type Declaration = Name &
  (
    | { readonly kind: "variable"; readonly type: "nat" | "bool"; readonly range?: RawRange }
    | { readonly kind: "parameter"; readonly type: "rparam" | "nparam" }
    | { readonly kind: "constant"; readonly value: RawExpression }
    | {
        readonly kind: "function";
        readonly declarations: readonly Declaration[];
        readonly body: RawBlock;
        readonly result: RawExpression;
      }
  );

export type DeclarationOf<Kind extends Declaration["kind"]> = Extract<Declaration, { kind: Kind }>;

export interface RawRange {
  readonly lower: RawExpression;
  readonly upper?: RawExpression;
}

export type RawQuery = Located &
  (
    | { readonly kind: "Pr" | "Ex" | "Var" | "Reach"; readonly expression: RawExpression }
    | {
        readonly kind: "Opt";
        readonly expression: RawExpression;
        readonly parameter: Name;
        readonly goal: "MAX" | "MIN";
      }
    | { readonly kind: "Print" }
    | { readonly kind: "Ticks" }
    | { readonly kind: "Plot"; readonly operands: readonly RawExpression[] }
  );

export interface RawProgram {
  readonly declarations: readonly Declaration[];
  readonly body: RawBlock;
  readonly queries: readonly RawQuery[];
  readonly warnings: readonly string[];
}
