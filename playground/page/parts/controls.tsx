import type { ComponentChildren, JSX } from "preact";
import { approximate } from "../../../cli/render/values.js";
import { type Slider, valuesOf } from "../../contract/outline.js";
import type { Example } from "../state/examples.js";
import type { SceneProps } from "../state/use-scene.js";

export function ExampleMenu({ examples, scene, change }: SceneProps & { examples: readonly Example[] }): JSX.Element {
  const open = examples.find(({ scene: { program, left, right } }) =>
    program === undefined ? left === scene.left && right === scene.right : program === scene.program,
  );
  const choose = (wanted: string) => change(examples.find(({ name }) => name === wanted)?.scene ?? {});
  return (
    <label class="field">
      Example
      <select value={open?.name ?? ""} onChange={({ currentTarget }) => choose(currentTarget.value)}>
        {!open && <option value="">your own</option>}
        {examples.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Sliders({ sliders, scene, change }: SceneProps & { sliders: readonly Slider[] }): JSX.Element {
  const values = valuesOf(sliders, scene.values);
  return (
    <>
      {sliders.map(({ name, most, step }) => {
        const position = approximate({ lower: values[name], upper: values[name] }) ?? 0;
        const onInput = ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
          change({ values: { ...values, [name]: currentTarget.value } });
        return (
          <div class="slider" key={name}>
            <code>{name}</code>
            <input
              type="range"
              aria-label={name}
              min={0}
              max={position > most ? 10 ** Math.ceil(Math.log10(position)) : most}
              step={step}
              value={position}
              onInput={onInput}
            />
            <input
              type="text"
              aria-label={`Value of ${name}`}
              spellcheck={false}
              value={values[name]}
              onInput={onInput}
            />
          </div>
        );
      })}
    </>
  );
}

interface DownloadProps {
  readonly name: string;
  readonly text: string;
  readonly children: ComponentChildren;
}

export function Download({ name, text, children }: DownloadProps): JSX.Element {
  const save = () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return (
    <button type="button" onClick={save}>
      {children}
    </button>
  );
}
