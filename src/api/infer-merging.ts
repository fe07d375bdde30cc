/** One answer from the last round and from what sharpening has found beside it. */

import type { InferAnswer, QueryAnswer, Value } from "../contract/answers.js";
import { printQuery } from "../language/print.js";
import type { Query } from "../language/tree.js";
import { consistent, isExact, widthOf } from "../moments/ends.js";
import { printProbability, printValue, type ValueBounds } from "../semantics/queries/values.js";
import { printDistribution, printLowerBounds, printPlot } from "./infer-lists.js";
import { excessOf, isUnbounded } from "./infer-precision.js";
import { type InferRound, type InferTask, isValueQuery, type Shares, type ValueQuery } from "./infer-round.js";
import type { Sharpening } from "./infer-sharpening.js";
import { type List, WHOLE } from "./infer-tables.js";

export interface Merged {
  readonly answer: InferAnswer;
  readonly shares: Shares;
  /** The widest interval of a probability, roughly. Absent if there is none. */
  readonly width: number | undefined;
  /** The moments with two finite ends that are further apart than was asked for. */
  readonly wide: readonly string[];
  /** The widest interval of a moment, as a share of its value. */
  readonly spread?: number;
}

export interface Aim {
  readonly precision: number;
  /** Loops were unrolled as often as was asked for. Only infinite ends are then replaced. */
  readonly keepsEnds: boolean;
}

export const hasInterval = ({ value, distribution }: QueryAnswer): boolean =>
  [value, distribution?.rest, ...(distribution?.masses ?? []).map((mass) => mass.value)].some(isInterval);

const isInterval = (value: Value | undefined): boolean => value !== undefined && "lower" in value;

export function merged(
  task: InferTask,
  given: InferAnswer,
  round: InferRound,
  sharpening: Sharpening,
  aim: Aim,
): Merged {
  const shares = aim.keepsEnds ? round.shares : sharpening.sharesWith(round);
  const [violation, divergence] = [shares.violation, shares.divergence].map((own) =>
    printProbability(consistent(own), task.digits),
  );
  if (sharpening.isUndefined && !aim.keepsEnds) {
    const { posterior: _, plots: __, ...rest } = given;
    const queries = given.queries.map(({ query }) => ({ query }));
    return {
      answer: { ...rest, status: "undefined", violation, divergence, queries },
      shares,
      width: undefined,
      wide: [],
    };
  }
  const isNumeric = task.parameters.length === 0;
  const boundsOf = (query: ValueQuery): ValueBounds => {
    const [own, best] = [round.boundsOf(query) as ValueBounds, sharpening.boundsOf(query, round)];
    if (!aim.keepsEnds || !isUnbounded(own)) return aim.keepsEnds ? own : best;
    return { low: own.low === "-oo" ? best.low : own.low, high: own.high === "oo" ? best.high : own.high };
  };
  const widths: number[] = [];
  const wide: string[] = [];
  let spread = 0;
  /** The list of the numeric path, if that is narrower than the round's. */
  const listFor = (query: Query): List | undefined => {
    const list = sharpening.numeric.listOf(query);
    const isBetter = list && (round.isBlind || list.width < (round.width ?? 0));
    widths.push(isBetter ? list.width : (round.width ?? 0));
    return isBetter ? list : undefined;
  };
  const answerTo = (query: Query, own: QueryAnswer): QueryAnswer => {
    const alone = sharpening.answers.get(query);
    if (alone || !round.isOpen(query)) return alone ?? own;
    const list = query.kind === "distribution" ? listFor(query) : undefined;
    if (list) return { query: own.query, distribution: printDistribution(list, task.digits) };
    const bounds = isValueQuery(query) ? consistent(boundsOf(query)) : undefined;
    if (!bounds || !isNumeric) widths.push(bounds && isExact(bounds) ? 0 : (round.width ?? 0));
    if (!bounds || !isValueQuery(query)) return own;
    if (query.kind === "probability") {
      if (isNumeric) widths.push(widthOf(bounds));
      return { query: own.query, value: printProbability(bounds, task.digits) };
    }
    const reason = isUnbounded(bounds) ? sharpening.reasons.get(query) : undefined;
    const excess = isNumeric ? excessOf(query.kind, bounds, aim.precision) : 0;
    if (excess > 1 && !isUnbounded(bounds)) wide.push(printQuery(query));
    spread = Math.max(spread, excess * aim.precision);
    return { query: own.query, value: printValue(bounds, task.digits), ...(reason && { reason }) };
  };
  const asked = task.queries.filter(({ kind }) => kind !== "print" && kind !== "plot");
  const queries = asked.map((query, index) => answerTo(query, given.queries[index]));
  let hasTables = round.hasCut && task.trace;
  for (const share of [shares.violation, shares.divergence].filter((own) => !isExact(own))) {
    widths.push(isNumeric ? widthOf(share) : (round.width ?? 0));
  }
  const plots = given.plots?.map((own, index) => {
    const list = listFor(task.queries.filter(({ kind }) => kind === "plot")[index]);
    hasTables ||= !list?.isExact;
    return list ? printPlot(own.variables, list, task.digits) : own;
  });
  const whole = task.posterior && round.hasCut ? listFor(WHOLE) : undefined;
  hasTables ||= task.posterior && round.hasCut && !whole?.isExact;
  if (task.trace && round.hasCut) widths.push(round.width ?? 0);
  const isBounded = hasTables || queries.some(hasInterval) || [violation, divergence].some(isInterval);
  const loops = given.loops?.map((loop) =>
    isBounded || loop.method !== "unrolled" ? loop : { line: loop.line, method: "not-needed" as const },
  );
  const answer: InferAnswer = {
    ...given,
    status: isBounded ? "bounds" : "exact",
    ...(whole && { posterior: whole.series ?? printLowerBounds(round.variableNames, whole, task.digits) }),
    violation,
    divergence,
    queries,
    ...(plots && { plots }),
    ...(loops && { loops }),
  };
  return { answer, shares, width: isBounded ? Math.max(0, ...widths) : undefined, wide, spread };
}
