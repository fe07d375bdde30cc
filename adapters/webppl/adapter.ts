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
import { endsOf, resultFromTable } from "../shared/answers.js";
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
  const native = `// webppl program.wppl\n${model}Infer(${inference}, ${withAlternative("model")});\n`;
  const marginal = enumerate(runtime, native);
  const runs = marginal.support().flatMap((values) => {
    const mass = Math.exp(marginal.score(values) - marginal.score("alternative"));
    return typeof values === "string" || mass === 0 ? [] : [{ values, mass }];
  });
  if (runs.some(({ values, mass }) => ![mass, ...values].every(Number.isFinite)))
    crash("a result is no number", undefined, native);
  const accepted = runs.reduce((sum, { mass }) => sum + mass, 0);
  const results = queries.map((query, index) => {
    const table = new Map<number, number>();
    for (const { values, mass } of runs)
      table.set(values[index], (table.get(values[index]) ?? 0) + mass / (normalize ? accepted : 1));
    return resultFromTable(query, table);
  });
  return { ...endsOf(`${accepted}`, "0", true), results: accepted === 0 ? [] : results, native };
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
