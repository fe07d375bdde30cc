/** WebPPL's enumeration behind the protocol. */

import { messageOf } from "../../properties/engines/refusals.js";
import {
  type Adapter,
  type Answer,
  COMMON_FEATURES,
  crash,
  NONLINEAR_FEATURES,
  NoAnswer,
  type Question,
  type Settings,
  withoutNumbers,
} from "../shared/adapter.js";
import { endsOf, resultFromMasses } from "../shared/answers.js";
import { requireBoundedLoops } from "../shared/bounded.js";
import { loadWebPpl, type Runtime } from "./runtime.js";
import { translate, withAlternative } from "./translate.js";

export const MODES = ["depthFirst", "breadthFirst", "likelyFirst"];

interface Marginal {
  support(): (readonly number[] | string)[];
  score(value: unknown): number;
}

export function open({ mode, path }: Settings): Adapter {
  const runtime = loadWebPpl(path);
  return {
    name: `WebPPL ${runtime.version}, ${mode}`,
    features: [...COMMON_FEATURES, ...NONLINEAR_FEATURES, "while", "query-block", "distribution"],
    tolerance: 1e-9,
    infer: (question) => infer(question, runtime, `{method: 'enumerate', strategy: '${mode}'}`),
  };
}

function infer({ program, queries, normalize }: Question, runtime: Runtime, inference: string): Answer {
  requireBoundedLoops(program);
  const model = translate(
    program,
    queries.map(({ expression }) => expression),
    inference,
  );
  const ask = (target: string) => `// webppl program.wppl\n${model}Infer(${inference}, ${target});\n`;
  const native = ask(withAlternative("model"));
  const unnormalized = runsOf(runtime, native);
  const accepted = unnormalized.reduce((sum, { mass }) => sum + mass, 0);
  const ends = endsOf(`${accepted}`, "0", true);
  if (accepted === 0) return { ...ends, results: [], native };
  const own = normalize ? ask("model") : native;
  const runs = normalize ? runsOf(runtime, own) : unnormalized;
  const results = queries.map((query, index) => ({
    ...resultFromMasses(
      query,
      runs.map(({ values, mass }) => [values[index], mass]),
    ),
    native: own,
  }));
  return { ...ends, results, native };
}

/** What the model returns, with its probability or, beside an alternative, with its odds. */
function runsOf(runtime: Runtime, native: string) {
  const marginal = enumerate(runtime, native);
  const support = marginal.support();
  const unit = support.includes("alternative") ? marginal.score("alternative") : 0;
  const runs = support.flatMap((values) => {
    const mass = Math.exp(marginal.score(values) - unit);
    return typeof values === "string" || mass === 0 ? [] : [{ values, mass }];
  });
  const isNumeric = runs.every(({ values, mass }) => [mass, ...values].every(Number.isFinite));
  return isNumeric ? runs : crash("a result is no number", undefined, native);
}

function enumerate(runtime: Runtime, native: string): Marginal {
  try {
    return runtime.run(native) as Marginal;
  } catch (error) {
    if (error instanceof NoAnswer) throw error;
    const [message] = messageOf(error).split("\n");
    return crash(message, withoutNumbers(message), native);
  }
}
