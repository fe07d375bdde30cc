/** What a default campaign alone reaches: `npm run reach -- --seed 1 --runs 2000 --files`. */
import { describeBranches, describeMissedBranches, describePairs, describeSizes } from "./text.js";
import { inThreads, readFlags } from "./threads.js";

const { seed, runs, files } = readFlags("reach");
const { counter, parts } = await inThreads("scripts/reach/campaign.js", seed, runs);
const total = (countOf) => parts.reduce((sum, part) => sum + countOf(part), 0);
const branches = counter.branches(parts.map(({ counts }) => counts));
const pairs = parts[0].pairs.map((pair, index) => ({ ...pair, cases: total(({ pairs }) => pairs[index].cases) }));
const failures = parts.flatMap((part) => part.failures);

const sections = [
  ...(files ? [describeMissedBranches(branches)] : []),
  describeBranches(branches),
  describePairs(pairs),
  describeSizes(parts.flatMap(({ sizes }) => sizes)),
  `Seed ${seed}, ${total(({ cases }) => cases)} cases, of which ${failures.length} failed a law.`,
  ...failures.map((failure) => JSON.stringify(failure)),
];
console.log(sections.join("\n\n"));
