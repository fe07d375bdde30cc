/** Candidates with fewer statements. */

import {
  type Block,
  blocksOf,
  type Expression,
  expressionsOf,
  type Program,
  printStatement,
  type Statement,
} from "../../src/language/index.js";
import {
  ABORT,
  assign,
  binary,
  branch,
  draw,
  monomial,
  number,
  observe,
  ratio,
  soleLoop,
  statementsIn,
  statementsOf,
  VIOLATE,
  variable,
} from "../cases/nodes.js";
import type { Subject } from "../cases/subject.js";
import { editSubject } from "../cases/transforms/edit.js";
import { alike } from "./alike.js";
import { withoutShorthand } from "./shorthands.js";
import { glance } from "./validity.js";

const STARTS = 4;

/** Keeps one statement of a program, or of each of a pair. */
export function* isolated(subject: Subject): Iterable<Subject> {
  const [first, second] = subject.programs;
  const parts = ({ body }: Program): Block[] => [[], ...statementsIn(body).map((statement) => [statement])];
  const idle = (program: Program): Block[] => {
    const loop = subject.settings.command === "check" && soleLoop(program);
    return loop
      ? [[{ ...loop, guard: { kind: "boolean", value: false }, body: [] }], [{ ...loop, body: [] }]]
      : parts(program);
  };
  for (const body of idle(first).slice(0, second ? 12 : undefined)) {
    if (!second) yield { ...subject, programs: [{ ...first, body }] };
    for (const other of second ? parts(second).slice(0, 12) : []) {
      yield {
        ...subject,
        programs: [
          { ...first, body },
          { ...second, body: other },
        ],
      };
    }
  }
}

/** Drops a half, a quarter or an eighth of a long program, so that it does not shrink one statement at a time. */
export function* shortened(subject: Subject): Iterable<Subject> {
  const length = Math.max(...subject.programs.map(({ body }) => body.length));
  for (let width = length >> 1; width >= 2; width >>= 1) {
    for (let from = 0; from < length; from += width) {
      yield {
        ...subject,
        programs: subject.programs.map((program) => ({ ...program, body: program.body.toSpliced(from, width) })),
      };
    }
  }
}

/** Makes the body of a function the program. */
export function* unwrapped(subject: Subject): Iterable<Subject> {
  const [program, second] = subject.programs;
  for (const { variables, body } of second ? [] : program.functions) {
    const added = variables.filter(({ name }) => !program.variables.some((other) => other.name === name));
    const rest = {
      variables: [...program.variables, ...added],
      functions: program.functions.map((f) => (f.body === body ? { ...f, body: [] } : f)),
    };
    yield { ...subject, programs: [{ ...program, ...rest, body }] };
  }
}

function replacements(statement: Statement): Block[] {
  const blocks = blocksOf(statement);
  const [root] = expressionsOf(statement);
  const targets = new Set(
    statementsIn(blocks.flat()).flatMap((inner) => (inner.kind === "assign" ? [inner.target] : [])),
  );
  const draws = [...targets].flatMap((target) =>
    [draw("bernoulli", ratio(1, 2)), draw("geometric", ratio(1, 2))].map((value) => [assign(target, value)]),
  );
  const own = withoutShorthand(statement);
  if (statement.kind === "while") own.push([branch(root, statement.body)], [{ ...statement, invariant: undefined }]);
  if (statement.kind === "if") own.push([observe(root)]);
  if (statement.kind === "choice") own.push([observe(draw("bernoulli", root))]);
  return [[], ...blocks, ...own, ...draws, ...(blocks.length > 0 ? [[ABORT], [VIOLATE]] : [])];
}

/** Drops a statement, or puts a part of it or a plain draw in its place. */
export function* simplerStatements(subject: Subject): Iterable<Subject> {
  const statements = subject.programs.flatMap(statementsOf);
  for (const group of alike(statements, (statement) => printStatement(statement))) {
    for (const replacement of replacements(group[0])) {
      yield editSubject(subject, { statement: (statement) => (group.includes(statement) ? replacement : undefined) });
    }
  }
}

/** Replaces the first statements by a prior: a state that they reach, or a simple distribution. */
export function* startedLater(subject: Subject): Iterable<Subject> {
  const [program, second] = subject.programs;
  if (second || subject.settings.rewrites) return;
  for (let dropped = program.body.length; dropped >= 0; dropped--) {
    const rest = { ...subject, programs: [{ ...program, body: program.body.slice(dropped) }] };
    const before = { ...program, body: program.body.slice(0, dropped) };
    for (const prior of likelyStates(before, subject.prior)) yield { ...rest, prior };
    if (dropped !== 1 || before.body[0].kind !== "assign") continue;
    for (const series of simpleSeries(before.body[0].target)) {
      yield { ...rest, prior: series };
      yield { ...rest, prior: binary(subject.prior, "*", series) };
    }
  }
}

export function simpleSeries(name: string): Expression[] {
  const x = variable(name);
  return [x, binary(binary(number(1), "+", x), "/", number(2)), binary(number(1), "/", binary(number(2), "-", x))];
}

function likelyStates(program: Program, prior: Expression): Expression[] {
  const chain = glance(program, program.body, prior, 300);
  return typeof chain === "object"
    ? chain.finals.slice(0, STARTS).map(({ state }) => monomial(chain.variables, state))
    : [];
}
