/** One line on a terminal while the engine works. The engine is synchronous, so its meter drives the line, and no timer. */
import { watchWork } from "../../src/algebra/control/meter.js";
import { redraw } from "../terminal/output.js";
import { delayOptimizing } from "./compiler.js";

const QUIET_MS = 1000;
const REFRESH_MS = 200;

export function withProgress<Answer>(compute: () => Answer, now = () => process.uptime() * 1000): Answer {
  const start = now();
  let shownAt: number | undefined;
  watchWork((work) => {
    delayOptimizing();
    const time = now();
    if (shownAt === undefined ? time - start < QUIET_MS : time - shownAt < REFRESH_MS) return;
    shownAt = time;
    redraw(`Working: ${Math.floor((time - start) / 1000)} s, ${(work / 1e6).toFixed(1)} million steps`);
  });
  try {
    return compute();
  } finally {
    watchWork();
    if (shownAt !== undefined) redraw("");
  }
}
