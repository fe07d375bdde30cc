/** What `credip infer` answers. */
import { renderInference } from "../../../cli/render/inference.js";
import { PLAIN } from "../../../cli/render/values.js";
import { type InferAnswer, type InferOptions, infer } from "../../../src/index.js";
import { parseProgram } from "../../../src/language/index.js";
import type { Handler } from "../../contract/jobs.js";
import { outlineOf, priorOf, withoutQueries } from "./reading.js";
import { opinionOf } from "./refusal.js";

/** For a posterior that the program has not asked for. */
const UNASKED = { work: 200_000, characters: 600 };

export const answer: Handler<"answer"> = async ({ program, prior, normalize }, tell) => {
  await tell({ outline: outlineOf(program) });
  const options = { prior: priorOf(prior), normalize };
  const inferred = infer(program, options);
  await tell({
    answer: inferred,
    posterior: inferred.posterior ?? cheapPosterior(program, options, inferred),
    text: renderInference(inferred, PLAIN, normalize).join("\n"),
  });
};

/** It is shown under the status and the assumptions of `known`, so it may need no others. */
function cheapPosterior(text: string, options: InferOptions, known: InferAnswer): string | undefined {
  if (known.status !== "exact") return undefined;
  const { answer: whole } = opinionOf(() =>
    infer(withoutQueries(parseProgram(text).program), { ...options, limits: { work: UNASKED.work } }),
  );
  const assumesNoMore = (whole?.assumptions ?? []).every((assumption) => known.assumptions?.includes(assumption));
  const isShort = (whole?.posterior ?? "").length <= UNASKED.characters;
  return whole?.status === "exact" && assumesNoMore && isShort ? whole.posterior : undefined;
}
