/** What `npm run faults` does for one fault, told as it happens. */
import { hunt } from "../../../properties/campaign/hunt.js";
import type { Failure } from "../../../properties/campaign/records/tasks.js";
import { entryStem, entryText, type Provenance } from "../../../properties/campaign/store/entry.js";
import { listed, readValues } from "../../../properties/cases/subject.js";
import { builtInEngine } from "../../../properties/engines/built-in.js";
import { FAULTS } from "../../../properties/faults/index.js";
import { LAWS } from "../../../properties/laws/index.js";
import { VERSION } from "../../../src/contract/version.js";
import { CredipError } from "../../../src/language/errors.js";
import { didYouMean } from "../../../src/language/suggest.js";
import type { Finding, Handler } from "../../contract/jobs.js";
import type { Scene } from "../../contract/scene.js";

export const faults: Handler<"faults"> = (_, tell) =>
  tell({ faults: FAULTS.map(({ name, description }) => ({ name, description })) });

export const huntFault: Handler<"hunt"> = async ({ fault: wanted, seed }, tell) => {
  const fault = FAULTS.find(({ name }) => name === wanted);
  if (!fault) {
    const names = FAULTS.map(({ name }) => name);
    throw new CredipError("type", `There is no fault \`${wanted}\`. ${didYouMean(wanted, names, "Pick one.")}`);
  }
  const provenance = { engine: `credip ${VERSION} with the fault ${fault.name}`, seed };
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  const sizes: number[] = [];
  const onFailure = (failure: Failure) => {
    if (sizes.at(-1) !== failure.size) sizes.push(failure.size);
    void tell({ finding: findingOf(failure, provenance), sizes, seconds: seconds() });
  };
  const { finding } = await hunt(fault.apply(builtInEngine()), {
    seed,
    onCounts: ({ cases, laws }) => {
      const counts = LAWS.map(({ name }) => {
        const { passed = 0, skipped = 0, failed = 0 } = laws[name] ?? {};
        return { name, passed, skipped, failed };
      });
      void tell({ cases, laws: counts, seconds: seconds() });
    },
    onFailure,
    onAttempt: (attempts) => void tell({ attempts, seconds: seconds() }),
  });
  if (finding) onFailure(finding);
};

function findingOf(failure: Failure, provenance: Provenance): Finding {
  const { law, programs, prior, inputs, expected, actual } = failure;
  const { trees: _, ...settings } = inputs;
  return {
    law,
    statement: LAWS.find(({ name }) => name === law)?.statement ?? "",
    programs,
    facts: Object.entries({ ...(prior !== "1" && { prior }), ...settings, expected, actual }),
    entry: { name: `${entryStem(failure)}.json`, text: entryText(failure, provenance) },
    scene: sceneOf(failure),
  };
}

function sceneOf({ programs: [first, second], prior, inputs }: Failure): Partial<Scene> {
  const { command = "", queries } = inputs;
  if (second !== undefined) {
    const relation = command === "check" ? "check" : command === "equiv --normalized" ? "normalized" : "equiv";
    return { view: "check", left: first, right: second, relation };
  }
  const asked = listed(queries, ";").map((query) => `${/^[?!]/.test(query) ? "" : "?"}${query}\n`);
  return {
    view: "infer",
    program: [`${first.trimEnd()}\n`, ...asked].join(""),
    prior: prior === "1" ? "" : prior,
    normalize: command !== "infer --no-normalize",
    values: readValues(inputs),
    plot: "",
  };
}
