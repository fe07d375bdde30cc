/** A `for` that is written out has a copy of each `while` in it. The user knows only the keyword, which they share. */
import type { LoopAnswer, LoopMethod } from "../contract/answers.js";
import { CredipError } from "../language/errors.js";
import type { Block, Position, Statement } from "../language/tree.js";
import { findLoop } from "../language/walk.js";
import type * as written from "../language/written-tree.js";
import { blocksOf } from "../language/written-walk.js";
import { loopsIn } from "./claimed-invariants.js";
import type { Computation } from "./computation.js";

const keywordsIn = (block: written.Block): Position[] =>
  block.flatMap((statement) => [
    ...(statement.kind === "while" && statement.at ? [statement.at] : []),
    ...blocksOf(statement).flatMap(keywordsIn),
  ]);

/** Matches the invariants of other files to the `while` keywords. */
export function givenInvariants({ programs: [program, ...invariants], written }: Computation): Map<Statement, Block> {
  if (invariants.length === 0) return new Map();
  const [{ functions, body }] = written.programs;
  const keywords = [...functions.flatMap((own) => keywordsIn(own.body)), ...keywordsIn(body)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
  const misplaced = invariants.map(({ body }) => findLoop(body)).find((loop) => loop !== undefined);
  if (misplaced) {
    const advice = keywords.length === 0 ? " The files seem to be swapped: give the loop first." : "";
    throw new CredipError("type", `An invariant must be loop-free.${advice}`, misplaced.at);
  }
  if (invariants.length > keywords.length) {
    const count = `${invariants.length} for ${keywords.length}`;
    throw new CredipError(
      "type",
      `There are more invariants than \`while\` loops: ${count}.`,
      invariants[keywords.length].body[0]?.at,
    );
  }
  const given = new Map<Position | undefined, Block>(invariants.map(({ body }, index) => [keywords[index], body]));
  return new Map(
    loopsIn([...program.functions.flatMap(({ body }) => body), ...program.body]).flatMap((loop) => {
      const invariant = given.get(loop.at);
      return invariant ? [[loop, invariant]] : [];
    }),
  );
}

/** Of the copies of a loop, the one that was handled worst speaks for all. */
const SHORTFALL: Partial<Record<LoopMethod, number>> = { unreached: -1, "not-needed": 1, unrolled: 2 };

/** `answers` are those for the loops of `body`, in their order. */
export function oncePerKeyword(answers: readonly LoopAnswer[], body: Block): readonly LoopAnswer[] {
  const loops = loopsIn(body);
  if (loops.length !== answers.length) return answers;
  const worst = new Map<Position | undefined, LoopAnswer>();
  for (const [index, answer] of answers.entries()) {
    const other = worst.get(loops[index].at);
    if (!other || (SHORTFALL[answer.method] ?? 0) > (SHORTFALL[other.method] ?? 0)) worst.set(loops[index].at, answer);
  }
  return [...worst.values()];
}
