/** The cases of `credip fuzz` with this seed, each looked at on its way to the laws. Failures are not shrunk. */
import { Checker } from "../../properties/campaign/checking/checker.js";
import { statementsOf } from "../../properties/cases/nodes.js";
import { tryReadCase } from "../../properties/cases/subject.js";
import { LAWS } from "../../properties/laws/index.js";
import { PairCounter } from "./pairs.js";

export async function survey(engine, seed, first, to) {
  const pairs = new PairCounter();
  const sizes = [];
  let latest;
  const watched = LAWS.map((law) => ({
    ...law,
    check(testCase, context) {
      if (testCase !== latest) {
        latest = testCase;
        const programs = tryReadCase(testCase)?.programs ?? [];
        pairs.add(programs);
        sizes.push(...programs.map((program) => statementsOf(program).filter(({ kind }) => kind !== "skip").length));
      }
      return law.check(testCase, context);
    },
  }));
  const checker = await Checker.open(watched, engine);
  const plan = { seed, laws: LAWS.map(({ name }) => name) };
  let cases = 0;
  const failures = [];
  // A batch ends at its first failure.
  for (let from = first; from < to; ) {
    const batch = await checker.run({ kind: "batch", plan, from, to, milliseconds: Number.MAX_SAFE_INTEGER });
    cases += batch.tally.cases;
    if (batch.failure) failures.push(batch.failure);
    from = batch.to;
  }
  return { cases, failures, pairs: pairs.table(), sizes };
}
