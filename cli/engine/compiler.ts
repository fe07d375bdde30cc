/** V8's optimizing compiler starts so early that, in a run of less than a second, it takes longer than the engine does. */

/** How much a function runs between two looks of the compiler. The parser has few functions, and all are hot. */
const BUDGETS = { parser: 250_000, engine: 1_000_000 } as const;

/** V8 complains of a setting that it lacks. This is the V8 of Node 20; later ones have a cheaper compiler before that one. */
const HAS_BUDGET = process.versions.v8.startsWith("11.3.");

let budget = 0;

/** Has only the hottest functions optimized. The first call takes some milliseconds, so a very short run does without. */
export function delayOptimizing(work: keyof typeof BUDGETS): void {
  if (!HAS_BUDGET || budget >= BUDGETS[work]) return;
  budget = BUDGETS[work];
  // An import would load the module in every run. Node has this function from 20.16 on.
  process.getBuiltinModule?.("node:v8")?.setFlagsFromString(`--interrupt-budget=${budget}`);
}
