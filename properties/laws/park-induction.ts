import type Fraction from "fraction.js";
import type { ChainResult, State } from "../../oracles/index.js";
import { probesOf, showState } from "../cases/probes.js";
import { fixedPoints } from "../generators/families/invariant-pairs.js";
import { boundsOf } from "./judging/chain-bounds.js";
import { defineLaw } from "./judging/define.js";
import { chainsFrom, excess } from "./judging/difference.js";
import { singleton } from "./judging/events.js";
import { fail, skip } from "./judging/outcome.js";
import { type Pair, pairOf } from "./judging/pair.js";
import { atMost, expectOverlap, type Span } from "./judging/span.js";
import { expectRightVerdict } from "./judging/verdict.js";

const PROBES = 8;

const from = ({ asker }: Pair, state: State) => `from ${showState(asker.variables, state)}`;

/** Where the engine can infer the loop, its result must fit its own verdict. */
async function expectOwnLoopBelow(pair: Pair, verdict: string, state: State, ceiling: ChainResult): Promise<void> {
  const finals = ceiling.finals.slice(0, 3);
  const events = finals.map((final) => singleton(ceiling.variables, final.state).query);
  const loop = await pair.inferFrom(pair.programs[0], state, events);
  if (!loop) return;
  const source = `the invariant's chain ${from(pair, state)} and the verdict \`${verdict}\``;
  const expectAllowed = (label: string, mass: Fraction, actual: Span) => {
    const bounds = boundsOf(ceiling, mass);
    expectOverlap(
      "loop and invariant",
      `the loop's ${label}`,
      verdict === "equivalent" ? bounds : atMost(bounds),
      actual,
      source,
    );
  };
  expectAllowed("violation", ceiling.violation, loop.violation);
  for (const [index, { mass }] of finals.entries()) expectAllowed(events[index], mass, loop.valueOf(index));
}

export const parkInduction = defineLaw({
  name: "park-induction",
  theorem: "Park's lemma",
  statement:
    "A fixed point of the unfolding is at least the loop, by the chain and by the engine's own result for the loop.",
  families: [fixedPoints],
  async check(testCase, context, evidence) {
    const pair = pairOf(testCase, context);
    if (pair.hasParameters) skip("parameters");
    const { verdict } = await pair.decided();
    if (verdict === "different") {
      evidence.add(await expectRightVerdict(pair));
      return [verdict];
    }
    const runs = probesOf(pair.programs, PROBES).map((state) => ({ state, chains: chainsFrom(pair.sides, state) }));
    for (const { state, chains } of runs) {
      const [more, less] = excess(...chains, false) ?? [];
      const expected = `no fixed point: ${from(pair, state)}, the loop has ${more} and the invariant ${less}`;
      if (more) fail("below the loop", expected, `the verdict \`${verdict}\``);
    }
    evidence.add(await expectRightVerdict(pair));
    // Where the loop's chain sees least, the invariant is the only bound from above.
    const { state, chains } = runs.reduce((a, b) => (b.chains[0].unexplored.gt(a.chains[0].unexplored) ? b : a));
    await expectOwnLoopBelow(pair, verdict, state, chains[1]);
    return [verdict];
  },
});
