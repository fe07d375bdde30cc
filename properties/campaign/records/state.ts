/** All that a campaign has done so far: enough to report on it, and to go on from it. */
import { randomBytes } from "node:crypto";
import { type } from "arktype";
import { VERSION } from "../../../src/contract/version.js";
import { Known, Triage } from "./findings.js";
import { emptyTally } from "./tally.js";
import { CampaignPlan, Count, Engines, Tally } from "./tasks.js";

export const CampaignState = type({
  format: "1",
  credip: "string",
  id: /^[0-9a-f]{6}$/,
  started: "string.date.iso",
  plan: CampaignPlan,
  /** Cases over all shards, and seconds. The campaign ends at whichever comes first. */
  "runs?": Count,
  "time?": "number >= 0",
  engines: Engines,
  seconds: "number >= 0",
  /** Every case before this position is counted, and none after it. */
  position: Count,
  tally: Tally,
  triage: Triage,
  "known?": Known,
  created: "string[]",
});
export type CampaignState = typeof CampaignState.infer;

export type Goal = Pick<CampaignState, "plan" | "runs" | "time">;

export function initialState({ plan, runs, time }: Goal, engines: Engines): CampaignState {
  return {
    format: 1,
    credip: VERSION,
    id: randomBytes(3).toString("hex"),
    started: new Date().toISOString(),
    plan,
    ...(runs !== undefined && { runs }),
    ...(time !== undefined && { time }),
    engines,
    seconds: 0,
    position: 0,
    tally: emptyTally(),
    triage: { findings: [], unexplained: {}, fruitless: {} },
    created: [],
  };
}

/** The name of the campaign's files in the reports folder, without their extensions. It sorts by time. */
export function fileStem({ started, id }: Pick<CampaignState, "started" | "id">): string {
  return `campaign-${started.slice(0, 19).replace(/[-:]/g, "").replace("T", "-")}-${id}`;
}
