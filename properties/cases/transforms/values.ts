import { type Expression, mapExpression, type Program, parseExpression } from "../../../src/language/index.js";
import { editProgram } from "./edit.js";

/** The program without its queries, and with each parameter written out as its value. */
export function withValues(program: Program, values: Readonly<Record<string, string>>): Program {
  const substituted = (root: Expression): Expression =>
    mapExpression(root, (node) => {
      if (node.kind === "pgf") return { ...node, series: substituted(node.series) };
      return node.kind === "parameter" ? parseExpression(values[node.name]) : node;
    });
  return {
    ...editProgram({ ...program, queries: [] }, { expression: substituted }),
    parameters: [],
    constants: program.constants.map((constant) => ({ ...constant, value: substituted(constant.value) })),
  };
}
