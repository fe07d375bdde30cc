import type {
  Constant,
  Expression,
  FunctionDefinition,
  Query,
  Statement,
  Variable,
} from "../../../src/language/index.js";
import type { Feature } from "../../cases/features.js";
import { ABORT, assign, binary, branch, choice, number, observe, SKIP, variable } from "../../cases/nodes.js";
import type { Subject } from "../../cases/subject.js";
import { writeValues } from "../../cases/subject.js";
import type { Swarm } from "../grammar/scope.js";
import { call, condition, integer, type Names, probability, random, series } from "./expressions.js";

/** Small programs over the whole language, built as trees. */

const natural = (name: string): Variable => ({ name, type: "nat", lower: 0n });

function statement(names: Names, depth: number): Statement {
  const { swarm, variables, functions } = names;
  const { dice } = swarm;
  const target = dice.pick(variables.filter(({ upper }) => upper === undefined)).name;
  const inner = () => dice.times(dice.between(1, 2), () => statement(names, depth - 1));
  const compound = (feature: Feature, weight: number) => depth > 0 && swarm.has(feature) && weight;
  const step = (operator: "+" | "-", amount: Expression) => assign(target, binary(variable(target), operator, amount));
  const amount = () => (dice.chance(0.5) ? number(1) : integer(names, 1, false));
  const reset = [assign(target, number(0))];
  const guard = binary(variable(target), ">", number(0));
  return dice.oneOf<Statement>(
    [6, () => assign(target, integer(names, dice.between(1, 3), true))],
    [2, () => step("+", amount())],
    [swarm.permits("subtraction") && 2, () => step("-", amount())],
    [2, () => assign(target, random(names))],
    [functions.length > 0 && 5, () => assign(target, call(names))],
    [swarm.has("observe") && 1.5, () => observe(condition(names, 2))],
    [compound("abort", 0.5), () => choice(inner(), probability(names), [ABORT])],
    [compound("choice", 3), () => choice(inner(), probability(names), inner())],
    [compound("if", 4), () => branch(condition(names, 2), inner(), dice.chance(0.3) ? [] : inner())],
    [compound("loop", 1), () => ({ kind: "loop", count: number(dice.between(2, 3)), body: [step("+", number(2))] })],
    [compound("query-block", 1), () => ({ kind: "query", body: inner() })],
    [
      compound("while", 1),
      () => ({
        kind: "while",
        guard,
        body: [choice(reset, probability(names), [SKIP])],
        ...(swarm.has("invariant") && { invariant: reset }),
      }),
    ],
  );
}

/** Its result tells its arguments apart. */
function definition(swarm: Swarm, constants: readonly Constant[]): FunctionDefinition {
  const variables = swarm.dice
    .pick([
      ["i", "j"],
      ["y", "x"],
      ["i", "x", "j"],
    ])
    .map(natural);
  const body = swarm.dice.times(swarm.dice.between(0, 1), () =>
    statement({ swarm, variables, constants, functions: [] }, 0),
  );
  const result = variables
    .map(({ name }) => variable(name))
    .reduce((sum, next) => binary(binary(number(3), "*", sum), "+", next));
  return { name: "f", variables, body, result };
}

function query(names: Names): Query {
  const { swarm } = names;
  const value = binary(variable("x"), "+", integer(names, 1, false));
  return swarm.dice.oneOf<Query>(
    [2, () => ({ kind: "probability", expression: condition(names, 2) })],
    [swarm.has("Ex") && 2, () => ({ kind: "expectation", expression: value })],
    [swarm.has("Var") && 1, () => ({ kind: "variance", expression: value })],
    [
      swarm.has("distribution") && 1,
      () => ({ kind: "distribution", expression: binary(variable("x"), "+", variable("y")) }),
    ],
  );
}

export function builtProgram(swarm: Swarm): Subject {
  const { dice } = swarm;
  swarm.enable(dice.chance(0.5) ? ["function", "spelling"] : ["spelling"]);
  swarm.unbound(dice.chance(0.15) ? 1 : 0);
  if (swarm.has("rparam") && dice.chance(0.2)) swarm.parameters.set("p", "2/7");
  const ranged: Variable[] = [
    ...(swarm.has("bool") ? [{ name: "b", type: "bool", lower: 0n, upper: 1n } as const] : []),
    ...(swarm.has("range") ? [{ name: "r", type: "nat", lower: 0n, upper: 5n } as const] : []),
  ];
  const variables = [natural("x"), natural("y"), ...ranged];
  const constants = swarm.has("const")
    ? [{ name: "K", value: binary(number(dice.between(1, 4)), "+", number(1)) }]
    : [];
  const functions = swarm.has("function") ? [definition(swarm, constants)] : [];
  const names = { swarm, variables, constants, functions };
  const hasPrior = swarm.has("prior") && dice.chance(0.4);
  const prior = hasPrior
    ? series(swarm, variable("x"), (feature) => swarm.has(feature) && swarm.infiniteDraws > 0)
    : number(1);
  const opening = [
    ...ranged.map(({ name, upper = 0n }) => assign(name, number(upper))),
    ...(hasPrior ? ["y"] : ["x", "y"]).map((name) => assign(name, random(names))),
  ];
  const body = [...opening, ...dice.times(dice.between(1, 3), () => statement(names, dice.between(0, 2)))];
  const parameters = [...swarm.parameters.keys()].map((name) => ({ name, type: "rparam" as const }));
  const program = {
    variables,
    parameters,
    constants,
    functions,
    body,
    queries: dice.chance(0.2) ? [query(names)] : [],
  };
  const settings = { command: dice.pick(["infer", "infer --no-normalize"]), parameters: writeValues(swarm.parameters) };
  return { programs: [program], prior, queries: [query(names)], settings, keepsTrees: true };
}
