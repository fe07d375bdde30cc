import type { Case } from "../../cases/case.js";
import { Evidence } from "./evidence.js";
import type { Context, Law } from "./law.js";
import { outcomeOf } from "./outcome.js";

type Check = (testCase: Case, context: Context, evidence: Evidence) => Promise<readonly string[]>;

/** The check returns its tags. Whether it has passed is decided by the evidence that it gathered. */
export function defineLaw({ check, ...law }: Omit<Law, "check"> & { readonly check: Check }): Law {
  return {
    ...law,
    check: (testCase, context) =>
      outcomeOf(async () => {
        const evidence = new Evidence();
        return evidence.outcome(await check(testCase, context, evidence));
      }),
  };
}
