/** What the page has to know of a program before its answer is there. */
import type { Values } from "./scene.js";

export interface Slider {
  readonly name: string;
  readonly initial: string;
  readonly most: number;
  readonly step: number;
}

export interface Outline {
  readonly sliders: readonly Slider[];
  /** The expressions that can be plotted, the most telling first. */
  readonly subjects: readonly string[];
  readonly warnings: readonly string[];
}

/** One value for each slider, and no other. */
export function valuesOf(sliders: readonly Slider[], chosen: Values): Values {
  return Object.fromEntries(
    sliders.map(({ name, initial }) => [name, Object.hasOwn(chosen, name) ? chosen[name] : initial]),
  );
}
