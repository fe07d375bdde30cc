/** The neighbours of a campaign's seed cases. Like any case, each depends on its index and on nothing that ran before. */

import { createHash } from "node:crypto";
import fc from "fast-check";
import type { Case } from "../../cases/case.js";
import { isWithin } from "../../cases/features.js";
import { Neighbours } from "../../generators/neighbours/neighbours.js";
import type { Law } from "../../laws/judging/law.js";
import type { SeedCase } from "../records/tasks.js";
import FRONTIER from "./frontier.json" with { type: "json" };

/** The share of the cases that are neighbours, and the word that keeps their draws apart from others. */
export interface Neighbourhood {
  readonly name: string;
  readonly share: number;
  readonly files: readonly (readonly SeedCase[])[];
}

export const ofUsersFiles = (files: Neighbourhood["files"]): Neighbourhood => ({
  name: "neighbour",
  share: 0.5,
  files,
});

/**
 * The cases that `npm run frontier` has found to take rare branches of credip's engine. An edit can make one invalid
 * where no short chain sees it, so only an engine that takes invalid programs gets them.
 */
export function ofFrontier(laws: readonly Law[], features?: ReadonlySet<string>): Neighbourhood {
  const byFamily: Readonly<Record<string, readonly object[]>> = features?.has("invalid") ? FRONTIER : {};
  const files = Object.entries(byFamily).flatMap(([family, cases]) => {
    const names = laws.filter((law) => law.families.some(({ name }) => name === family)).map(({ name }) => name);
    const taken = names.length > 0 ? (cases as Case[]).filter((testCase) => isWithin(testCase, features)) : [];
    return taken.map((testCase) => [{ ...testCase, programs: [...testCase.programs], laws: names }]);
  });
  return { name: "frontier", share: Math.min(0.1, files.length / 1000), files };
}

/** Nothing at the indices that are left to the families. */
export function neighbourSource(
  seed: number,
  { name: word, share, files }: Neighbourhood,
  laws: readonly Law[],
  features?: ReadonlySet<string>,
): (index: number) => { readonly testCase: Case; readonly laws: readonly Law[] } | undefined {
  const donors = files.flatMap((cases) => cases.slice(0, 1));
  // Each file is as likely as any other, and within it each law.
  const choices = files.map((cases) =>
    cases.flatMap((seedCase) => {
      const arbitrary = new Neighbours(seedCase, donors, features);
      const checking = laws.filter(({ name }) => seedCase.laws.includes(name));
      return checking.map(() => ({ arbitrary, checking }));
    }),
  );
  return (index) => {
    const random = createHash("sha256").update(`${seed}/${index}/${word}`).digest();
    const fraction = (word: number) => random.readUInt32LE(4 * word) / 2 ** 32;
    if (fraction(0) >= share) return undefined;
    const ofFile = choices.at(Math.floor(fraction(1) * choices.length));
    const choice = ofFile?.at(Math.floor(fraction(2) * ofFile.length));
    if (!choice) return undefined;
    const [testCase] = fc.sample(choice.arbitrary, { seed: random.readInt32LE(12), numRuns: 1, unbiased: true });
    return testCase && { testCase, laws: choice.checking };
  };
}

/** For an entry of this law: itself, and the laws that check its main family. */
export function lawsSuiting(name: string, laws: readonly Law[]): string[] {
  const main = laws.find((law) => law.name === name)?.families[0];
  return laws
    .filter((law) => law.name === name || law.families.some((family) => family.name === main?.name))
    .map((law) => law.name);
}
