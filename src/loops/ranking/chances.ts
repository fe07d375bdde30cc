/** The weights that a ranking function takes to be positive because they are symbolic. */
import { Form } from "../../algebra/forms/form.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import { symbolicCoefficients } from "../../algebra/series/positivity.js";
import type { Expression, StatementOf } from "../../language/tree.js";
import { childrenOf, expressionsOf, hasParameter } from "../../language/walk.js";
import { statementsIn } from "../../semantics/analysis/effects.js";
import { Constants } from "./constants.js";

/** They are read off the text, since the proof needs no run that meets them. */
export function symbolicChances(loop: StatementOf<"while">, parameters: ReadonlyMap<string, Form>): Form[] {
  const constants = new Constants(parameters);
  const chances: Form[] = [];
  const add = (weight: Expression, isRate: boolean = false): void => {
    const form = hasParameter(weight) ? constants.formOf(weight) : undefined;
    if (form) chances.push(form, isRate ? form : form.complement());
  };
  const visit = (node: Expression): void => {
    if (node.kind === "draw") add(node.operands[node.operands.length - 1], node.distribution === "poisson");
    if (node.kind === "categorical") for (const { probability } of node.outcomes) add(probability);
    if (node.kind === "pgf" && hasParameter(node))
      chances.push(
        ...symbolicCoefficients(constants.formOf(node.series, Form.symbol(newVariable(node.formal))) ?? Form.ONE),
      );
    if (node.kind === "call") visit(node.callee.result);
    childrenOf(node).forEach(visit);
  };
  for (const statement of statementsIn([loop])) {
    if (statement.kind === "choice") add(statement.probability);
    expressionsOf(statement).forEach(visit);
  }
  return chances.filter((chance) => chance.hasParameters);
}
