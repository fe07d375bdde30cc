import type { JSX } from "preact";
import { headlineOf, remarksOn } from "../../../cli/render/verdict.js";
import type { VerdictAnswer } from "../../../src/contract/answers.js";
import { RELATIONS, type Relation, sidesOf } from "../../contract/scene.js";
import { Editor } from "../editor/editor.js";
import { marksOf } from "../editor/marks.js";
import { AsText, WorkCard } from "../parts/card.js";
import { ExampleMenu } from "../parts/controls.js";
import { CounterexampleSides } from "../parts/counterexample.js";
import { capitalized, Prose, sentence } from "../parts/prose.js";
import { Solutions } from "../parts/values.js";
import { useWork } from "../running/use-work.js";
import { PAIRS } from "../state/examples.js";
import type { SceneProps } from "../state/use-scene.js";

const CHOICES: Readonly<Record<Relation, { label: string; command: string }>> = {
  check: { label: "a loop with its invariant", command: "check" },
  equiv: { label: "two programs", command: "equiv" },
  normalized: { label: "the posteriors of two programs", command: "equiv --normalized" },
};

export function CheckView({ scene, change }: SceneProps): JSX.Element {
  const { left, right, relation } = scene;
  const work = useWork("verdict", { left, right, relation });
  const { answer, text } = work.shown;
  const names = sidesOf(relation);
  const warnings = work.fresh.answer?.warnings ?? work.fresh.warnings;
  return (
    <div class="stack">
      <div class="toolbar">
        <label class="field">
          Compare
          <select
            value={relation}
            onChange={({ currentTarget }) => change({ relation: RELATIONS[currentTarget.selectedIndex] })}
          >
            {RELATIONS.map((own) => (
              <option value={own}>{CHOICES[own].label}</option>
            ))}
          </select>
        </label>
        <ExampleMenu examples={PAIRS} scene={scene} change={change} />
      </div>
      <div class="pair">
        {(["left", "right"] as const).map((side, index) => (
          <section class="card source">
            <header>
              <h2>{capitalized(names[index])}</h2>
            </header>
            <Editor
              label={capitalized(names[index])}
              text={scene[side]}
              marks={marksOf(work.refusal, warnings, names[index])}
              onChange={(typed) => change({ [side]: typed })}
            />
          </section>
        ))}
      </div>
      <WorkCard title="Verdict" work={work} isStale={!work.fresh.answer}>
        {answer && <Verdict answer={answer} relation={relation} />}
        {answer && <AsText command={CHOICES[relation].command} text={text} />}
      </WorkCard>
    </div>
  );
}

function Verdict({ answer, relation }: { readonly answer: VerdictAnswer; readonly relation: Relation }): JSX.Element {
  const { verdict, solutions, reason, counterexample } = answer;
  const { colour, meaning } = headlineOf(answer);
  const sides = relation === "check" ? undefined : (["the left program", "the right program"] as const);
  return (
    <>
      <p class={`verdict ${colour}`}>
        <b>{verdict}</b> {sentence(meaning)}
      </p>
      {solutions && <Solutions solutions={solutions} />}
      {counterexample && <CounterexampleSides counterexample={counterexample} sides={sides} />}
      <ul class="remarks">
        {[...(reason === undefined ? [] : [reason]), ...remarksOn(answer)].map((remark) => (
          <li>
            <Prose text={sentence(remark)} />
          </li>
        ))}
      </ul>
    </>
  );
}
