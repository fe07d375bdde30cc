/** The right half of Infer: the engine's answer, and the oracles beside it. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Refusal } from "../../contract/jobs.js";
import { valuesOf } from "../../contract/outline.js";
import { AsText, WorkCard } from "../parts/card.js";
import { Sliders } from "../parts/controls.js";
import { Plot } from "../pictures/plot.js";
import { seriesOf } from "../pictures/series.js";
import { useWork, type Work } from "../running/use-work.js";
import type { SceneProps } from "../state/use-scene.js";
import { Answer } from "./answer.js";
import { Opinions } from "./opinions.js";

type Props = SceneProps & { readonly work: Work<"answer"> };

/** Such a refusal is no error here, where each parameter has a slider. */
export function asksForValues(refusal?: Refusal): boolean {
  return refusal?.code === "unsupported" && refusal.message.includes("--param");
}

export function Inference({ scene, change, work }: Props): JSX.Element {
  const { answer, posterior, text, outline } = work.shown;
  const hasSliders = outline !== undefined && outline.sliders.length > 0;
  const needsValues = asksForValues(work.refusal);
  return (
    <>
      <WorkCard
        title="Answer"
        work={needsValues ? { ...work, refusal: undefined } : work}
        isStale={!work.fresh.answer && !needsValues}
        badge={answer && <span class={`badge ${answer.status}`}>{answer.status.replace("-", " ")}</span>}
      >
        {answer && <Answer answer={answer} posterior={posterior} isNormalized={scene.normalize} />}
        {answer && <AsText command="infer" text={text} />}
        {needsValues && <p>This program has no symbolic answer. It is answered below, at the values of the sliders.</p>}
      </WorkCard>
      {(hasSliders || answer) && <Comparison scene={scene} change={change} work={work} />}
    </>
  );
}

function Comparison({ scene, change, work: main }: Props): JSX.Element {
  const { program, prior, normalize, plot } = scene;
  const { sliders = [], subjects = [] } = main.shown.outline ?? {};
  const subject = subjects.includes(plot) ? plot : subjects.at(0);
  // With values it may succeed where the symbolic answer is slow or refused. Without, it lets that answer go first.
  const isDue = sliders.length > 0 ? main.fresh.outline : main.fresh.answer;
  const values = valuesOf(sliders, scene.values);
  const work = useWork("comparison", isDue && { program, prior, normalize, values, subject });
  const { shown } = work;
  const series = useMemo(() => (shown.subject === undefined ? [] : seriesOf(shown)), [shown]);
  const engine = sliders.length > 0 ? shown.atValues : main.shown.answer;
  const menu = subjects.length > 0 && (
    <label class="field">
      Plot
      <select value={subject} onChange={({ currentTarget }) => change({ plot: currentTarget.value })}>
        {subjects.map((own) => (
          <option key={own} value={own}>
            {own}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <WorkCard
      title="Engine and oracles"
      work={work}
      isStale={!("engine" in work.fresh)}
      controls={menu}
      inputs={<Sliders sliders={sliders} scene={scene} change={change} />}
    >
      {shown.subject !== undefined && <Plot subject={shown.subject} series={series} />}
      {engine && "engine" in shown && <Opinions engine={engine} chain={shown.chain} sampler={shown.sampler} />}
      {shown.atValues && (
        <details class="at-values" open={main.refusal !== undefined}>
          <summary>The answer at these values</summary>
          <Answer answer={shown.atValues} posterior={shown.atValues.posterior} isNormalized={normalize} />
        </details>
      )}
    </WorkCard>
  );
}
