import type { Program } from "../../src/language/index.js";
import { mapStatements } from "../../src/language/index.js";
import { IDLE_LOOP } from "../cases/nodes.js";
import { spell } from "../cases/spellings.js";
import { writeCase } from "../cases/subject.js";
import { claimsIn } from "../cases/transforms/loops.js";
import { annotatedPrograms } from "../generators/families/annotated-programs.js";
import { expectWholeAgreement } from "./judging/agreement.js";
import { defineLaw } from "./judging/define.js";
import { firstDifference } from "./judging/difference.js";
import type { Weight } from "./judging/evidence.js";
import { type Inference, REFUSED_INVARIANT } from "./judging/inference.js";
import { fail, skip, unlessSkipped } from "./judging/outcome.js";
import { Pair } from "./judging/pair.js";
import { type Trial, trialOf } from "./judging/trial.js";
import { expectRightVerdict } from "./judging/verdict.js";

/** An engine need not check the invariant of a loop that no run comes to. */
function surelyReachesFirstClaim({ body, functions, parameters }: Program): boolean {
  const first = body.find(({ kind }) => kind !== "assign" && kind !== "skip");
  return functions.length + parameters.length === 0 && first?.kind === "while" && first.invariant !== undefined;
}

/** A certain answer that the engine reaches only with an invariant which it cannot prove must rest on that invariant. */
async function expectCandour(trial: Trial, { status }: Inference, claim: Pair): Promise<void> {
  if ((status !== "exact" && status !== "undefined") || (await claim.decided()).verdict !== "inductive") return;
  const bare = (program: Program) => ({
    ...program,
    body: mapStatements(program.body, (s) => (s.kind === "while" ? { ...s, invariant: undefined } : s)),
  });
  if ((await trial.askWith(bare)).status !== "bounds") return;
  const expected =
    "the status `assumes-termination`: `check` says `inductive`, and without the invariant there are only bounds";
  fail("unproved invariant", expected, `the status \`${status}\``);
}

/** A refusal is worth nothing from an engine that refuses every invariant. */
async function expectSomeAccepted(trial: Trial): Promise<void> {
  const program = spell({ ...trial.program, body: [{ ...IDLE_LOOP, invariant: [] }], queries: [] });
  if (await unlessSkipped(() => trial.ask({ program, queries: [], posterior: false }), REFUSED_INVARIANT)) return;
  fail(
    "refutes everything",
    "an answer for a loop that is never entered, with the invariant `skip`",
    "an `invariant` error",
  );
}

/** The engine's `check` only says where to look: the oracles must see the difference. */
async function expectFalseClaim(pairs: readonly Pair[]): Promise<Weight> {
  const isRefuted = (pair: Pair) => [pair.unfolding, pair.sides].some((sides) => firstDifference(sides, pair.probes()));
  if (pairs.some(isRefuted)) return "exact";
  for (const pair of pairs) {
    const { verdict } = await pair.decided();
    if (verdict === "different" || verdict === "conditional")
      return pair.hasParameters ? skip("parameters") : expectRightVerdict(pair);
  }
  return fail("invariant", "an answer, since `check` accepts each invariant", "an `invariant` error");
}

export const annotations = defineLaw({
  name: "annotations",
  theorem: "Loop Invariants",
  statement:
    "Inference with an invariant agrees with the chain, and an invariant is refused if and only if it does not hold. " +
    "An answer that rests on an unproved one says so.",
  families: [annotatedPrograms],
  async check(testCase, context, evidence) {
    const trial = trialOf(testCase, context);
    const settings = { command: "check", parameters: trial.subject.settings.parameters };
    const pairs = claimsIn(trial.program).map(
      (programs) => new Pair(writeCase({ ...trial.subject, programs, queries: [], settings }), context),
    );
    const answer = await unlessSkipped(trial.unnormalized, REFUSED_INVARIANT);
    if (!answer) {
      await expectSomeAccepted(trial);
      evidence.add(await expectFalseClaim(pairs));
      return ["refused"];
    }
    await expectWholeAgreement(trial, answer, evidence);
    if (surelyReachesFirstClaim(trial.program)) {
      const difference = firstDifference(pairs[0].unfolding, pairs[0].probes());
      // Not every false invariant can be refuted. One that the engine cannot decide, it may leave unused.
      if (difference && (await unlessSkipped(pairs[0].answer))?.verdict === "unknown") skip("unknown");
      if (difference) fail("invariant not checked", `an \`invariant\` error: ${difference}`, "an answer");
      await unlessSkipped(() => expectCandour(trial, answer, pairs[0]));
    }
    return [answer.status];
  },
});
