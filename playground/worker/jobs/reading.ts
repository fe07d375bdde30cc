/** What the jobs need of a program's text. */
import { namesIn, nodesIn, nodesOf } from "../../../properties/cases/nodes.js";
import {
  type Parameter,
  type Program,
  parseProgram,
  printExpression,
  printProgram,
} from "../../../src/language/index.js";
import type { Outline, Slider } from "../../contract/outline.js";

const SLIDERS = {
  probability: { initial: "0.5", most: 1, step: 0.01 },
  rate: { initial: "2", most: 10, step: 0.1 },
  count: { initial: "3", most: 20, step: 1 },
};

export function outlineOf(text: string): Outline {
  const { program, warnings } = parseProgram(text);
  return { sliders: program.parameters.map((own) => sliderOf(own, program)), subjects: subjectsOf(program), warnings };
}

function sliderOf({ name, type }: Parameter, program: Program): Slider {
  const isRate = nodesOf(program)
    .flatMap((node) => (node.kind === "draw" && node.distribution === "poisson" ? nodesIn(node) : []))
    .some((node) => node.kind === "parameter" && node.name === name);
  return { name, ...SLIDERS[type === "nparam" ? "count" : isRate ? "rate" : "probability"] };
}

function subjectsOf({ queries, variables }: Program): string[] {
  const drawn = queries.flatMap((query) => {
    if (query.kind === "plot") return query.variables;
    return query.kind === "distribution" ? [printExpression(query.expression)] : [];
  });
  const asked = queries.flatMap((query) => ("expression" in query ? namesIn(nodesIn(query.expression)) : []));
  return [...new Set([...drawn, ...asked, ...variables.map(({ name }) => name)])];
}

export const withoutQueries = (program: Program): string => printProgram({ ...program, queries: [] });

export const priorOf = (text: string): string | undefined => (text.trim() === "" ? undefined : text);
