/** A campaign on the cases of files that are at hand, for `verify` and `replay`. */

import { textOf } from "../../properties/campaign/checking/planned-cases.js";
import { initialState } from "../../properties/campaign/records/state.js";
import type { Engines, GivenCase } from "../../properties/campaign/records/tasks.js";
import type { GivenFile } from "../../properties/campaign/reports/files.js";
import type { CaseUnderLaw } from "../../properties/laws/given.js";
import { isUsersLaw } from "../../properties/laws/index.js";
import { isJudgedByOracle } from "../../properties/laws/strength.js";
import type { Conduct, Work } from "./conduct.js";
import { conduct } from "./conduct.js";
import type { CampaignFlags } from "./flags.js";
import { chosenLaws, engineWords, GIVEN_DEFAULTS } from "./flags.js";
import { openPool } from "./process.js";

export interface FileOfCases extends Omit<GivenFile, "decisive"> {
  readonly cases: readonly GivenCase[];
  /** Why the engine cannot be asked about the file at all. */
  readonly leftOut?: string;
}

interface GivenConduct extends Pick<Conduct, "command" | "operands" | "damaged"> {
  readonly filesFor: (engines: Engines) => readonly FileOfCases[];
  /** No more workers are started than this. */
  readonly mostCases: number;
}

export function conductGiven(
  flags: CampaignFlags,
  { filesFor, mostCases, ...circumstances }: GivenConduct,
): Promise<void> {
  const { seed = 0, shard, time, runs = Number.POSITIVE_INFINITY } = flags;
  const laws = chosenLaws(flags);
  const workFor = (engines: Engines): Work => {
    let left = runs;
    const files = filesFor(engines).map((file) => {
      const cases = file.cases
        .map((given) => ({ ...given, laws: laws.filter((law) => given.laws.includes(law)) }))
        .filter((given) => given.laws.length > 0);
      const taken = cases.slice(0, left);
      left -= taken.length;
      return { ...file, cases: taken, decisive: decisiveAmong(cases.flatMap((given) => given.laws)) };
    });
    // A file stays in one shard, so that its shard can tell whether it was checked.
    const own = files.filter((_, index) => !shard || index % shard.of === shard.number - 1);
    const goal = {
      plan: { seed, laws, ...(shard && { shard }) },
      runs: files.flatMap(({ cases }) => cases).length,
      time,
    };
    return {
      state: initialState(goal, engines),
      given: own.flatMap(({ cases }) => cases),
      files: own.filter(({ leftOut }) => leftOut === undefined),
      leftOut: own.flatMap(({ file, leftOut }) => (leftOut === undefined ? [] : [{ file, reason: leftOut }])),
    };
  };
  const engineFlags = () => engineWords(flags, GIVEN_DEFAULTS);
  return conduct(flags, { ...circumstances, workFor, engineFlags, executor: openPool(flags, mostCases) });
}

/** That an engine agrees with itself checks no file, unless the user has chosen only such laws. */
function decisiveAmong(laws: readonly string[]): readonly string[] {
  const decisive = laws.filter((law) => isJudgedByOracle(law) && !isUsersLaw(law));
  return decisive.length > 0 ? decisive : laws;
}

/** Laws that check the same case get it together, so that they share its chain. */
export function grouped(underLaws: readonly CaseUnderLaw[], origin: string): GivenCase[] {
  const cases = new Map<string, GivenCase>();
  for (const { law, case: testCase } of underLaws) {
    const key = JSON.stringify(testCase);
    const given = cases.get(key) ?? { ...textOf(testCase), laws: [], origin };
    given.laws.push(law.name);
    cases.set(key, given);
  }
  return [...cases.values()];
}
