import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Job, LawCount, Result } from "../../contract/jobs.js";
import { RefusalNote } from "../parts/card.js";
import { count, Prose } from "../parts/prose.js";
import { useWork } from "../running/use-work.js";
import type { SceneProps } from "../state/use-scene.js";
import { FindingCard } from "./finding.js";

/** A link chooses the fault and the seed, but only the button starts a hunt. */
export function HuntView({ scene, change }: SceneProps): JSX.Element {
  const { fault, seed } = scene;
  const listing = useWork("faults", {});
  const { faults } = listing.fresh;
  const [started, setStarted] = useState<Job<"hunt">>();
  const isCurrent = started?.fault === fault && started.seed === seed;
  if (started && !isCurrent) setStarted(undefined);
  const work = useWork("hunt", isCurrent ? started : undefined);
  const chosen = faults?.find(({ name }) => name === fault);
  const isRunning = work.phase === "running";
  const start = () => {
    setStarted({ fault, seed });
    work.again();
  };
  const refusal = listing.refusal ?? work.refusal;
  return (
    <div class="hunt">
      <section class="card setup" aria-label="Seeded fault">
        <header>
          <h2>Seeded fault</h2>
        </header>
        <div class="toolbar">
          <label class="field grows">
            Fault
            <select
              disabled={!faults}
              value={fault}
              onChange={({ currentTarget }) => change({ fault: currentTarget.value })}
            >
              {!chosen && <option value={fault}>{faults ? "pick one" : "loading…"}</option>}
              {faults?.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </label>
          <label class="field">
            Seed
            <input
              type="number"
              min={0}
              value={seed}
              onInput={({ currentTarget: { valueAsNumber } }) =>
                Number.isSafeInteger(valueAsNumber) && valueAsNumber >= 0 && change({ seed: valueAsNumber })
              }
            />
          </label>
          <button type="button" class="primary" disabled={!chosen} onClick={isRunning ? work.stop : start}>
            {isRunning ? "Stop" : "Start the hunt"}
          </button>
        </div>
        <p class="description">{chosen && <Prose text={chosen.description} />}</p>
        {refusal && <RefusalNote refusal={refusal} />}
        <Counts {...work.fresh} />
      </section>
      <FindingCard work={work} change={change} />
      {work.fresh.laws && <Laws laws={work.fresh.laws} />}
    </div>
  );
}

function Counts({ cases = 0, seconds = 0, laws = [] }: Result<"hunt">): JSX.Element {
  const total = (name: "passed" | "skipped" | "failed") => count(laws.reduce((sum, law) => sum + law[name], 0));
  const counts = {
    cases: count(cases),
    passed: total("passed"),
    skipped: total("skipped"),
    failed: total("failed"),
    seconds: seconds.toFixed(1),
  };
  return (
    <dl class="counts">
      {Object.entries(counts).map(([name, shown]) => (
        <div class={shown === "0" ? undefined : name}>
          <dt>{name}</dt>
          <dd>{shown}</dd>
        </div>
      ))}
    </dl>
  );
}

function Laws({ laws }: { readonly laws: readonly LawCount[] }): JSX.Element {
  const most = Math.max(1, ...laws.map(({ passed, skipped, failed }) => passed + skipped + failed));
  return (
    <section class="card laws" aria-label="Checks of each law">
      <header>
        <h2>Checks of each law</h2>
      </header>
      <ul>
        {laws.map((law) => (
          <li
            class={law.failed > 0 ? "broken" : undefined}
            title={`${law.passed} passed, ${law.skipped} skipped, ${law.failed} failed`}
          >
            <span>{law.name}</span>
            <span class="meter">
              {(["passed", "skipped", "failed"] as const).map(
                (outcome) =>
                  law[outcome] > 0 && <i class={outcome} style={{ width: `${(100 * law[outcome]) / most}%` }} />,
              )}
            </span>
            <span>{count(law.passed + law.skipped + law.failed)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
