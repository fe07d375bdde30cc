/**
 * One thread's search for the frontier: generated cases first, and then neighbours of those that take the rarest
 * branches of the engine.
 */
import fc from "fast-check";
import seedrandom from "seedrandom";
import { Checker } from "../../properties/campaign/checking/checker.js";
import { FEATURES } from "../../properties/cases/features.js";
import { Neighbours } from "../../properties/generators/neighbours/neighbours.js";
import { FAMILIES, LAWS } from "../../properties/laws/index.js";

const ALL = new Set(FEATURES);
/** A neighbour is printed from its tree, so it reaches nothing new in the parser. */
const STEERING = /^src\/(?!language)/;
/** In branches taken: a case beyond this would slow a campaign down. */
const MOST_EFFORT = 1_500_000;
const LONGEST_TEXT = 700;

function weighted(random, items, weightOf) {
  let rest = random() * items.reduce((sum, item) => sum + weightOf(item), 0);
  for (const item of items) {
    rest -= weightOf(item);
    if (rest < 0) return item;
  }
  return items[0];
}

/** The branches that were taken since the last call, and how often in all. */
function takeBranches(counts) {
  const taken = { branches: [], effort: 0 };
  for (const [file, { b }] of Object.entries(counts)) {
    if (!STEERING.test(file)) continue;
    for (const [id, arms] of Object.entries(b)) {
      for (const [arm, count] of arms.entries()) if (count > 0) taken.branches.push(`${file} ${id} ${arm}`);
      taken.effort += arms.reduce((sum, count) => sum + count, 0);
      arms.fill(0);
    }
  }
  return taken;
}

/** `hits` counts the generated cases that take each branch, and `holders` has the shortest case for each. */
export async function survey(engine, seed, from, to, counts) {
  const runs = to - from;
  const [checker, random] = [await Checker.open(LAWS, engine), seedrandom(`${seed}/${from}`)];
  const sampled = (arbitrary) => fc.sample(arbitrary, { seed: random.int32(), numRuns: 1, unbiased: true })[0];
  const [tried, holders, failures] = [new Map(), new Map(), []];

  const check = async (family, testCase) => {
    const laws = LAWS.filter(({ families }) => families.includes(FAMILIES[family])).map(({ name }) => name);
    const given = [{ ...testCase, laws, origin: family }];
    const { tally, failure } = await checker.run({ kind: "batch", plan: { seed, laws }, from: 0, to: 1, given });
    const { branches, effort } = takeBranches(counts);
    if (failure) failures.push(failure);
    const length = JSON.stringify(testCase).length;
    const isWorthKeeping = !failure && tally.unjudged === 0 && effort <= MOST_EFFORT && length <= LONGEST_TEXT;
    const holder = { family, testCase, length, branches };
    for (const branch of branches) {
      tried.set(branch, (tried.get(branch) ?? 0) + 1);
      if (isWorthKeeping && length < (holders.get(branch)?.length ?? Infinity)) holders.set(branch, holder);
    }
  };

  const families = Object.values(FAMILIES).map((family) => ({ ...family, cases: family.arbitrary(ALL) }));
  for (let run = 0; run < runs; run++) {
    const { name, cases } = weighted(random, families, ({ weight }) => weight);
    await check(name, sampled(cases));
  }
  const hits = new Map(tried);
  for (let run = 0; run < runs; run++) {
    const [branch, { family, testCase }] = weighted(random, [...holders], ([own]) => tried.get(own) ** -2);
    // A branch that no neighbour takes again must not hold the search for ever.
    tried.set(branch, tried.get(branch) + 0.1);
    const donor = weighted(random, [...holders.values()], () => 1).testCase;
    const neighbour = sampled(new Neighbours(testCase, [donor], ALL));
    if (neighbour) await check(family, neighbour);
  }
  return { hits, holders, failures };
}
