/** ProbLog behind the protocol. `observe` is evidence that the run does not violate. */

import { delimiter } from "node:path";
import {
  type Adapter,
  type Answer,
  COMMON_FEATURES,
  crash,
  NONLINEAR_FEATURES,
  type Question,
  type Settings,
} from "../shared/adapter.js";
import { endsOf, resultFromMasses } from "../shared/answers.js";
import { requireBoundedLoops } from "../shared/bounded.js";
import { flatFor, flowOf } from "../shared/flow.js";
import { Driver, shippedFile } from "../shared/processes.js";
import { translate } from "./translate.js";

/** But for the first, each is a flag of ProbLog's command. */
export const MODES = ["default", "nologspace", "propagate-weights", "dont-propagate-evidence"];

const INCONSISTENT = "InconsistentEvidenceError";

interface Reply {
  readonly probabilities?: Readonly<Record<string, string>>;
  readonly error: string;
  readonly place: string;
}

export async function open({ mode, path }: Settings): Promise<Adapter> {
  const PYTHONPATH = [path, process.env.PYTHONPATH].filter(Boolean).join(delimiter);
  const driver = new Driver("python3", [shippedFile("problog/driver.py")], { ...process.env, PYTHONPATH });
  const { version } = await driver.ask<{ version: string }>({});
  return {
    name: `ProbLog ${version}, ${mode}`,
    features: [...COMMON_FEATURES, ...NONLINEAR_FEATURES, "abort", "while", "distribution"],
    tolerance: 1e-8,
    infer: (question) => infer(question, driver, mode === "default" ? [] : [`--${mode}`]),
    close: () => driver.close(),
  };
}

async function infer(
  { program, queries, normalize }: Question,
  driver: Driver,
  flags: readonly string[],
): Promise<Answer> {
  requireBoundedLoops(program);
  const clauses = translate(
    flowOf(flatFor(program), { countsRounds: true }),
    queries.map(({ expression }) => expression),
  );
  const asked = queries.map((_, index) => `query(value${index + 1}(_)).`);
  const ask = (...lines: string[]) => evaluate(driver, flags, [...clauses, ...lines]);
  const whole = await ask(
    "accepted :- \\+ violated.",
    "query(accepted).",
    "query(diverged).",
    ...(normalize ? [] : asked),
  );
  const { accepted, diverged } = whole.probabilities ?? crash(INCONSISTENT, INCONSISTENT, whole.native);
  const ends = endsOf(accepted, diverged, true);
  if (ends.status === "undefined" || queries.length === 0) return { ...ends, results: [], native: whole.native };
  const { probabilities, native } = normalize ? await ask("evidence(violated, false).", ...asked) : whole;
  // Rounding can leave a trace of mass where ProbLog itself finds none.
  if (!probabilities) return { ...ends, status: "undefined", results: [], native };
  const results = queries.map((query, index) => {
    const masses = Object.entries(probabilities).flatMap(([term, mass]): [number, number][] => {
      const [name, written] = term.split(/[()]/);
      // A query without a solution is printed with a free variable, and 0.
      return name === `value${index + 1}` && Number(mass) !== 0 ? [[Number(written), Number(mass)]] : [];
    });
    return { ...resultFromMasses(query, masses), native };
  });
  return { ...ends, results, native: whole.native };
}

/** Without probabilities if the evidence is impossible. */
async function evaluate(driver: Driver, flags: readonly string[], lines: readonly string[]) {
  const native = `% ${["problog", "model.pl", ...flags].join(" ")}\n${lines.join("\n")}\n`;
  const { probabilities, error, place } = await driver
    .ask<Reply>({ model: native, flags })
    .catch(({ message }: Error) => crash(message, undefined, native));
  if (error?.startsWith(INCONSISTENT)) return { native };
  if (!probabilities) return crash(error, `${error.split(":")[0]} in ${place}`, native);
  const odd = Object.values(probabilities).find((text) => !Number.isFinite(Number(text)));
  return odd === undefined ? { probabilities, native } : crash(`a probability is ${odd}`, undefined, native);
}
