/** The right half of Chain. */
import type { JSX } from "preact";
import { DRAWN } from "../../contract/scene.js";
import { WorkCard } from "../parts/card.js";
import { Download, Sliders } from "../parts/controls.js";
import { ChainPicture } from "../pictures/chain-picture.js";
import type { Work } from "../running/use-work.js";
import type { SceneProps } from "../state/use-scene.js";

const KEYS = {
  running: "next statement and state",
  final: "final",
  violation: "violation",
  divergence: "divergence",
  more: "not drawn",
};

export function Chain({ scene, change, work }: SceneProps & { readonly work: Work<"chain"> }): JSX.Element {
  const { drawing, dot, outline } = work.shown;
  const inputs = (
    <>
      <label class="slider">
        Configurations
        <input
          type="range"
          min={DRAWN.least}
          max={DRAWN.most}
          value={scene.drawn}
          onInput={({ currentTarget }) => change({ drawn: currentTarget.valueAsNumber })}
        />
        <span class="reading" aria-hidden="true">
          {scene.drawn}
        </span>
      </label>
      <Sliders sliders={outline?.sliders ?? []} scene={scene} change={change} />
    </>
  );
  const download = dot !== undefined && (
    <Download name="chain.dot" text={dot}>
      Download DOT
    </Download>
  );
  return (
    <WorkCard title="Markov chain" work={work} isStale={!work.fresh.drawing} controls={download} inputs={inputs}>
      {drawing && (
        <>
          <p class="keys">
            {Object.entries(KEYS)
              .filter(([kind]) => drawing.boxes.some((box) => box.kind === kind))
              .map(([kind, meaning]) => (
                <span class={`key ${kind}`}>{meaning}</span>
              ))}
            {drawing.boxes.some(({ description }) => description.includes("⟨")) && (
              <span>⟨…⟩ functions' variables, counters and operands</span>
            )}
          </p>
          <ChainPicture drawing={drawing} />
        </>
      )}
    </WorkCard>
  );
}
