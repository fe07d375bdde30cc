/** How two answers to one request differ in meaning. Another way to write the same value is no difference. */
import Fraction from "fraction.js";
import { encloseCheaply } from "../../../oracles/index.js";
import type { InferAnswer, Value, VerdictAnswer } from "../../../src/contract/answers.js";
import { childrenOf, type Expression, parseExpression } from "../../../src/language/index.js";
import { excerpt, isRefusal } from "../../engines/refusals.js";
import type { Change } from "../records/tasks.js";
import type { Answer } from "./interview.js";

export type Difference = Pick<Change, "kind" | "before" | "after">;

const BITS = 160;
const WORST_FIRST: readonly Change["kind"][] = ["changed", "became-refusal", "became-bounds", "improved"];

export function differenceOf(before: Answer, after: Answer, tolerance: number): Difference | undefined {
  if (isRefusal(before) || isRefusal(after)) {
    if (isRefusal(before) && isRefusal(after)) return undefined;
    return { kind: isRefusal(after) ? "became-refusal" : "improved", before: summary(before), after: summary(after) };
  }
  if ("verdict" in before || "verdict" in after) {
    const kind =
      verdictChange(before as VerdictAnswer, after as VerdictAnswer) ??
      detailChange(before as VerdictAnswer, after as VerdictAnswer);
    return kind && { kind, before: summary(before), after: summary(after) };
  }
  const differences = inferenceDifferences(before, after, tolerance);
  return differences.sort((a, b) => WORST_FIRST.indexOf(a.kind) - WORST_FIRST.indexOf(b.kind))[0];
}

function summary(answer: Answer): string {
  if (isRefusal(answer)) return excerpt(`${answer.error.code}: ${answer.error.message}`);
  if (!("verdict" in answer)) return `an answer with the status ${answer.status}`;
  return excerpt(
    [
      answer.verdict,
      answer.then,
      answer.solutions && JSON.stringify(answer.solutions),
      answer.termination && `(termination ${answer.termination})`,
      answer.verdict === "different" && !answer.counterexample && "without a counterexample",
    ]
      .filter(Boolean)
      .join(" "),
  );
}

/** `inductive` leaves termination open, so it is a bound on both `equivalent` and `different`. */
function verdictChange(before: VerdictAnswer, after: VerdictAnswer): Change["kind"] | undefined {
  const [was, is] = [before, after].map(({ verdict, then }) => (then === "inductive" ? then : verdict));
  if (was === is) return undefined;
  if (is === "unknown") return "became-refusal";
  if (was === "unknown" || was === "inductive") return "improved";
  return is === "inductive" ? "became-bounds" : "changed";
}

/** Under the same verdict, what one build says and the other leaves out. */
function detailChange(before: VerdictAnswer, after: VerdictAnswer): Change["kind"] | undefined {
  const [was, is] = [before, after].map(({ termination = "unknown", counterexample }) => [
    termination !== "unknown",
    counterexample !== undefined,
  ]);
  if (was.some((said, index) => said && !is[index])) return "became-refusal";
  return is.some((says, index) => says && !was[index]) ? "improved" : undefined;
}

function inferenceDifferences(before: InferAnswer, after: InferAnswer, tolerance: number): Difference[] {
  const earlier = valuesOf(before);
  const differences = [...valuesOf(after)].flatMap(([label, value]) => {
    const old = earlier.get(label);
    const kind = old && valueChange(old, value, tolerance);
    return old && kind ? [{ kind, before: showValue(label, old), after: showValue(label, value) }] : [];
  });
  const statuses = [before.status, after.status];
  if (
    before.posterior !== undefined &&
    after.posterior === undefined &&
    statuses.every((status) => status === "exact")
  ) {
    differences.push({
      kind: "became-refusal",
      before: excerpt(`posterior = ${before.posterior}`),
      after: "no posterior",
    });
  }
  if (statuses.includes("undefined") && statuses.includes("exact")) {
    differences.push({ kind: "changed", before: summary(before), after: summary(after) });
  }
  return differences;
}

function valuesOf({ status, posterior, violation, divergence, queries }: InferAnswer): Map<string, Value> {
  const values = new Map([
    ["violation", violation],
    ["divergence", divergence],
  ]);
  for (const { query, value, distribution } of queries) {
    const label = query.replace(/[\s?]/g, "");
    if (value) values.set(label, value);
    for (const mass of distribution?.masses ?? []) values.set(`${label} at ${mass.at}`, mass.value);
  }
  if (posterior !== undefined && status !== "bounds") values.set("posterior", { exact: posterior });
  return values;
}

function showValue(label: string, value: Value): string {
  return excerpt("exact" in value ? `${label} = ${value.exact}` : `${label} in [${value.lower}, ${value.upper}]`);
}

function valueChange(before: Value, after: Value, tolerance: number): Change["kind"] | undefined {
  const [was, is] = [before, after].map((value) =>
    "exact" in value ? [value.exact, value.exact] : [value.lower, value.upper],
  );
  if (isBelow(was[1], is[0], tolerance) || isBelow(is[1], was[0], tolerance)) return "changed";
  if ("exact" in before === "exact" in after) return undefined;
  return "exact" in before ? "became-bounds" : "improved";
}

/** Whether `a < b` is proved. Closed forms are compared at one point, which two different ones hardly share. */
function isBelow(a: string, b: string, tolerance: number): boolean {
  if (a === b || a === "oo" || b === "-oo") return false;
  if (a === "-oo" || b === "oo") return true;
  try {
    const sides = [a, b].map((text) => parseExpression(text));
    const names = [...new Set(sides.flatMap(namesIn))].sort();
    const values = new Map(names.map((name, i) => [name, new Fraction(37, 79 + 10 * i)]));
    const [left, right] = sides.map((side) => encloseCheaply(side, { bits: BITS, values }));
    const gap = right.lower.sub(left.upper);
    return tolerance === 0 ? gap.gt(0) : gap.valueOf() > 2 * tolerance * Math.max(1, Math.abs(left.upper.valueOf()));
  } catch {
    // What cannot be evaluated proves nothing. The laws report a value that cannot be read.
    return false;
  }
}

function namesIn(expression: Expression): string[] {
  return expression.kind === "variable" ? [expression.name] : childrenOf(expression).flatMap(namesIn);
}
