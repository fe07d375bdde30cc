/** The files of `examples/`. `NAME.X.pgcl` is checked against the loop in `NAME.pgcl`. */
import type { Scene } from "../../contract/scene.js";

/** From a file's name, without its ending, to its text. The build fills it in. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

export interface Example {
  readonly name: string;
  readonly scene: Partial<Scene>;
}

const files = Object.entries(EXAMPLE_FILES);
const loopOf = (name: string): string | undefined =>
  name.includes(".") ? EXAMPLE_FILES[name.slice(0, name.indexOf("."))] : undefined;

export const PAIRS: readonly Example[] = files.flatMap(([name, right]) => {
  const left = loopOf(name);
  return left === undefined ? [] : [{ name, scene: { left, right, relation: "check" } }];
});

export const PROGRAMS: readonly Example[] = files
  .filter(([name, text]) => loopOf(name) === undefined && (/^[?!]/m.test(text) || !isLoopOfPair(text)))
  .map(([name, program]) => ({ name, scene: { program, prior: "", normalize: true, values: {}, plot: "" } }));

function isLoopOfPair(text: string): boolean {
  return PAIRS.some(({ scene }) => scene.left === text);
}

export const OPENING: Scene = {
  view: "infer",
  program: EXAMPLE_FILES["odd-heads"],
  prior: "",
  normalize: true,
  values: {},
  plot: "",
  left: EXAMPLE_FILES.retries,
  right: EXAMPLE_FILES["retries.invariant"],
  relation: "check",
  drawn: 16,
  fault: "function-ignores-observe",
  seed: 1,
};
