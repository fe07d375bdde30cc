import { checkExpression } from "./check-expression.js";
import { evaluateConstant } from "./constant.js";
import { CredipError, warningAt } from "./errors.js";
import type { Scope } from "./scope.js";
import type { RawExpression, RawQuery } from "./syntax.js";
import type { Expression, Program, Query, Statement } from "./written-tree.js";
import { blocksOf, childrenOf, isCondition } from "./written-walk.js";

export function checkQuery(raw: RawQuery, scope: Scope, warnings: string[]): Query {
  const { at } = raw;
  if (raw.kind === "Print") return { kind: "print", at };
  if (raw.kind === "Ticks") return { kind: "ticks", at };
  if (raw.kind === "Plot") return checkPlot(raw, scope);
  const expression = checkExpression(raw.expression, scope, "query", 1);
  const variable = expression.kind === "variable" ? scope.variables.byName.get(expression.name) : undefined;
  const asksForProbability = isCondition(expression, variable === undefined ? [] : [variable]);
  if (raw.kind !== "Opt") {
    const kinds = {
      Pr: asksForProbability ? "probability" : "distribution",
      Ex: "expectation",
      Var: "variance",
      Reach: "reach",
    } as const;
    return { kind: kinds[raw.kind], expression, at };
  }
  const { name } = raw.parameter;
  const definition = scope.definitionOf(name);
  if (definition?.kind !== "parameter") {
    const message = `\`?Opt\` varies a parameter, and \`${name}\` is none. Declare one with \`rparam\`.`;
    throw new CredipError("type", message, raw.parameter.at);
  }
  if (definition.use(at, 1).kind === "parameter") {
    return { kind: "optimum", expression, parameter: name, goal: raw.goal, at };
  }
  warnings.push(warningAt(at, `\`${name}\` was given a value, so \`?Opt\` is answered at that value alone.`));
  return { kind: asksForProbability ? "probability" : "expectation", expression, at };
}

function checkPlot({ operands, at }: RawQuery & { kind: "Plot" }, scope: Scope): Query {
  const checked = operands.map((operand) => checkExpression(operand, scope, "query", 1));
  const hasExtent = checked[checked.length - 1].kind !== "variable";
  const axes = hasExtent ? checked.slice(0, -1) : checked;
  const variables = [...new Set(axes.flatMap((axis) => (axis.kind === "variable" ? [axis.name] : [])))];
  if (variables.length !== axes.length || variables.length === 0 || variables.length > 2) {
    const message = "`!Plot` takes one or two different variables, and then perhaps a number: `!Plot[x, y, 10]`.";
    throw new CredipError("type", message, at);
  }
  if (!hasExtent) return { kind: "plot", variables, at };
  return { kind: "plot", variables, extent: checkExtent(operands[axes.length], scope), at };
}

function checkExtent(raw: RawExpression, scope: Scope): number {
  const { numerator, denominator } = evaluateConstant(checkExpression(raw, scope, "constant", 1), scope.meter.limits);
  const extent = Number(`${(numerator * 10n ** 30n) / denominator}e-30`);
  if (extent > 0 && (extent < 1 || Number.isSafeInteger(extent))) return extent;
  throw new CredipError("type", "The last number of `!Plot` is a count of values, or a mass between 0 and 1.", raw.at);
}

/** `?Ticks` evaluates each cost by itself, which a call, with its own observations and loops, would not allow. */
export function checkCosts({ body, functions }: Pick<Program, "body" | "functions">, queries: readonly Query[]): void {
  if (!queries.some(({ kind }) => kind === "ticks")) return;
  const inExpression = (node: Expression): void => {
    if (node.kind === "call") {
      throw new CredipError("type", "With `?Ticks`, a `tick` cannot call a function. Store its result first.", node.at);
    }
    childrenOf(node).forEach(inExpression);
  };
  const inStatement = (statement: Statement): void => {
    if (statement.kind === "skip" && statement.cost) inExpression(statement.cost);
    for (const block of blocksOf(statement)) block.forEach(inStatement);
  };
  [...functions.flatMap((own) => own.body), ...body].forEach(inStatement);
}
