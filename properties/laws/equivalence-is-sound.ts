import { type ChainResult, stateKey } from "../../oracles/index.js";
import { showState } from "../cases/probes.js";
import { mutatedPairs } from "../generators/families/mutated-pairs.js";
import { defineLaw } from "./judging/define.js";
import { chainsFrom, differenceOf } from "./judging/difference.js";
import { fail, skip } from "./judging/outcome.js";
import { type Pair, pairOf } from "./judging/pair.js";
import { expectRightVerdict } from "./judging/verdict.js";

/** The chain from an even mixture of two starts. */
function mixed(a: ChainResult, b: ChainResult): ChainResult {
  const finals = new Map<string, ChainResult["finals"][number]>();
  for (const { state, mass } of [...a.finals, ...b.finals]) {
    finals.set(stateKey(state), { state, mass: mass.div(2).add(finals.get(stateKey(state))?.mass ?? 0) });
  }
  const mean = (part: "violation" | "divergence" | "unexplored") => a[part].add(b[part]).div(2);
  return {
    variables: a.variables,
    finals: [...finals.values()],
    violation: mean("violation"),
    divergence: mean("divergence"),
    unexplored: mean("unexplored"),
    exact: a.exact && b.exact,
  };
}

function expectEqualFromMixtures(pair: Pair): void {
  const probes = pair.probes();
  const chains = probes.map((state) => chainsFrom(pair.sides, state));
  const base = Math.max(
    0,
    chains.findIndex(([left]) => left.finals.length > 0),
  );
  for (const [index, [left, right]] of chains.entries()) {
    const difference = differenceOf([mixed(chains[base][0], left), mixed(chains[base][1], right)], pair.sides);
    if (!difference) continue;
    const starts = [base, index].map((at) => showState(pair.asker.variables, probes[at])).join(" and ");
    fail("scope", `the scope \`states\`: from an even mixture of ${starts}, ${difference}`, "the scope `priors`");
  }
}

export const equivalenceIsSound = defineLaw({
  name: "equivalence-is-sound",
  theorem: "eSOP Characterization",
  statement:
    "After `equivalent`, the oracles agree on small states, around every constant and, for the scope `priors`, on " +
    "mixtures. After `different`, they confirm a difference.",
  families: [mutatedPairs],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (pair.hasParameters) skip("parameters");
    const { verdict, scope } = await pair.decided();
    evidence.add(await expectRightVerdict(pair));
    if (verdict !== "equivalent") return [verdict];
    if (pair.sides.normalized && scope === "priors") expectEqualFromMixtures(pair);
    return [scope ? `equivalent for ${scope}` : verdict];
  },
});
