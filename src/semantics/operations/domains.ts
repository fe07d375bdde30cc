/** Keeps probabilities and rates inside their domains. */
import { Form } from "../../algebra/forms/form.js";
import { signOf } from "../../algebra/forms/numeric.js";
import { printForm } from "../../algebra/forms/print.js";
import type { Expression } from "../../language/tree.js";
import type { Domain } from "../parameters/assumptions.js";
import type { RunContext } from "../run/context.js";
import { brief, domainError } from "../run/refusals.js";

export type WeightDomain = Exclude<Domain, "nonzero">;

const REQUIREMENTS: Readonly<Record<WeightDomain, string>> = {
  probability: "lie in [0, 1]",
  success: "be above 0 and at most 1",
  proper: "be above 0 and below 1",
  rate: "be at least 0",
  one: "be 1",
};

/** Refuses a number outside its domain; of a symbolic value, records that it is assumed to lie inside. */
export function requireIn(
  value: Form,
  domain: WeightDomain,
  subject: string,
  node: Expression,
  context: RunContext,
): Form {
  if (!value.isNumber) {
    context.run.assumptions.add(value, domain);
    context.run.assumptions.constrained.add(node);
  } else if (!liesIn(value, domain)) {
    throw domainError(`${subject} is ${brief(printForm(value))}, but it must ${REQUIREMENTS[domain]}.`, node);
  }
  return value;
}

function liesIn(value: Form, domain: WeightDomain): boolean {
  const sign = signOf(value) ?? 0;
  if (domain === "rate") return sign >= 0;
  const { numerator, denominator } = value.scale;
  const excess = value.isRational
    ? Number(numerator > denominator) - Number(numerator < denominator)
    : (signOf(value.subtract(Form.ONE)) ?? 0);
  if (domain === "one") return excess === 0;
  return (domain === "probability" ? sign >= 0 : sign > 0) && (domain === "proper" ? excess < 0 : excess <= 0);
}
