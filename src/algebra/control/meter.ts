/** Counts work instead of time, so that a refusal is the same on every machine. */
import { LimitExceeded, NoClosedForm, unless } from "./failures.js";

export interface Allowance {
  readonly work: number;
  readonly bits: number;
  readonly states: number;
}

let allowance: Allowance = { work: Infinity, bits: Infinity, states: Infinity };
let remaining = Infinity;

/** How much work lies before the first call of the watcher, and between two calls. */
const [WORK_BEFORE_LOOK, WORK_BETWEEN_LOOKS] = [3000, 20_000];

let watcher: ((workDone: number) => void) | undefined;
/** Counted apart from what remains, which is lent out and renewed. A field holds a fraction without allocating. */
const pace = { untilLook: Infinity, done: 0 };

/** Has `watch` called now and then while work is charged, until this is called without it. */
export function watchWork(watch?: (workDone: number) => void): void {
  watcher = watch;
  pace.untilLook = watch ? WORK_BEFORE_LOOK : Infinity;
  pace.done = WORK_BEFORE_LOOK - WORK_BETWEEN_LOOKS;
}

function look(): void {
  pace.done += WORK_BETWEEN_LOOKS - pace.untilLook;
  pace.untilLook = WORK_BETWEEN_LOOKS;
  watcher?.(pace.done);
}

export function startMeter(limits: Allowance): void {
  allowance = limits;
  remaining = limits.work;
}

export function charge(work: number): void {
  remaining -= work;
  if (remaining < 0) throw new LimitExceeded("work");
  pace.untilLook -= work;
  if (pace.untilLook < 0) look();
}

export function remainingWork(): number {
  return remaining;
}

/** Refuses at once what is certain to run out of work later. */
export function requireWork(work: number): void {
  if (work > remaining) throw new LimitExceeded("work");
}

export function requireBits(bits: number): void {
  if (bits > allowance.bits) throw new LimitExceeded("bits");
}

export function stateLimit(): number {
  return allowance.states;
}

/** The room that a state or a term takes, in states, if its numbers have this many words. */
export const roomFor = (words: number): number => 1 + words / 12;

export function requireStates(count: number): void {
  if (count > allowance.states) throw new LimitExceeded("states");
}

/** Runs an attempt on a share of the remaining work, so that some is left for a fallback. */
export function withShare<Result>(share: number, attempt: () => Result): Result {
  const reserved = remaining === Infinity ? 0 : remaining * (1 - share);
  remaining -= reserved;
  try {
    return attempt();
  } finally {
    remaining = Math.max(remaining, 0) + reserved;
  }
}

/** Runs a method as if the limits were no higher than these. Its work is not taken from what remains. */
export function withLowerLimits<Result>(limits: Partial<Allowance>, method: () => Result): Result {
  const kept = allowance;
  const lower = (limit: keyof Allowance): number => Math.min(kept[limit], limits[limit] ?? Infinity);
  allowance = { work: lower("work"), bits: lower("bits"), states: lower("states") };
  try {
    return limits.work === undefined ? method() : withOwnWork(1, method);
  } finally {
    allowance = kept;
  }
}

const RENEWED_SHARE = 0.25;

/** For checking an answer that is in hand. Refining it may have used up the work, which must not cost the answer. */
export function withRenewedWork<Result>(check: () => Result): Result {
  remaining = Math.max(remaining, RENEWED_SHARE * allowance.work);
  return check();
}

/** Like `withShare`, but gives nothing if the attempt passes a limit or finds no closed form. */
export function tryWithShare<Result>(share: number, attempt: () => Result): Result | undefined {
  return unless(NoClosedForm, () => unless(LimitExceeded, () => withShare(share, attempt)));
}

/** Runs a method on a share of the whole limit, so that one query's answer does not depend on what others have used. */
export function withOwnWork<Result>(share: number, method: () => Result): Result {
  return withExtraWork(share * allowance.work, method);
}

/** Runs a method on this much work, which is not taken from what remains. */
export function withExtraWork<Result>(work: number, method: () => Result): Result {
  const kept = remaining;
  remaining = work;
  try {
    return method();
  } finally {
    remaining = kept;
  }
}

export const tryWithOwnWork = <Result>(share: number, attempt: () => Result): Result | undefined =>
  withOwnWork(share, () => tryWithShare(1, attempt));
