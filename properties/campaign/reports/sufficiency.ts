/** Whether a campaign without a finding has checked enough to say so. */

import type { CommandName } from "../../engines/engine.js";
import { COMMAND_NAMES } from "../../engines/engine.js";
import { addCounts } from "../records/tally.js";
import type { Counts, LawCounts, Tally } from "../records/tasks.js";
import { percent } from "./numbers.js";

export const DEFAULT_MAX_SKIPPED = 0.9;

export interface Checks {
  readonly command?: string;
  readonly laws: readonly LawCounts[];
  /** Absent in a report that did not count by command. */
  readonly commands?: Tally["commands"];
  readonly features?: readonly string[];
  readonly maxSkipped?: number;
  readonly baseline?: { readonly compared: number };
}

/** Those that the engine's features leave out, or whose every request it called `unsupported`. */
export function lackingCommands({ commands = {}, features }: Checks): CommandName[] {
  return COMMAND_NAMES.filter((name) => {
    const { requests = 0, unsupported } = commands[name] ?? {};
    return (name !== "infer" && features?.includes(name) === false) || (requests > 0 && unsupported === requests);
  });
}

export interface SkippedShare {
  readonly checks: number;
  readonly skips: Counts;
  readonly skipped: number;
}

/** Of the checks of these commands, without those that the engine lacks. */
export function skippedShare(counted: Checks, names: readonly CommandName[] = COMMAND_NAMES): SkippedShare {
  const { laws, commands } = counted;
  const lacking = lackingCommands(counted);
  const parts = commands
    ? names.flatMap((name) => (lacking.includes(name) ? [] : (commands[name] ?? [])))
    : laws.map(({ passed, failed, known = 0, skipped, skips }) => ({
        checks: passed + failed + known + skipped,
        skips,
      }));
  const skips: Counts = {};
  for (const part of parts) addCounts(skips, part.skips);
  const sum = (counts: readonly number[]) => counts.reduce((a, b) => a + b, 0);
  return { checks: sum(parts.map(({ checks }) => checks)), skips, skipped: sum(Object.values(skips)) };
}

/** Why the checks are too few, if they are. */
export function shortfallOf(counted: Checks): string | undefined {
  const { laws, maxSkipped = DEFAULT_MAX_SKIPPED } = counted;
  const known = laws.reduce((sum, law) => sum + (law.known ?? 0), 0);
  // That an open fault still fails is what a replay is asked. Elsewhere, it hides whatever else is wrong with the case.
  const isReplay = counted.command === "replay";
  if (laws.every(({ passed }) => passed === 0) && !(isReplay && known > 0)) return "nothing could be checked";
  const all = skippedShare(counted);
  if (!isReplay && known > 0 && all.skipped + known > maxSkipped * all.checks) {
    return `${percent(all.skipped + known, all.checks)} of the checks were skipped or met a known fault, more than ${percent(maxSkipped, 1)}`;
  }
  if (counted.baseline?.compared === 0) return "no request could be put to the baseline";
  const beyond = ({ skipped, checks }: SkippedShare, limit: number, what: string) =>
    skipped > limit * checks
      ? `${percent(skipped, checks)} of ${what} were skipped, more than ${percent(limit, 1)}`
      : undefined;
  return (
    beyond(all, maxSkipped, "the checks") ??
    // Verdicts are a sixth of a campaign: enough to cover for inferences of which none says anything.
    beyond(skippedShare(counted, ["infer"]), Math.max(maxSkipped, DEFAULT_MAX_SKIPPED), "the checks of `infer`")
  );
}
