/** What a syntax tree is in JSON. These definitions validate it, and the JSON Schema is made from them. */
import { scope, type type } from "arktype";
import { PLAINEST_FIRST } from "./operands.js";

const node = <const Fields extends object>(fields: Fields) => ({ ...fields, "at?": "Position" }) as const;

type Name =
  "Position" | "Expression" | "Statement" | "Query" | "Variable" | "Program" | "InferTree" | "PairTree" | "CaseTrees";
type Definitions = Readonly<Record<Name, type.Any<object>>>;

function define(): Definitions {
  return scope({
    Position: { line: "number.integer >= 1", column: "number.integer >= 1" },
    Natural: /^\d+$/,
    Distribution: ["===", ...PLAINEST_FIRST],

    Number: node({ kind: "'number'", numerator: "Natural", denominator: "Natural" }),
    Boolean: node({ kind: "'boolean'", value: "boolean" }),
    Name: node({ kind: "'variable' | 'parameter' | 'counter'", name: "string" }),
    Constant: node({ kind: "'constant'", name: "string", value: "Expression" }),
    Unary: node({
      kind: "'unary'",
      operator: "'-' | 'not' | 'indicator' | 'floor' | 'exp' | 'log' | 'sqrt'",
      operand: "Expression",
    }),
    Binary: node({
      kind: "'binary'",
      operator: "'+' | '-' | '*' | '/' | '%' | '^' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '&' | '||'",
      left: "Expression",
      right: "Expression",
    }),
    Draw: node({ kind: "'draw'", distribution: "Distribution", operands: "Expression[]" }),
    Alternative: { value: "Expression", probability: "Expression" },
    Categorical: node({ kind: "'categorical'", outcomes: "Alternative[]" }),
    Iid: node({ kind: "'iid'", summand: "Expression", count: "Expression" }),
    Pgf: node({ kind: "'pgf'", series: "Expression", formal: "string" }),
    Binding: { name: "string", value: "Expression" },
    Call: node({ kind: "'call'", callee: "string", bindings: "Binding[]" }),
    Extremum: node({ kind: "'extremum'", operator: "'min' | 'max'", operands: "Expression[]" }),
    Absolute: node({ kind: "'absolute'", operand: "Expression" }),
    List: { "name?": "string", elements: "Expression[]" },
    Element: node({ kind: "'element'", list: "List", index: "Expression" }),
    Length: node({ kind: "'length'", list: "List" }),
    Expression:
      "Number | Boolean | Name | Constant | Unary | Binary | Draw | Categorical | Iid | Pgf | Call | Extremum | Absolute | Element | Length",

    Bare: node({ kind: "'skip' | 'abort'" }),
    Tick: node({ kind: "'tick'", cost: "Expression" }),
    Assign: node({ kind: "'assign'", target: "string", value: "Expression" }),
    Choice: node({ kind: "'choice'", probability: "Expression", left: "Statement[]", right: "Statement[]" }),
    If: node({ kind: "'if'", guard: "Expression", ifTrue: "Statement[]", ifFalse: "Statement[]" }),
    Observe: node({ kind: "'observe'", condition: "Expression" }),
    While: node({ kind: "'while'", guard: "Expression", body: "Statement[]", "invariant?": "Statement[]" }),
    Loop: node({ kind: "'loop'", count: "Expression", body: "Statement[]" }),
    Nested: node({ kind: "'query'", body: "Statement[]" }),
    Span: { first: "Expression", last: "Expression" },
    For: node({ kind: "'for'", name: "string", values: "List | Span", body: "Statement[]" }),
    Statement: "Bare | Tick | Assign | Choice | If | Observe | While | Loop | Nested | For",

    Value: node({
      kind: "'probability' | 'distribution' | 'expectation' | 'variance' | 'reach'",
      expression: "Expression",
    }),
    Optimum: node({ kind: "'optimum'", expression: "Expression", parameter: "string", goal: "'MAX' | 'MIN'" }),
    Print: node({ kind: "'print'" }),
    Ticks: node({ kind: "'ticks'" }),
    Plot: node({ kind: "'plot'", variables: "string[]", "extent?": "number" }),
    Query: "Value | Optimum | Ticks | Print | Plot",

    Variable: node({ name: "string", type: "'nat' | 'bool'", lower: "Natural", "upper?": "Natural" }),
    Parameter: node({ name: "string", type: "'rparam' | 'nparam'" }),
    Definition: node({ name: "string", value: "Expression" }),
    Fun: node({ name: "string", variables: "Variable[]", body: "Statement[]", result: "Expression" }),
    Program: {
      variables: "Variable[]",
      parameters: "Parameter[]",
      constants: "Definition[]",
      "lists?": "List[]",
      functions: "Fun[]",
      body: "Statement[]",
      queries: "Query[]",
    },

    InferTree: { program: "Program", "prior?": "Expression", queries: "Query[]" },
    PairTree: { programs: ["Program", "Program"] },
    CaseTrees: { programs: "Program[] >= 1", prior: "Expression", queries: "Query[]" },
  }).export();
}

let definitions: Definitions | undefined;

/** Made on demand, since that takes longer than many cases do. */
export function treeDefinitions(): Definitions {
  definitions ??= define();
  return definitions;
}
