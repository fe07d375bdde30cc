import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { VIEWS, type View } from "../contract/scene.js";
import { capitalized } from "./parts/prose.js";
import { type SceneProps, useScene } from "./state/use-scene.js";
import { CheckView } from "./views/check.js";
import { HuntView } from "./views/hunt.js";
import { ProgramView } from "./views/program.js";

const PURPOSES: Readonly<Record<View, string>> = {
  infer: "The exact posterior of a probabilistic program, beside two oracles that run it.",
  check: "Do two programs agree from every initial state? A proof, or a counterexample.",
  chain: "What the program does step by step, the likeliest runs first.",
  hunt: "Plant a fault in the engine, and watch the harness find it.",
};

export function App(): JSX.Element {
  const { scene, change, link } = useScene();
  const { view } = scene;
  // Once it was opened, Hunt stays, so that its finding outlasts a look at the editor.
  const hasHunt = useRef(false);
  hasHunt.current ||= view === "hunt";
  return (
    <>
      <header class="masthead">
        <h1>
          <img src="icon.svg" alt="" width={22} height={22} />
          credip
        </h1>
        <Tabs scene={scene} change={change} />
        <p class="purpose">{PURPOSES[view]}</p>
        <CopyLink link={link} />
      </header>
      <main>
        <div id="view" role="tabpanel" aria-labelledby={`tab-${view}`}>
          {(view === "infer" || view === "chain") && <ProgramView scene={scene} change={change} />}
          {view === "check" && <CheckView scene={scene} change={change} />}
          <div hidden={view !== "hunt"}>{hasHunt.current && <HuntView scene={scene} change={change} />}</div>
        </div>
      </main>
    </>
  );
}

function Tabs({ scene, change }: SceneProps): JSX.Element {
  const onKeyDown = (event: KeyboardEvent) => {
    const index = VIEWS.indexOf(scene.view);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    const view = target === undefined ? undefined : VIEWS.at(target % VIEWS.length);
    if (view === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    change({ view });
    document.getElementById(`tab-${view}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {VIEWS.map((view) => (
        <button
          type="button"
          role="tab"
          id={`tab-${view}`}
          aria-controls="view"
          aria-selected={view === scene.view}
          tabIndex={view === scene.view ? 0 : -1}
          onClick={() => change({ view })}
        >
          {capitalized(view)}
        </button>
      ))}
    </div>
  );
}

function CopyLink({ link }: { link(): string }): JSX.Element {
  const [outcome, setOutcome] = useState<string>();
  const copy = async () => {
    const address = link();
    try {
      await navigator.clipboard.writeText(address);
      setOutcome("Copied");
    } catch {
      setOutcome("Copy the address bar");
    }
    setTimeout(() => setOutcome(undefined), 2500);
  };
  return (
    <button type="button" class="copy-link" aria-live="polite" onClick={copy}>
      {outcome ?? "Copy link"}
    </button>
  );
}
