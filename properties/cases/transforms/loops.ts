import {
  type Block,
  mapStatements,
  mentionsCounter,
  type Program,
  type StatementOf,
} from "../../../src/language/index.js";
import { ABORT, branch, nodesInBlock, statementsIn } from "../nodes.js";

function withLoops(program: Program, replace: (loop: StatementOf<"while">) => Block): Program {
  const inBlock = (block: Block) =>
    mapStatements(block, (statement) => (statement.kind === "while" ? replace(statement) : statement));
  const functions = program.functions.map((definition) => ({ ...definition, body: inBlock(definition.body) }));
  return { ...program, functions, body: inBlock(program.body) };
}

/** Each loop with its first round written out. */
export function unfolded(program: Program): Program {
  return withLoops(program, (loop) => [branch(loop.guard, [...loop.body, loop])]);
}

/** Each loop diverges if it needs more than `depth` rounds. */
export function truncated(program: Program, depth: number): Program {
  const rounds = (loop: StatementOf<"while">, left: number): Block => [
    branch(loop.guard, left === 0 ? [ABORT] : [...loop.body, ...rounds(loop, left - 1)]),
  ];
  return withLoops(program, (loop) => rounds(loop, depth));
}

/** Whether the block means nothing outside the `for` that it is in. */
const needsCounter = (block: Block) =>
  nodesInBlock(block).some((node) => node.kind === "counter" && mentionsCounter(block, node.name));

/** For each loop with an invariant that can stand alone, the two programs that `check` takes. */
export function claimsIn(program: Program): [Program, Program][] {
  return [program, ...program.functions].flatMap(({ variables, body }) =>
    statementsIn(body).flatMap((statement): [Program, Program][] => {
      if (statement.kind !== "while" || !statement.invariant || needsCounter([statement])) return [];
      const { invariant, ...loop } = statement;
      const scope = { ...program, variables, queries: [] };
      return [
        [
          { ...scope, body: [loop] },
          { ...scope, body: invariant },
        ],
      ];
    }),
  );
}
