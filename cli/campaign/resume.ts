/** Finds the campaign that `--resume` means, and refuses to mix it with another. */

import { isDeepStrictEqual } from "node:util";
import type { CampaignState } from "../../properties/campaign/records/state.js";
import type { Engines } from "../../properties/campaign/records/tasks.js";
import { checkpointsIn, readCheckpoint } from "../../properties/campaign/store/checkpoint.js";
import { messageOf } from "../../properties/engines/refusals.js";
import type { Law } from "../../properties/laws/judging/law.js";
import { VERSION } from "../../src/contract/version.js";
import { CallError } from "../call/failure.js";
import { type CampaignFlags, chosenLaws } from "./flags.js";
import { note } from "./process.js";

type ResumeFlags = CampaignFlags & { readonly exhaustive?: number; readonly from?: readonly string[] };

/** The campaign in `file`, or else the newest unfinished one that agrees with the flags that are given. */
export function stateToResume(file: string | true, flags: ResumeFlags): CampaignState | undefined {
  if (file !== true) {
    const state = readCheckpoint(file);
    const conflict = conflictWith(state, flags);
    if (conflict) throw new Error(`the campaign in ${file} has another ${conflict}`);
    return state;
  }
  for (const candidate of checkpointsIn(flags.reports)) {
    try {
      const state = readCheckpoint(candidate);
      if (!conflictWith(state, flags)) return state;
    } catch (error) {
      note(`warning: ${messageOf(error)}`);
    }
  }
  return undefined;
}

function conflictWith({ credip, plan, runs, time, known }: CampaignState, flags: ResumeFlags): string | undefined {
  const pairs = {
    "version of credip": [VERSION, credip],
    "--seed": [flags.seed, plan.seed],
    "--runs": [flags.runs, runs],
    "--time": [flags.time, time],
    "--law": [flags.law && chosenLaws(flags), plan.laws],
    "--shard": [flags.shard, plan.shard],
    "--exhaustive": [flags.exhaustive, plan.exhaustive],
    // Not their content: the campaign may itself have added entries there, and its checkpoint holds the seed cases.
    "--from": [flags.from, plan.from?.paths],
    "--known": [flags.known, known?.paths],
  };
  return Object.entries(pairs).find(([, [given, kept]]) => given !== undefined && !isDeepStrictEqual(given, kept))?.[0];
}

/** A checkpoint holds no command: one that came from a file would be run unseen. */
export function resumed(state: CampaignState, engines: Engines, laws: readonly Law[]): CampaignState {
  const missing = state.plan.laws.find((name) => !laws.some((law) => law.name === name));
  if (missing !== undefined)
    throw new CallError(`That campaign checked the law ${missing}. Give the same --law-file again.`);
  if (!isDeepStrictEqual(state.engines, engines)) {
    const names = ({ engine, baseline }: Engines) => engine.name + (baseline ? ` against ${baseline.name}` : "");
    throw new CallError(
      `That campaign tested ${names(state.engines)}, not ${names(engines)} as it is now. Give the same --engine and --baseline again.`,
    );
  }
  note(`Resuming seed ${state.plan.seed} after ${state.tally.cases} cases.`);
  return state;
}
