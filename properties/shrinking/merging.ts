/** Candidates in which one statement does the work of several. */
import { type Block, blocksOf, type Expression, type Statement, withBlocks } from "../../src/language/index.js";
import { assign, binary, complement, ratio, statementsIn, statementsOf, variable } from "../cases/nodes.js";
import type { Subject } from "../cases/subject.js";
import { editBlock, editSubject } from "../cases/transforms/edit.js";

const NEIGHBOURS = 3;

const replacing = (subject: Subject, changes: readonly (readonly [Statement, Block])[]) =>
  editSubject(subject, { statement: (statement) => changes.find(([old]) => old === statement)?.[1] });

/** Drops an assignment, and puts its value where the variable is read next. */
export function* inlined(subject: Subject): Iterable<Subject> {
  const statements = subject.programs.flatMap(statementsOf);
  for (const [index, first] of statements.entries()) {
    if (first.kind !== "assign") continue;
    const expression = (node: Expression) =>
      node.kind === "variable" && node.name === first.target ? first.value : undefined;
    for (const reader of statements.slice(index + 1, index + 1 + NEIGHBOURS)) {
      yield replacing(subject, [
        [first, []],
        [reader, editBlock([reader], { expression })],
      ]);
    }
  }
}

/** Puts a simple statement in the place of a block nearby. */
export function* moved(subject: Subject): Iterable<Subject> {
  const statements = subject.programs.flatMap(statementsOf).filter(({ kind }) => kind !== "skip");
  for (const [index, host] of statements.entries()) {
    const blocks = blocksOf(host);
    const inside = statementsIn(blocks.flat());
    const outside = statements
      .slice(Math.max(0, index - NEIGHBOURS))
      .filter((s) => blocksOf(s).length === 0 && !inside.includes(s));
    for (const guest of outside.slice(0, 2 * NEIGHBOURS)) {
      for (const at of blocks.keys())
        yield replacing(subject, [
          [guest, []],
          [host, [withBlocks(host, blocks.with(at, [guest]))]],
        ]);
    }
  }
}

/** Turns a choice between two values of one variable into a categorical draw. */
export function* drawn(subject: Subject): Iterable<Subject> {
  for (const statement of subject.programs.flatMap(statementsOf)) {
    if (statement.kind !== "choice") continue;
    const sides = blocksOf(statement).map((block) => block.find((inner) => inner.kind === "assign"));
    const target = sides.find((side) => side)?.target;
    if (!target) continue;
    const [left, right] = sides.map((side) => (side?.target === target ? side.value : variable(target)));
    const { probability } = statement;
    const outcomes = [
      { value: left, probability },
      { value: right, probability: complement(probability) },
    ];
    yield replacing(subject, [[statement, [assign(target, { kind: "categorical", outcomes })]]]);
  }
}

/** Lets the prior lack the mass that a statement loses. */
export function* lacking(subject: Subject): Iterable<Subject> {
  const [program, second] = subject.programs;
  for (const statement of second ? [] : statementsOf(program)) {
    if (!statementsIn([statement]).some(({ kind }) => kind === "abort" || kind === "while")) continue;
    for (const kept of [[], ...blocksOf(statement)]) {
      yield { ...replacing(subject, [[statement, kept]]), prior: binary(ratio(1, 2), "*", subject.prior) };
    }
  }
}
