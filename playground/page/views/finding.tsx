/** How far a hunt has come, and its smallest counterexample so far. */
import type { JSX } from "preact";
import type { Finding } from "../../contract/jobs.js";
import { Listing } from "../editor/listing.js";
import { Download } from "../parts/controls.js";
import { count, Prose } from "../parts/prose.js";
import type { Work } from "../running/use-work.js";
import type { Change } from "../state/use-scene.js";

export function FindingCard({ work, change }: { readonly work: Work<"hunt">; readonly change: Change }): JSX.Element {
  const { phase, fresh } = work;
  const { finding, cases = 0, attempts = 0, sizes = [] } = fresh;
  const activity = {
    idle: "",
    running: finding ? "Shrinking" : cases > 0 ? "Searching" : "Starting",
    stopped: finding ? "Stopped while shrinking." : "Stopped.",
    done: finding ? "Found and shrunk." : "",
  }[phase];
  return (
    <section class="card finding" aria-label="Finding" data-phase={phase}>
      <header>
        <h2>Finding</h2>
        <span class="activity" role="status">
          {phase === "running" && <span class="spinner" />}
          {activity}
        </span>
      </header>
      {finding ? (
        <>
          <p class="verdict red">
            <b>{finding.law}</b> fails in case {count(cases)}.
          </p>
          <p class="faint">
            <Prose text={finding.statement} />
          </p>
          <p class="shrinking">
            Statements: {sizes.join(" → ")} <span class="faint">(attempts: {count(attempts)})</span>
          </p>
          <Case {...finding} />
          {phase !== "running" && <Exits finding={finding} change={change} />}
        </>
      ) : (
        <ol class="steps">
          <li>The fault is planted in a copy of the engine.</li>
          <li>A campaign generates programs, and judges each answer by the laws, the chain and the sampler.</li>
          <li>The first program that breaks a law is shrunk for as long as it still does. You see it here.</li>
        </ol>
      )}
    </section>
  );
}

function Case({ programs, facts }: Finding): JSX.Element {
  return (
    <>
      {programs.map((program) => (
        <Listing text={program.trimEnd()} />
      ))}
      <dl class="facts">
        {facts.map(([name, value]) => (
          <>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </>
        ))}
      </dl>
    </>
  );
}

function Exits({ finding, change }: { readonly finding: Finding; readonly change: Change }): JSX.Element {
  const open = () => {
    change(finding.scene);
    // This button is about to be hidden, and the keyboard needs a place to go on from.
    document.getElementById(`tab-${finding.scene.view}`)?.focus();
  };
  return (
    <>
      <div class="toolbar">
        <button type="button" class="primary" onClick={open}>
          Open in the editor
        </button>
        <Download {...finding.entry}>Download the corpus entry</Download>
      </div>
      <p class="faint">
        The editor and <code>credip replay {finding.entry.name}</code> run it on the engine without the fault.
      </p>
    </>
  );
}
