import { statementsOf, unranged } from "../cases/nodes.js";
import { probesOf, showState } from "../cases/probes.js";
import { spell } from "../cases/spellings.js";
import { checkedLoops, driftingLoops, tightLoops } from "../generators/families/checked-loops.js";
import { invariantPairs } from "../generators/families/invariant-pairs.js";
import { defineLaw } from "./judging/define.js";
import { chainFrom } from "./judging/difference.js";
import { escapeFrom } from "./judging/escape.js";
import type { Weight } from "./judging/evidence.js";
import { areNarrow, ORACLES_TOO_WIDE } from "./judging/evidence.js";
import { infer } from "./judging/inference.js";
import { fail, skip } from "./judging/outcome.js";
import { type Pair, pairOf } from "./judging/pair.js";
import { malformed } from "./judging/reader.js";
import { ANYTHING, isPoint, overlap, type Span, statement, ZERO } from "./judging/span.js";

const PROBES = 8;
const DEEP_BUDGET = 2500;

/** Where the loop is seen to diverge or, if nowhere, how well it was seen to end. */
interface Ends {
  readonly divergence?: string;
  readonly weight: Weight;
}

async function endsOf(pair: Pair): Promise<Ends> {
  const [loop] = pair.programs;
  const from = (index: number) => `from ${showState(pair.asker.variables, states[index])}`;
  const states = probesOf([loop], PROBES);
  const chains = states.map((state) => chainFrom(loop, state));
  const stuck = chains.findIndex(({ divergence }) => divergence.gt(0));
  if (stuck >= 0) {
    const least = chains[stuck].divergence.toFraction();
    return { divergence: `${from(stuck)}, the chain diverges with probability at least ${least}`, weight: "exact" };
  }
  const open = chains.findIndex(({ unexplored }) => unexplored.mul(20).gt(1));
  if (open < 0) return { weight: chains.every(({ exact }) => exact) ? "exact" : "interval" };
  // A walk that escapes is no cycle, so the chain cannot show it. Its drift can, or the engine's own divergence.
  const drift = escapeFrom(loop, states[open]);
  if (drift) return { divergence: drift, weight: "exact" };
  const own = (await pair.inferFrom(loop, states[open]))?.divergence;
  if (own && !overlap(own, ZERO)) {
    return { divergence: `${from(open)}, the engine itself gives ${statement("divergence", own)}`, weight: "interval" };
  }
  const isSeenToEnd = (own && areNarrow([own])) || chainFrom(loop, states[open], DEEP_BUDGET).unexplored.mul(20).lt(1);
  return { weight: isSeenToEnd ? "interval" : ORACLES_TOO_WIDE };
}

/** It is 0 just if the loop ends from every state. */
async function divergenceFromAllStates({ programs: [loop], asker }: Pair): Promise<Span> {
  if (unranged(loop).length < loop.variables.length) return ANYTHING;
  const prior = asker.variables.reduce((product, name) => `${product}/(2 - ${name})`, "1");
  return (
    await infer(asker, {
      program: spell({ ...loop, queries: [] }),
      prior,
      queries: [],
      normalize: false,
      posterior: false,
    })
  ).divergence;
}

export const termination = defineLaw({
  name: "termination",
  theorem: "Lossless ePGF Transformers",
  statement: "A loop that is proved to terminate shows no divergence, and one whose termination is refuted shows some.",
  families: [checkedLoops, driftingLoops, tightLoops, invariantPairs],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (pair.hasParameters) skip("parameters");
    const { termination: claim = "unknown", verdict } = await pair.answer();
    if (!["proved", "refuted", "unknown"].includes(claim)) malformed("proved, refuted or unknown", claim);
    if (claim === "unknown") skip("termination unknown");
    const { divergence, weight } = await endsOf(pair);
    if (claim === "proved" && divergence)
      fail("false proof", `no proof of termination: ${divergence}`, "termination `proved`");
    if (claim === "proved" || divergence) {
      evidence.add(weight);
      return [`termination ${claim}`];
    }
    if (verdict === "equivalent" && !statementsOf(pair.programs[1]).some(({ kind }) => kind === "abort")) {
      fail(
        "false refutation",
        "no refutation, since the loop is equivalent to a program that ends",
        "termination `refuted`",
      );
    }
    const everywhere = await divergenceFromAllStates(pair);
    if (isPoint(everywhere) && overlap(everywhere, ZERO)) {
      fail(
        "false refutation",
        "no refutation, since the engine itself finds no divergence from a prior on all states",
        "termination `refuted`",
      );
    }
    evidence.add(overlap(everywhere, ZERO) ? ORACLES_TOO_WIDE : "interval");
    return ["termination refuted"];
  },
});
