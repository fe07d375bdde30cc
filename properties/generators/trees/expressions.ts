import type {
  Constant,
  Distribution,
  Expression,
  FunctionDefinition,
  UnaryOperator,
  Variable,
} from "../../../src/language/index.js";
import type { Feature } from "../../cases/features.js";
import { binary, complement, draw, number, ratio, variable } from "../../cases/nodes.js";
import { PLAINEST_FIRST, ROLES } from "../../cases/operands.js";
import { COMPARISONS } from "../grammar/conditions.js";
import type { Swarm } from "../grammar/scope.js";
/** Expressions that are built as trees and never read from text, so that no fault of the parser can reach them. */

/** What an expression may name. */
export interface Names {
  readonly swarm: Swarm;
  readonly variables: readonly Variable[];
  readonly constants: readonly Constant[];
  readonly functions: readonly FunctionDefinition[];
}

/** Each other draw multiplies the size of the chain without end. */
const FINITE: readonly Distribution[] = ["bernoulli", "unif", "binomial"];

const unary = (operator: UnaryOperator, operand: Expression): Expression => ({ kind: "unary", operator, operand });
const decimal = (numerator: bigint, denominator: bigint): Expression => ({ kind: "number", numerator, denominator });

/** Strictly between 0 and 1. None is a half, so that it differs from its complement. */
export function probability({ swarm }: Names): Expression {
  const { dice } = swarm;
  return dice.oneOf(
    [3, () => ratio(dice.between(2, 4), 5)],
    [1, () => complement(ratio(1, dice.between(3, 5)))],
    [2, () => dice.pick([decimal(3n, 10n), decimal(3n, 4n), decimal(5n, 8n), decimal(11n, 20n)])],
    [swarm.parameters.has("p") && 2, () => ({ kind: "parameter", name: "p" })],
  );
}

/** An integer in every state. Only with `draws` is it random. */
export function integer(names: Names, depth: number, draws: boolean): Expression {
  const { swarm, variables, constants, functions } = names;
  const { dice } = swarm;
  const inner = () => integer(names, dice.between(0, depth - 1), draws);
  const small = () => number(dice.between(2, 3));
  const compound = (feature: Feature, weight: number) => depth > 0 && swarm.permits(feature) && weight;
  return dice.oneOf<Expression>(
    [5, () => variable(dice.pick(variables).name)],
    [2, () => number(dice.between(0, 12))],
    [constants.length > 0 && 1, () => ({ kind: "constant", ...dice.pick(constants) })],
    [draws && swarm.has("nested-draw") && 1, () => random(names)],
    [draws && functions.length > 0 && 2, () => call(names)],
    [depth > 0 && 6, () => binary(inner(), "+", inner())],
    [compound("subtraction", 8), () => binary(inner(), "-", inner())],
    [compound("subtraction", 2), () => unary("-", inner())],
    [compound("product", 5), () => binary(inner(), "*", inner())],
    [compound("remainder", 4), () => binary(inner(), "%", number(dice.between(2, 7)))],
    [
      compound("floor", 3),
      () => unary("floor", binary(binary(inner(), "/", small()), dice.pick(["/", "*"] as const), small())),
    ],
    [compound("power", 3), () => binary(inner(), "^", dice.chance(0.7) ? number(2) : binary(number(1), "^", small()))],
    [compound("indicator", 2), () => unary("indicator", condition(names, depth - 1))],
  );
}

export function condition(names: Names, depth: number): Expression {
  const { swarm } = names;
  const { dice } = swarm;
  const inner = () => condition(names, dice.between(0, depth - 1));
  const right = () => (swarm.has("variable-comparison") ? integer(names, depth, false) : number(dice.between(0, 3)));
  const connects = depth > 0 && swarm.permits("connective");
  return dice.oneOf<Expression>(
    [
      swarm.permits("comparison") && 6,
      () => binary(integer(names, Math.min(depth, 1), false), dice.pick(COMPARISONS), right()),
    ],
    [0.5, () => ({ kind: "boolean", value: dice.chance(0.5) })],
    [connects && 8, () => binary(inner(), dice.pick(["&", "||"] as const), inner())],
    [connects && 3, () => unary("not", inner())],
  );
}

/** The first arguments in order, or some in any order. */
export function call(names: Names): Expression {
  const { dice } = names.swarm;
  const callee = dice.pick(names.functions);
  const all = callee.variables.map(({ name }) => name);
  const bound = (dice.chance(0.7) ? all : all.toReversed()).slice(0, dice.pick([1, all.length, all.length]));
  return { kind: "call", callee, bindings: bound.map((name) => ({ name, value: integer(names, 0, false) })) };
}

/** A generating function of mass 1 in `x`. */
export function series({ dice }: Swarm, x: Expression, allows: (feature: Feature) => boolean): Expression {
  const [one, two] = [number(1), number(2)];
  const isIrrational = allows("irrational-series") && allows("infinite-prior");
  return dice.oneOf<Expression>(
    [3, () => binary(binary(one, "+", binary(two, "*", binary(x, "^", two))), "/", number(3))],
    [allows("infinite-prior") && 1, () => binary(number(3), "/", binary(number(4), "-", x))],
    [isIrrational && 0.5, () => unary("exp", binary(binary(x, "-", one), "/", two))],
    [
      isIrrational && 0.5,
      () => binary(number(3), "-", unary("sqrt", binary(number(9), "-", binary(number(5), "*", x)))),
    ],
    [
      isIrrational && 0.5,
      () => binary(unary("log", binary(one, "-", binary(x, "/", number(4)))), "/", unary("log", ratio(3, 4))),
    ],
  );
}

function namedDraw(names: Names, distribution: Distribution): Expression {
  const { dice } = names.swarm;
  const operands = ROLES[distribution].map((role, index) => {
    if (role === "probability" || role === "rate") return probability(names);
    return number(role === "end" ? 2 * index + dice.between(0, 1) : dice.between(2, 3));
  });
  return draw(distribution, ...operands);
}

/** A draw of any kind that the engine takes, or a constant if it takes none. */
export function random(names: Names): Expression {
  const { swarm } = names;
  const { dice } = swarm;
  const distributions = PLAINEST_FIRST.filter(
    (name) => swarm.has(name) && (swarm.infiniteDraws > 0 || FINITE.includes(name)),
  );
  const named = () => {
    const distribution = dice.pick(distributions);
    if (!FINITE.includes(distribution)) swarm.infiniteDraws--;
    return namedDraw(names, distribution);
  };
  const given = (): Expression => ({
    kind: "pgf",
    formal: "s",
    series: series(swarm, variable("s"), (feature) => swarm.has(feature) && swarm.infiniteDraws-- > 0),
  });
  const categorical = (): Expression => {
    const p = probability(names);
    const outcomes = [p, complement(p)].map((chance) => ({ value: integer(names, 0, false), probability: chance }));
    return { kind: "categorical", outcomes };
  };
  const sum = (summand: () => Expression): Expression => ({
    kind: "iid",
    summand: summand(),
    count: number(dice.between(2, 3)),
  });
  return dice.oneOf<Expression>(
    [0.01, () => number(dice.between(1, 3))],
    [swarm.permits("unif") && 2, () => namedDraw(names, "unif")],
    [distributions.length > 0 && 6, named],
    [swarm.has("categorical") && 2, categorical],
    [swarm.has("pgf") && 2, given],
    [swarm.has("iid") && swarm.has("pgf") && 1, () => sum(given)],
    [swarm.has("iid") && distributions.length > 0 && 2, () => sum(named)],
  );
}
