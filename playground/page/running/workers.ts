/** Starts workers, and hands one over from the script that runs before the page's. */

export type Script = "engine.js" | "harness.js";

const shared: typeof globalThis & { earlyWorkers?: Partial<Record<Script, Worker>> } = globalThis;

/** If it fails, it is forgotten: the page then tries again, and can say what went wrong. */
export function startEarly(script: Script): void {
  if (location.protocol === "file:") return;
  const worker = new Worker(script);
  worker.onerror = () => takeEarly(script);
  shared.earlyWorkers = { [script]: worker };
}

export function startWorker(script: Script): Worker {
  return takeEarly(script) ?? new Worker(script);
}

function takeEarly(script: Script): Worker | undefined {
  const worker = shared.earlyWorkers?.[script];
  delete shared.earlyWorkers?.[script];
  return worker;
}
