/** What an engine's refusal means for a case. */

import { evaluatorOf } from "../../../oracles/index.js";
import { childrenOf, type Expression, type Program, type Statement } from "../../../src/language/index.js";
import { isWithin } from "../../cases/features.js";
import { isConstant, nodesIn, nodesOf, statementsOf, unranged } from "../../cases/nodes.js";
import { operandsOf } from "../../cases/operands.js";
import { unlessRefused } from "../../cases/refused.js";
import type { Refusal } from "../../engines/engine.js";
import { hasValidConstants } from "../../shrinking/validity.js";
import type { Context } from "./law.js";
import { fail, skip } from "./outcome.js";
import { malformed } from "./reader.js";

export const OUTSIDE_FEATURES = "outside the engine's features";

export const SKIPPED = ["unsupported", "limit", "timeout"];

/** Laws build programs of their own, which may use what the engine has not listed. */
export function expectSupported({ features }: Context, programs: readonly string[], prior = "1"): void {
  if (features && !isWithin({ programs, prior, inputs: {} }, features)) skip(OUTSIDE_FEATURES);
}

/**
 * `isSurelyValid` throws if the oracles meet an error, and no engine is judged on such a request.
 * A `domain` error may also come from a state that they do not reach.
 */
export function answered<T extends object>(answer: T | Refusal, isSurelyValid: () => boolean): T {
  if (typeof answer !== "object" || answer === null) malformed("an answer", answer);
  if (!("error" in answer)) return answer;
  const { code, message } = Object(answer.error);
  if (SKIPPED.includes(code)) skip(code);
  if (!isSurelyValid() && code === "domain") skip("possibly invalid program");
  return fail(String(code), "an answer for a valid program", `${code}: ${message}`);
}

/** Whether the text alone shows that no state can meet a domain error. */
export function isTotal(program: Program, queried: readonly Expression[] = []): boolean {
  const scopes = [program, ...program.functions];
  const hasRanges = scopes.some(({ variables }) => unranged({ ...program, variables }).length < variables.length);
  const nodes = [...nodesOf(program), ...queried.flatMap((root) => nodesIn(root))];
  const isFragile = (statement: Statement) =>
    hasVaryingProbability(statement) || (statement.kind === "assign" && mayBeFraction(statement.value));
  // The states that an oracle tries may all miss the branch that holds an invalid constant.
  return !hasRanges && !nodes.some(isPartial) && !statementsOf(program).some(isFragile) && hasValidConstants(program);
}

function mayBeFraction(node: Expression): boolean {
  if (isConstant(node)) return unlessRefused(() => evaluatorOf(node, [])([]).d) !== 1n;
  if (node.kind === "categorical") return node.outcomes.some(({ value }) => mayBeFraction(value));
  const isArithmetic =
    node.kind === "iid" ||
    (node.kind === "unary" && node.operator === "-") ||
    (node.kind === "binary" && "+-*%".includes(node.operator));
  return isArithmetic && childrenOf(node).some(mayBeFraction);
}

function hasVaryingProbability(statement: Statement): boolean {
  return statement.kind === "choice" && !isConstant(statement.probability);
}

function isPartial(node: Expression): boolean {
  if (node.kind === "draw") return !operandsOf(node, (role) => role !== "count").every(isConstant);
  if (node.kind === "categorical") return !childrenOf(node).every(isConstant);
  if (node.kind !== "binary" || isConstant(node)) return node.kind === "pgf";
  return node.operator === "/" || node.operator === "^" || (node.operator === "%" && !isConstant(node.right));
}
