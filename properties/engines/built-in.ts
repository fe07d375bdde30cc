/** credip's own engine, behind the interface that the laws see. */

import { VERSION } from "../../src/contract/version.js";
import { check, equiv, infer } from "../../src/index.js";
import { CredipError } from "../../src/language/errors.js";
import { FEATURES } from "../cases/features.js";
import type { Engine, Refusal } from "./engine.js";
import { messageOf, refusal } from "./refusals.js";

/** Far below the default limit: a heavy case is skipped cheaply, and whether it is does not depend on time. */
export const CAMPAIGN_WORK = 500_000;

export function builtInEngine(work: number = CAMPAIGN_WORK): Engine {
  const limits = { work };
  return {
    describe: async () => ({ protocol: 1, name: `credip ${VERSION}`, features: FEATURES }),
    infer: async ({ program, ...options }) => answerOrRefusal(() => infer(program, { ...options, limits })),
    check: async ({ programs }) => answerOrRefusal(() => check(...programs, { limits })),
    equiv: async ({ programs, normalized }) => answerOrRefusal(() => equiv(...programs, { normalized, limits })),
  };
}

function answerOrRefusal<Answer>(compute: () => Answer): Answer | Refusal {
  try {
    return compute();
  } catch (error) {
    return error instanceof CredipError ? { error: error.toJSON() } : refusal("crash", messageOf(error));
  }
}
