/** PRISM behind the protocol. It has no conditioning, so a posterior is a quotient of two properties. */

import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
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
  unsupported,
} from "../shared/adapter.js";
import { endsOf, momentsFor, resultsFrom } from "../shared/answers.js";
import { requireFiniteStates } from "../shared/bounded.js";
import { flatFor, flowOf } from "../shared/flow.js";
import { Driver, shippedFile } from "../shared/processes.js";
import { measureOf, moduleOf } from "./translate.js";

export const MODES = ["exact", "explicit", "sparse", "hybrid", "mtbdd"];

/** PRISM stops iterating at a relative change of 1e-6, which is no bound on the error. */
const TOLERANCE = 1e-3;

interface Reply {
  readonly values?: string[];
  readonly error: string;
  readonly place: string;
  readonly isStatedLimit?: boolean;
}

/** The installed script `prism` names the folder of PRISM's classes. */
function homeOnPath(): string {
  const script = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "prism"))
    .find(existsSync);
  const [, home] = /^PRISM_DIR="?([^"\n]+)/m.exec(script ? readFileSync(script, "utf8") : "") ?? [];
  if (!home) throw new Error("there is no script `prism` on the PATH");
  return home;
}

export async function open({ mode, path = homeOnPath() }: Settings): Promise<Adapter> {
  const lib = join(path, "lib");
  const classes = [join(lib, "prism.jar"), join(path, "classes"), path, join(lib, "*")].join(delimiter);
  const words = ["-Xss4m", "-XX:TieredStopAtLevel=1", `-Djava.library.path=${lib}`, "-cp", classes];
  const env = { ...process.env, LD_LIBRARY_PATH: lib, DYLD_LIBRARY_PATH: lib };
  const driver = new Driver("java", [...words, shippedFile("prism/Driver.java")], env);
  const { version } = await driver.ask<{ version: string }>({});
  return {
    name: `PRISM ${version}, ${mode}`,
    features: [...COMMON_FEATURES, ...NONLINEAR_FEATURES, "abort", "while"],
    ...(mode !== "exact" && { tolerance: TOLERANCE }),
    infer: (question) => infer(question, driver, mode),
    close: () => driver.close(),
  };
}

async function infer({ program, queries, normalize }: Question, driver: Driver, mode: string): Promise<Answer> {
  requireFewQueries(queries);
  requireFiniteStates(program);
  const flow = flowOf(flatFor(program), { countsRounds: false });
  const isFloating = mode !== "exact";
  // The symbolic engines need a range for each variable, and the explicit one can find it.
  const largest = flow.variables.map((name) => `filter(max, ${name})`);
  const needsRanges = isFloating && mode !== "explicit" && largest.length > 0;
  const ranges = needsRanges
    ? (await check(driver, "explicit", moduleOf(flow), largest)).values.map(Number)
    : undefined;
  const measures = queries.flatMap(momentsFor).map((node, index) => measureOf(flow.renamed(node), `value${index + 1}`));
  const model = [...moduleOf(flow, ranges), ...measures.flatMap(({ definitions }) => definitions)];
  const properties = ["P=? [ F finished ]", "P=? [ G !violated ]", ...measures.flatMap((own) => own.properties)];
  const { values, native } = await check(driver, mode, model, properties);
  const [finished, accepted] = values.splice(0, 2);
  const ends = endsOf(accepted, `(${accepted}) - (${finished})`, isFloating);
  if (ends.status === "undefined") return { ...ends, results: [], native };
  if (isFloating && normalize && Number(accepted) < 0.01) limit("a quotient would magnify the error of iterating");
  const moments = measures.map((measure) => {
    const [above, below = "0"] = values.splice(0, measure.properties.length);
    return `((${above}) - (${below})) / (${normalize ? accepted : 1})`;
  });
  return { ...ends, results: resultsFrom(queries, moments, isFloating), native };
}

async function check(driver: Driver, engine: string, lines: readonly string[], properties: readonly string[]) {
  const model = lines.join("\n");
  const flags = `-${engine}${engine === "exact" || engine === "explicit" ? "" : " -noprobchecks"}`;
  const native = `// prism model.pm ${flags} -pf '${properties.join("; ")}'\n${model}\n`;
  const { values, error, place, isStatedLimit } = await driver
    .ask<Reply>({ engine, model, properties })
    .catch(({ message }: Error) => crash(message, undefined, native));
  if (!values) {
    if (isStatedLimit) unsupported(error);
    if (/did not converge|integer overflow|^PrismLangException: overflow|out of memory/i.test(error)) limit(error);
    return crash(error, `${error.split(":")[0]} in ${place}`, native);
  }
  const odd = values.find((value) => !/^-?[\d./ ]+(E-?\d+)?$/.test(value));
  return odd === undefined ? { values, native } : crash(`a result is ${odd}`, undefined, native);
}
