/** One change to the statements of a case. */
import {
  type Block,
  blocksOf,
  expressionsOf,
  type Program,
  printStatement,
  type Statement,
  withRoots,
} from "../../../src/language/index.js";
import { assign, binary, branch, choice, draw, number, ratio, statementsIn, variable } from "../../cases/nodes.js";
import { editProgram } from "../../cases/transforms/edit.js";
import { condition } from "../grammar/conditions.js";
import type { Dice } from "../grammar/dice.js";
import { probability } from "../grammar/numbers.js";
import { block } from "../grammar/statements.js";
import { editedExpression, otherProbability } from "./expressions.js";
import { Fragments } from "./fragments.js";

export interface Workshop {
  readonly dice: Dice;
  readonly features?: ReadonlySet<string>;
  /** A program to take a statement from. */
  readonly donor: () => Program | undefined;
}

type Replacements = readonly (readonly [old: Statement, replacement: Block])[];

/** Edits one of the programs and, half of the time, the statements of the other that read alike. */
export function withEditedStatement(workshop: Workshop, programs: readonly Program[]): readonly Program[] {
  const { dice, features } = workshop;
  const edited = dice.pick(programs);
  const sites = [edited, ...edited.functions]
    .filter(({ variables }) => variables.length > 0)
    .flatMap((scope) => statementsIn(scope.body).map((statement) => ({ scope, statement })));
  if (sites.length === 0) return programs;
  const { scope, statement } = dice.pick(sites);
  const fragments = new Fragments(dice, scope.variables, features);
  const replacements = replacementsAt(workshop, fragments, statement, scope.body);
  const apply = (program: Program, isSame: (a: Statement, b: Statement) => boolean) =>
    fragments.withDefinitions(
      editProgram(program, { statement: (found) => replacements.find(([old]) => isSame(old, found))?.[1] }),
    );
  const editsBoth = dice.chance(0.5);
  return programs.map((program) => {
    if (program === edited) return apply(program, (a, b) => a === b);
    return editsBoth ? apply(program, (a, b) => printStatement(a) === printStatement(b)) : program;
  });
}

function replacementsAt({ dice, donor }: Workshop, fragments: Fragments, target: Statement, body: Block): Replacements {
  const by = (make: () => Block) => (): Replacements => [[target, make()]];
  const beside = (added: Block) => dice.pick([[...added, target], [target, ...added], [target, ...added], added]);
  const borrowed = () => {
    const program = donor();
    return program ? fragments.borrowed(program) : [];
  };
  const inner = blocksOf(target);
  const apart = statementsIn(body).filter((other) => !holds(target, other) && !holds(other, target));
  const swapped = (other: Statement): Replacements => [
    [target, [other]],
    [other, [target]],
  ];
  return dice.oneOf<Replacements>(
    [expressionsOf(target).length > 0 && 10, by(() => [withOtherExpression(fragments, target)])],
    [1.5, by(() => [])],
    [1.5, by(() => [target, target])],
    [apart.length > 0 && 1.5, () => swapped(dice.pick(apart))],
    [inner.length > 0 && 1, by(() => dice.pick(inner))],
    [4, by(() => [wrapped(fragments, target)])],
    [3, by(() => beside(fragments.block((scope) => block(scope, dice.pick([1, 1, 1, 2, 3])))))],
    [2, by(() => beside(borrowed()))],
  );
}

const holds = (outer: Statement, inner: Statement) => statementsIn([outer]).includes(inner);

function guard(fragments: Fragments) {
  return fragments.expression((scope) => condition(scope, { depth: scope.dice.between(0, 1), pure: false }));
}

function withOtherExpression(fragments: Fragments, statement: Statement): Statement {
  const { dice } = fragments;
  const { kind } = statement;
  if (kind === "assign" && dice.chance(0.1)) return { ...statement, target: fragments.name() };
  return withRoots(statement, (root) =>
    dice.oneOf(
      [4, () => editedExpression(fragments, root)],
      [kind === "choice" && 4, () => otherProbability(fragments, root)],
      [(kind === "if" || kind === "while" || kind === "observe") && 1, () => guard(fragments)],
    ),
  );
}

function wrapped(fragments: Fragments, statement: Statement): Statement {
  const { dice } = fragments;
  const body = [statement];
  const [first, second] = dice.chance(0.7) ? [body, []] : [[], body];
  const counter = fragments.name();
  const countdown = assign(counter, binary(variable(counter), "-", number(1)));
  const coin = binary(draw("bernoulli", ratio(1, 3)), "=", number(1));
  return dice.oneOf<Statement>(
    [3, () => branch(guard(fragments), first, second)],
    [3, () => choice(first, fragments.expression(probability), second)],
    [2, () => ({ kind: "loop", count: number(dice.pick([0, 1, 2, 2, 3])), body })],
    [2, () => ({ kind: "query", body })],
    [1, () => ({ kind: "while", guard: binary(variable(counter), ">", number(0)), body: [statement, countdown] })],
    [1, () => ({ kind: "while", guard: coin, body })],
  );
}
