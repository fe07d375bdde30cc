/** V8's optimizing compiler starts so early that, in a run of less than a second, it takes longer than the engine does. */

/** By the version of V8, which complains of a setting that it lacks. Later ones have a cheaper compiler before that one. */
const SETTINGS: Readonly<Record<string, string>> = { "11.3": "--interrupt-budget=1000000" };

let isDelayed = false;

/** Has only the hottest functions optimized. It takes some milliseconds, so a very short run does without. */
export function delayOptimizing(): void {
  if (isDelayed) return;
  isDelayed = true;
  const setting = SETTINGS[process.versions.v8.split(".", 2).join(".")];
  // An import would load the module in every run. Node has this function from 20.16 on.
  if (setting) process.getBuiltinModule?.("node:v8")?.setFlagsFromString(setting);
}
