import { printExpression } from "../../src/language/index.js";
import { isInState } from "../cases/nodes.js";
import { fixedPoints } from "../generators/families/invariant-pairs.js";
import { boundsOf } from "./judging/agreement.js";
import { chainsFrom, excess } from "./judging/difference.js";
import { defineLaw, fail, skip } from "./judging/outcome.js";
import { pairOf } from "./judging/pair.js";
import { probesOf, showState } from "./judging/probes.js";
import { atMost, expectOverlap, type Span } from "./judging/span.js";

const PROBES = 8;

export const parkInduction = defineLaw({
  name: "park-induction",
  theorem: "Park's lemma",
  statement:
    "A fixed point of the unfolding is at least the loop, by the chain and by the engine's own result for the loop.",
  families: [fixedPoints],
  async check(testCase, context) {
    const pair = pairOf(testCase, context);
    const { verdict, counterexample } = await pair.decided();
    if (pair.hasParameters) skip("parameters");
    if (verdict === "different" && counterexample?.against !== "loop") skip("no fixed point");
    const runs = probesOf(pair.programs, PROBES).map((state) => ({ state, chains: chainsFrom(pair.sides, state) }));
    const from = (state: readonly bigint[]) => `from ${showState(pair.asker.variables, state)}`;
    for (const { state, chains } of verdict === "different" ? [] : runs) {
      const [more, less] = excess(...chains, false) ?? [];
      if (more)
        fail(
          "below the loop",
          `no fixed point: ${from(state)}, the loop has ${more} and the invariant ${less}`,
          `the verdict \`${verdict}\``,
        );
    }
    if (verdict === "different") return ["not the least"];

    // Where the loop's chain sees least, the invariant is the only bound from above.
    const {
      state,
      chains: [, ceiling],
    } = runs.reduce((a, b) => (b.chains[0].unexplored.gt(a.chains[0].unexplored) ? b : a));
    const finals = ceiling.finals.slice(0, 3);
    const events = finals.map((final) => `Pr[${printExpression(isInState(ceiling.variables, final.state))}]`);
    const loop = await pair.inferFrom(pair.programs[0], state, events);
    const allowed = (span: Span) => (verdict === "equivalent" ? span : atMost(span));
    const source = `the invariant's chain ${from(state)} and the verdict \`${verdict}\``;
    expectOverlap(
      "loop and invariant",
      "the loop's violation",
      allowed(boundsOf(ceiling, ceiling.violation)),
      loop.violation,
      source,
    );
    for (const [index, { mass }] of finals.entries()) {
      expectOverlap(
        "loop and invariant",
        `the loop's ${events[index]}`,
        allowed(boundsOf(ceiling, mass)),
        loop.valueOf(index),
        source,
      );
    }
    return [verdict];
  },
});
