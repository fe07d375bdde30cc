/** The frame around a piece of work: its state, the button that stops it, and its refusal. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Refusal } from "../../contract/jobs.js";
import type { Progress } from "../running/use-work.js";
import { CounterexampleSides } from "./counterexample.js";
import { capitalized, Prose } from "./prose.js";

interface CardProps {
  readonly title: string;
  readonly work: Progress;
  /** Whether what it shows is of an earlier job. */
  readonly isStale: boolean;
  /** Beside the title, at the end of its line, and below it. */
  readonly badge?: ComponentChildren;
  readonly controls?: ComponentChildren;
  readonly inputs?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** Shorter work shows no sign of itself. */
const QUIET_MS = 400;

export function WorkCard({ title, work, isStale, badge, controls, inputs, children }: CardProps): JSX.Element {
  return (
    <section class="card" aria-label={title} aria-busy={work.phase === "running"} data-phase={work.phase}>
      <header>
        <h2>{title}</h2>
        {badge && <span class={isStale ? "stale" : undefined}>{badge}</span>}
        <span class="activity" role="status">
          {work.phase === "running" && <Running stop={work.stop} />}
          {work.phase === "stopped" && (
            <>
              Stopped.
              <button type="button" onClick={work.again}>
                Run again
              </button>
            </>
          )}
        </span>
        {controls}
      </header>
      {inputs}
      {work.refusal && <RefusalNote refusal={work.refusal} />}
      <div class={isStale ? "stale" : undefined}>{children}</div>
    </section>
  );
}

function Running({ stop }: Pick<Progress, "stop">): JSX.Element | null {
  const [milliseconds, setMilliseconds] = useState(0);
  useEffect(() => {
    const start = performance.now();
    const timer = setInterval(() => setMilliseconds(performance.now() - start), QUIET_MS);
    return () => clearInterval(timer);
  }, []);
  if (milliseconds === 0) return null;
  return (
    <>
      <span class="spinner" />
      Working<span aria-hidden="true">{Math.floor(milliseconds / 1000)} s</span>
      <button type="button" onClick={stop}>
        Stop
      </button>
    </>
  );
}

export function RefusalNote({ refusal }: { readonly refusal: Refusal }): JSX.Element {
  const { code, message, file, line, column, counterexample } = refusal;
  const place = [file?.replace(/^<(.*)>$/s, "$1"), line && `line ${line}, column ${column ?? 1}`].filter(Boolean);
  return (
    <div class="refusal" role="alert">
      <p>
        <b>{code === "internal" ? "Error" : `${capitalized(code)} error`}</b>{" "}
        {place.length > 0 && <span class="faint">in {place.join(", ")}</span>}
      </p>
      <p>
        <Prose text={message} />
      </p>
      {/ --[a-z]/.test(message) && <p class="faint">Flags are for the command line.</p>}
      {counterexample && <CounterexampleSides counterexample={counterexample} />}
    </div>
  );
}

/** The answer as the command prints it, which can be copied. */
export function AsText({ command, text }: { readonly command: string; readonly text?: string }): JSX.Element {
  return (
    <details class="as-text">
      <summary>
        As <code>credip {command}</code> prints it
      </summary>
      <pre>{text}</pre>
    </details>
  );
}
