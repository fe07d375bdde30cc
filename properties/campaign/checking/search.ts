/** fast-check's search for a smaller counterexample, from any case: generated, enumerated or written by a user. */
import fc from "fast-check";
import type { Case } from "../../cases/case.js";
import { shrinkCase } from "../../shrinking/shrink.js";

/** Attempts, not seconds, so that a finding does not depend on the machine. */
export const SHRINK_ATTEMPTS = 2000;

/** Generates one given case, and offers each smaller case at most once. */
class Shrinking extends fc.Arbitrary<Case> {
  private readonly offered = new Set<string>();

  constructor(private readonly start: Case) {
    super();
  }

  generate(): fc.Value<Case> {
    return new fc.Value(this.start, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Case {
    return true;
  }

  shrink(testCase: Case): fc.Stream<fc.Value<Case>> {
    return fc.stream(this.smaller(testCase));
  }

  private *smaller(testCase: Case): Generator<fc.Value<Case>> {
    for (const candidate of shrinkCase(testCase)) {
      const key = JSON.stringify([candidate.programs, candidate.prior, candidate.inputs]);
      if (this.offered.has(key)) continue;
      this.offered.add(key);
      yield new fc.Value(candidate, undefined);
    }
  }
}

/** Moves to each smaller case on which `stillFails` holds, until there is none or it answers `"stop"`. */
export async function shrink(start: Case, stillFails: (candidate: Case) => Promise<boolean | "stop">): Promise<void> {
  const property = fc.asyncProperty(new Shrinking(start), async (candidate) => {
    const fails = candidate === start || (await stillFails(candidate));
    if (fails === "stop") throw new fc.PreconditionFailure(true);
    return !fails;
  });
  await fc.check(property, { numRuns: 1, seed: 0 });
}
