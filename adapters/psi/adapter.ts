/** PSI behind the protocol. One run gives the expectations of a tuple, and `Pr[error]`. */

import { number } from "../../properties/cases/nodes.js";
import { CredipError } from "../../src/language/index.js";
import {
  type Adapter,
  type Answer,
  COMMON_FEATURES,
  crash,
  limit,
  NONLINEAR_FEATURES,
  type Question,
  requireFewQueries,
  type Settings,
  withoutNumbers,
} from "../shared/adapter.js";
import { enclosed, endsOf, isZero, momentsFor, resultsFrom } from "../shared/answers.js";
import { requireBoundedLoops } from "../shared/bounded.js";
import { run, runOnFile } from "../shared/processes.js";
import { isOpen, NoNumber, numberOf, parseLisp } from "./lisp.js";
import { translate } from "./translate.js";

export const MODES = ["symbolic", "dp"];

const FILE = "program.psi";
const LEFT_OPEN = "PSI leaves a sum or an integral open";

export function open({ mode, path = "psi" }: Settings): Adapter {
  if (!run(path, ["--help"]).stdout.startsWith("PSI solver")) throw new Error(`\`${path}\` is not the PSI solver`);
  const isDp = mode === "dp";
  const own = isDp ? ["while"] : ["geometric", "negbinomial", "poisson"];
  return {
    name: `PSI, ${mode}`,
    features: [...COMMON_FEATURES, ...NONLINEAR_FEATURES, "abort", "query-block", ...own],
    infer: (question) => infer(question, path, isDp),
  };
}

function infer({ program, queries, normalize }: Question, path: string, isDp: boolean): Answer {
  requireFewQueries(queries);
  if (isDp) requireBoundedLoops(program);
  const text = translate(program, [number(1), ...queries.flatMap(momentsFor)], isDp);
  const ask = (...flags: string[]) => expectations(path, [...(isDp ? ["--dp"] : []), "--expectation", ...flags], text);
  const whole = ask("--nonormalize");
  const ends = endsOf(`${whole.moments[0] ?? limit(LEFT_OPEN)} + ${whole.error}`, whole.error, false);
  if (ends.status === "undefined") return { ...ends, results: [], native: whole.native };
  const { moments, native } = normalize ? ask() : whole;
  const results = resultsFrom(queries, moments.slice(1), false).map((result) => ({ ...result, native }));
  return { ...ends, ...(moments.includes(undefined) && { status: "bounds" }), results, native: whole.native };
}

function expectations(path: string, flags: readonly string[], text: string) {
  const native = `// psi ${flags.join(" ")} ${FILE}\n${text}`;
  const { stdout, stderr, failure } = runOnFile(path, [...flags, "--lisp"], FILE, text);
  const [, tuple] = /^𝔼\[.*?\] = (.*)$/mu.exec(stdout) ?? [];
  if (failure || !tuple) {
    const [message] = (stderr.trim() || failure || "no answer").split("\n");
    const cause = /[\w/]+\.d\(\d+\)/.exec(message)?.[0] ?? (stderr ? kindOf(message) : undefined);
    return crash(message, cause, native);
  }
  try {
    const errorTerm = parseLisp(/^Pr\[error\] = (.*)$/m.exec(stdout)?.[1] ?? "0");
    const error = isOpen(errorTerm) ? limit(LEFT_OPEN) : numberOf(errorTerm);
    const term = parseLisp(tuple);
    // PSI's expectations are those of the runs without an error.
    const scaled = (own: string) => (isZero(error) ? own : `${own} * (1 - ${error})`);
    const terms = term[0] === "tuple" ? [...term.slice(1)] : [term];
    const moments = terms.map((own) =>
      isZero(`1 - ${error}`) ? "0" : isOpen(own) ? undefined : scaled(numberOf(own)),
    );
    for (const moment of moments) if (moment) enclosed(moment);
    return { error, moments, native };
  } catch (error) {
    if (!(error instanceof NoNumber || error instanceof CredipError)) throw error;
    return crash(`the answer is no number (${error.message}): ${stdout.trim().slice(0, 400)}`, undefined, native);
  }
}

/** A compiler's message without its place, names and types. */
function kindOf(message: string): string {
  const kind = message.replace(/^.*?error: /, "").replace(/(?<=incompatible types).*/, "");
  return withoutNumbers(kind).replace(/'.*?'/g, "…");
}
