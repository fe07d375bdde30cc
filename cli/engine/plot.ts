/** `infer --plot`: which picture is meant, and writing it. */
import type { InferAnswer, InferOptions } from "../../src/contract/answers.js";
import { type ParseOptions, parseQuery, parseTogether } from "../../src/language/parse.js";
import type { Source } from "../../src/language/source.js";
import { CallError } from "../call/failure.js";
import { writeText } from "../call/files.js";
import { type Picture, renderSvg } from "../render/svg.js";

/** Asks for a plot of all variables, if no query gives a picture. */
export function withPlotQuery(source: Source, options: InferOptions & ParseOptions): InferOptions {
  const [program] = parseTogether([source, ...(options.invariants ?? [])], options).programs;
  const further = options.queries ?? [];
  const queries = [...program.queries, ...further.map((text) => parseQuery(text, program, options))];
  if (queries.some(({ kind }) => kind === "plot" || kind === "distribution")) return options;
  const names = program.variables.map(({ name }) => name);
  if (names.length === 0 || names.length > 2) {
    throw new CallError(`--plot needs to know what to draw. Add a query such as --query '!Plot[${names[0] ?? "x"}]'.`);
  }
  const posterior = options.posterior || queries.length === 0;
  return { ...options, posterior, queries: [...further, `!Plot[${names.join(", ")}]`] };
}

export function savePlot(path: string, answer: InferAnswer): InferAnswer {
  const picture = pictureOf(answer);
  if (picture === undefined) {
    return {
      ...answer,
      warnings: [...(answer.warnings ?? []), `There is nothing to draw, so ${path} was not written.`],
    };
  }
  writeText(path, renderSvg(picture));
  return answer;
}

/** The format follows no other ending, and a slip such as `--plot x.pgcl` must not overwrite a program. */
export function svgPath(path: string): string {
  if (/\.svg$/i.test(path)) return path;
  throw new CallError(`--plot writes SVG, so its file must end in .svg, and ${path} does not.`);
}

function pictureOf({ plots, queries }: InferAnswer): Picture | undefined {
  const plot = plots?.at(-1);
  if (plot !== undefined) return { ...plot, axes: plot.variables };
  const { query = "", distribution } = queries.findLast((answer) => answer.distribution !== undefined) ?? {};
  if (distribution === undefined) return undefined;
  const masses = distribution.masses.map(({ at, value }) => ({ at: [at], value }));
  return { axes: [query.replace(/^Pr\[(.*)\]$/s, "$1")], masses, rest: distribution.rest };
}
