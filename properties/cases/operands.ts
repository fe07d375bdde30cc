import type { Distribution, Expression, ExpressionOf } from "../../src/language/index.js";

/** Any integer is a valid `count`, and a `probability` stays valid when it is lowered. */
type Role = "count" | "probability" | "rate" | "end";

/** What the operands of each distribution stand for. The plainest distributions come first. */
export const ROLES: Readonly<Record<Distribution, readonly Role[]>> = {
  bernoulli: ["probability"],
  geometric: ["probability"],
  unif: ["end", "end"],
  binomial: ["count", "probability"],
  poisson: ["rate"],
  logdist: ["probability"],
  negbinomial: ["count", "probability"],
};

export const PLAINEST_FIRST = Object.keys(ROLES) as readonly Distribution[];

export function operandsOf(draw: ExpressionOf<"draw">, isWanted: (role: Role) => boolean): Expression[] {
  return draw.operands.filter((_, index) => isWanted(ROLES[draw.distribution][index]));
}
