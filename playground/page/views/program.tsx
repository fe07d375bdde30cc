/** Infer and Chain, which share their editor. */
import type { JSX } from "preact";
import { PRIOR_LABEL } from "../../../src/language/source.js";
import { Editor } from "../editor/editor.js";
import { marksOf } from "../editor/marks.js";
import { ExampleMenu } from "../parts/controls.js";
import { useWork } from "../running/use-work.js";
import { PROGRAMS } from "../state/examples.js";
import type { SceneProps } from "../state/use-scene.js";
import { Chain } from "./chain.js";
import { asksForValues, Inference } from "./inference.js";
import { Reference } from "./reference.js";

export function ProgramView({ scene, change }: SceneProps): JSX.Element {
  const { view, program, prior, normalize, values, drawn } = scene;
  const answer = useWork("answer", view === "infer" ? { program, prior, normalize } : undefined);
  const chain = useWork("chain", view === "chain" ? { program, prior, values, drawn } : undefined);
  const { refusal, fresh } = view === "infer" ? answer : chain;
  const marks = marksOf(
    asksForValues(refusal) ? undefined : refusal,
    answer.fresh.answer?.warnings ?? fresh.outline?.warnings,
  );
  return (
    <div class={view === "chain" ? "halves with-picture" : "halves"}>
      <section class="card source" aria-label="Source">
        <header>
          <h2>Program</h2>
          <ExampleMenu examples={PROGRAMS} scene={scene} change={change} />
        </header>
        <Editor label="Program" text={program} marks={marks} onChange={(text) => change({ program: text })} />
        <footer>
          <label class="field grows">
            Prior
            <input
              type="text"
              placeholder="all start at 0"
              title="A generating function, such as x^3 or 1/(2 - x)"
              spellcheck={false}
              autocapitalize="off"
              aria-invalid={refusal?.file === PRIOR_LABEL}
              value={prior}
              onInput={({ currentTarget }) => change({ prior: currentTarget.value })}
            />
          </label>
          {view === "infer" && (
            <label class="field" title="Divide by the probability that all observations hold">
              <input
                type="checkbox"
                checked={normalize}
                onChange={({ currentTarget }) => change({ normalize: currentTarget.checked })}
              />
              Normalize
            </label>
          )}
        </footer>
        <Reference />
      </section>
      <div class="stack">
        {view === "infer" ? (
          <Inference scene={scene} change={change} work={answer} />
        ) : (
          <Chain scene={scene} change={change} work={chain} />
        )}
      </div>
    </div>
  );
}
