import { checkedLoops } from "../generators/families/checked-loops.js";
import { invariantPairs } from "../generators/families/invariant-pairs.js";
import { statementsOf } from "../generators/nodes.js";
import { chainFrom } from "./judging/difference.js";
import { defineLaw, fail, skip } from "./judging/outcome.js";
import { type Pair, pairOf } from "./judging/pair.js";
import { probesOf, showState } from "./judging/probes.js";
import { malformed } from "./judging/reader.js";
import { overlap, statement, ZERO } from "./judging/span.js";

const PROBES = 8;

/** A walk that escapes is no cycle, so the chain cannot show it. The engine's own divergence can. */
async function divergenceFound(pair: Pair): Promise<string | undefined> {
  const [loop] = pair.programs;
  const from = (index: number) => `from ${showState(pair.asker.variables, states[index])}`;
  const states = probesOf([loop], PROBES);
  const chains = states.map((state) => chainFrom(loop, state));
  const stuck = chains.findIndex(({ divergence }) => divergence.gt(0));
  if (stuck >= 0)
    return `${from(stuck)}, the chain diverges with probability at least ${chains[stuck].divergence.toFraction()}`;
  const open = chains.findIndex(({ unexplored }) => unexplored.mul(20).gt(1));
  if (open < 0) return undefined;
  const { divergence } = await pair.inferFrom(loop, states[open]);
  return overlap(divergence, ZERO)
    ? undefined
    : `${from(open)}, the engine itself gives ${statement("divergence", divergence)}`;
}

export const termination = defineLaw({
  name: "termination",
  theorem: "Lossless ePGF Transformers",
  statement:
    "A loop that is proved to terminate shows no divergence, and one that equals a program that ends is not refuted.",
  families: [checkedLoops, invariantPairs],
  async check(testCase, context) {
    const pair = pairOf(testCase, context);
    const { termination: claim = "unknown", verdict } = await pair.answer();
    if (!["proved", "refuted", "unknown"].includes(claim)) malformed("proved, refuted or unknown", claim);
    if (claim === "unknown") skip("termination unknown");
    const divergence = await divergenceFound(pair);
    if (claim === "proved" && divergence)
      fail("false proof", `no proof of termination: ${divergence}`, "termination `proved`");
    if (claim === "proved" || divergence) return [`termination ${claim}`];
    if (verdict === "equivalent" && !statementsOf(pair.programs[1]).some(({ kind }) => kind === "abort")) {
      fail(
        "false refutation",
        "no refutation, since the loop is equivalent to a program that ends",
        "termination `refuted`",
      );
    }
    return skip("divergence that the chain cannot see");
  },
});
