import { type Expression, mapExpression, type Program, parseExpression } from "../../../src/language/index.js";
import { editProgram } from "./edit.js";

/** The program with each parameter that has a value written out as that value, and without the queries that vary one. */
export function withValues(program: Program, values: Readonly<Record<string, string>>): Program {
  const hasValue = (name: string) => Object.hasOwn(values, name);
  const substituted = (root: Expression) => substitute(root, values);
  const queries = program.queries.filter((query) => query.kind !== "optimum" || !hasValue(query.parameter));
  return {
    ...editProgram({ ...program, queries }, { expression: substituted }),
    parameters: program.parameters.filter(({ name }) => !hasValue(name)),
    constants: program.constants.map((constant) => ({ ...constant, value: substituted(constant.value) })),
  };
}

export function substitute(root: Expression, values: Readonly<Record<string, string>>): Expression {
  return mapExpression(root, (node) => {
    if (node.kind === "pgf") return { ...node, series: substitute(node.series, values) };
    return node.kind === "parameter" && Object.hasOwn(values, node.name) ? parseExpression(values[node.name]) : node;
  });
}
