/** One line on a terminal while a reduced chain grows. The work is synchronous, so it drives the line itself. */
import { redraw } from "../terminal/output.js";

const QUIET_MS = 1000;
const REFRESH_MS = 200;

export function withStateCount<Answer>(compute: (onProgress: (states: number) => void) => Answer): Answer {
  let shownAt: number | undefined;
  try {
    return compute((states) => {
      const time = process.uptime() * 1000;
      if (shownAt === undefined ? time < QUIET_MS : time - shownAt < REFRESH_MS) return;
      shownAt = time;
      redraw(`Reduced chain: ${Math.floor(time / 1000)} s, ${states.toLocaleString("en-US")} states`);
    });
  } finally {
    if (shownAt !== undefined) redraw("");
  }
}
