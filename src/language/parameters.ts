import { checkExpression } from "./check-expression.js";
import { evaluateConstant, evaluateNatural } from "./constant.js";
import { Cursor } from "./cursor.js";
import { CredipError } from "./errors.js";
import type { Limits } from "./limits.js";
import { expression } from "./parse-expression.js";
import { type Definition, Scope, SizeMeter, Variables } from "./scope.js";
import { parameterLabel } from "./source.js";
import { didYouMean } from "./suggest.js";
import type { Constant, Expression, Parameter } from "./written-tree.js";

/** A parameter with a value reads as a constant. */
export function defineParameter(name: string, value?: Expression): Definition {
  return {
    kind: "parameter",
    use: (at) => (value === undefined ? { kind: "parameter", name, at } : { kind: "constant", name, value, at }),
  };
}

/** The constants that the given values make of the declared parameters, by name. */
export function bindParameters(
  parameters: readonly Parameter[],
  values: Readonly<Record<string, string>>,
  limits: Limits,
): Map<string, Constant> {
  const bound = new Map<string, Constant>();
  for (const [name, text] of Object.entries(values)) {
    const parameter = parameters.find((candidate) => candidate.name === name);
    if (parameter === undefined) {
      const names = parameters.map((candidate) => candidate.name);
      const otherwise =
        names.length > 0 ? `The parameters are ${names.join(", ")}.` : `Declare it: \`rparam ${name}\`.`;
      throw new CredipError("type", `There is no parameter \`${name}\`. ${didYouMean(name, names, otherwise)}`);
    }
    bound.set(name, { name, value: readValue(parameter, text, limits), at: parameter.at });
  }
  return bound;
}

function readValue({ name, type }: Parameter, text: string, limits: Limits): Expression {
  const cursor = new Cursor({ text, file: parameterLabel(name) }, limits);
  const raw = expression(cursor);
  if (!cursor.is("end")) throw cursor.expected("a number such as `1/3` or `0.25`, and nothing more");
  const value = checkExpression(raw, new Scope(new SizeMeter(limits), new Variables(), false), "constant", 1);
  if (type === "rparam") evaluateConstant(value, limits);
  else if (evaluateNatural(value, limits) === undefined) {
    throw new CredipError("domain", `\`${name}\` is an \`nparam\`, so its value must be a natural number.`, raw.at);
  }
  return value;
}
