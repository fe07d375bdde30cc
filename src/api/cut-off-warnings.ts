/** Who declares no variable may not know that one cannot be negative. */
import { remainingWork } from "../algebra/control/meter.js";
import { warningAt } from "../language/errors.js";
import type { Expression } from "../language/tree.js";
import { gridOf } from "../lowering/grid.js";
import { attempted, cutOffAmong, storesIn } from "../semantics/validity/cut-offs.js";
import type { Computation } from "./computation.js";

/** The search gets this much work, and a share of what the answer took, so that it is never noticed. */
const LEAST_WORK = 24_000;
const WORK_PER_STATEMENT = 40;
const SHARE_OF_ANSWER = 0.1;

/** Call it when the answer is in hand: it then cannot change that. */
export function cutOffWarnings(computation: Computation, prior: Expression | undefined): string[] {
  if (!computation.written.areImplicit[0]) return [];
  const [{ body }] = computation.programs;
  const suspects = storesIn(body).filter(
    ({ value, at }) => at && attempted(LEAST_WORK, () => gridOf(value))?.depth !== 0n,
  );
  if (suspects.length === 0) return [];
  const targets = new Map(suspects.map(({ at, target }) => [at, target]));
  const used = computation.limits.work - remainingWork();
  const work = LEAST_WORK + WORK_PER_STATEMENT * body.length + SHARE_OF_ANSWER * (used || 0);
  const found = [...cutOffAmong(new Set(targets.keys()), { body, prior }, computation.context(), work)];
  return found
    .sort((a, b) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0))
    .map((at) => {
      const finding = `The value for \`${targets.get(at)}\` can be negative here, and is then stored as 0.`;
      return warningAt(at, `${finding} Count gains and losses apart or, if 0 is meant, write \`max(0, …)\`.`);
    });
}
