/** The first configurations of the chain that `credip chain --export` writes. */
import { describeChain } from "../../../oracles/chain/describe.js";
import { toDot } from "../../../oracles/chain/formats.js";
import { parsePrior, parseProgram } from "../../../src/language/index.js";
import type { Handler } from "../../contract/jobs.js";
import { valuesOf } from "../../contract/outline.js";
import { excerptOf } from "../drawing/excerpt.js";
import { layOut } from "../drawing/layout.js";
import { outlineOf, priorOf } from "./reading.js";

const BUDGET = 2000;

export const chain: Handler<"chain"> = async ({ program: text, prior, values, drawn }, tell) => {
  const outline = outlineOf(text);
  await tell({ outline });
  const { program } = parseProgram(text, { parameters: valuesOf(outline.sliders, values) });
  const given = priorOf(prior);
  const start = given === undefined ? undefined : parsePrior(given, program);
  const description = describeChain(program, { prior: start, budget: BUDGET });
  await tell({ drawing: layOut(excerptOf(description, drawn)), dot: toDot(description) });
};
