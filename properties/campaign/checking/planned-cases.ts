/** The case at each position of a campaign. It depends on nothing that ran before it. */

import { createHash } from "node:crypto";
import fc from "fast-check";
import type { Case, Family } from "../../cases/case.js";
import { ORIGINAL } from "../../cases/features.js";
import { exhaustiveSpace } from "../../generators/exhaustive.js";
import type { Law } from "../../laws/judging/law.js";
import type { CampaignPlan, Shard } from "../records/tasks.js";
import { neighbourSource, ofFrontier, ofUsersFiles } from "./neighbour-cases.js";

export interface PlannedCase {
  readonly testCase: Case;
  readonly laws: readonly Law[];
  readonly origin?: string;
}

export type CaseSource = (index: number) => PlannedCase;

/** Shards take turns, so that each gets the same mix, also when they stop by time. */
export function indexAt(position: number, shard?: Shard): number {
  return shard ? position * shard.of + shard.number - 1 : position;
}

/** How many of the first `total` cases belong to the shard. */
export function shareOf(total: number, shard?: Shard): number {
  return shard ? Math.max(0, Math.ceil((total - shard.number + 1) / shard.of)) : total;
}

/** Nothing if the engine's features allow no case for these laws. */
export function caseSource(
  plan: CampaignPlan,
  laws: readonly Law[],
  features?: ReadonlySet<string>,
): CaseSource | undefined {
  if (plan.exhaustive !== undefined) {
    const space = exhaustiveSpace(plan.exhaustive);
    return (index) => ({ testCase: space.caseAt(index), laws });
  }
  const usual = generated(plan.seed, laws, features);
  if (!usual) return undefined;
  const [nearUsers, nearFrontier] = [ofUsersFiles(plan.from?.files ?? []), ofFrontier(laws, features)].map(
    (neighbourhood) => neighbourSource(plan.seed, neighbourhood, laws, features),
  );
  return (index) => nearUsers(index) ?? nearFrontier(index) ?? usual(index);
}

/** The laws that can check an enumerated program: adequacy, and then those that share a family with it. */
export function enumerableLaws(laws: readonly Law[]): string[] {
  const families = laws.find(({ name }) => name === "adequacy")?.families ?? [];
  const others = laws.filter(
    (law) => law.name !== "adequacy" && law.families.some((family) => families.includes(family)),
  );
  return ["adequacy", ...others.map(({ name }) => name)];
}

function generated(seed: number, laws: readonly Law[], features?: ReadonlySet<string>): CaseSource | undefined {
  const families = new Map<string, Family>(laws.flatMap((law) => law.families.map((family) => [family.name, family])));
  const choices = [...families.values()].flatMap((family) => {
    const arbitrary = family.arbitrary(features ?? ORIGINAL);
    const checking = laws.filter((law) => law.families.some(({ name }) => name === family.name));
    return arbitrary && family.weight > 0 ? [{ weight: family.weight, arbitrary, laws: checking }] : [];
  });
  if (choices.length === 0) return undefined;
  const totalWeight = choices.reduce((sum, { weight }) => sum + weight, 0);
  return (index) => {
    const random = createHash("sha256").update(`${seed}/${index}`).digest();
    let rest = (random.readUInt32LE(0) / 2 ** 32) * totalWeight;
    const choice =
      choices.find(({ weight }) => {
        rest -= weight;
        return rest < 0;
      }) ?? choices[0];
    // fast-check would bias the first value of a run towards extremes, and here every value is a first one.
    const [testCase] = fc.sample(choice.arbitrary, { seed: random.readInt32LE(4), numRuns: 1, unbiased: true });
    return { testCase, laws: choice.laws };
  };
}

/** Only the case, of anything that holds one. */
export function textOf({ programs, prior, inputs }: Case) {
  return { programs: [...programs], prior, inputs: { ...inputs } };
}
