/** Which constructs stand inside which, at any depth. A function's body is not inside its calls. */
import { nodesIn, nodesInBlock, nodesOf, statementsIn, statementsOf } from "../../properties/cases/nodes.js";
import { operandsOf, PLAINEST_FIRST } from "../../properties/cases/operands.js";
import { blocksOf, childrenOf, expressionsOf } from "../../src/language/index.js";

const STATEMENTS = ["skip", "abort", "assign", "observe", "choice", "if", "loop", "while", "query"];
const DRAWS = [...PLAINEST_FIRST, "categorical", "iid", "pgf", "call"];

const ofKind = (items, ...kinds) => items.filter(({ kind }) => kinds.includes(kind));
const statements = (program, ...kinds) => ofKind(statementsOf(program), ...kinds);
const nodes = (program, ...kinds) => ofKind(nodesOf(program), ...kinds);
const operands = (program, role) => nodes(program, "draw").flatMap((draw) => operandsOf(draw, (its) => its === role));

/** Each of these may hold any statement, and through it any draw. */
const BLOCKS = {
  choice: (program) => statements(program, "choice").flatMap(blocksOf),
  if: (program) => statements(program, "if").flatMap(blocksOf),
  loop: (program) => statements(program, "loop").flatMap(blocksOf),
  while: (program) => statements(program, "while").map(({ body }) => body),
  "query block": (program) => statements(program, "query").flatMap(blocksOf),
  "function body": (program) => program.functions.map(({ body }) => body),
};

/** Each of these may hold any draw, and no statement. The count of a `loop` is a constant, so it is not among them. */
const POSITIONS = {
  guard: (program) => statements(program, "if", "while", "observe").flatMap(expressionsOf),
  probability: (program) => [
    ...statements(program, "choice").flatMap(expressionsOf),
    ...operands(program, "probability"),
    ...nodes(program, "categorical").flatMap(({ outcomes }) => outcomes.map(({ probability }) => probability)),
  ],
  count: (program) => [...nodes(program, "iid").map(({ count }) => count), ...operands(program, "count")],
  "draw operand": (program) => nodes(program, "draw", "categorical").flatMap(childrenOf),
  "iid summand": (program) => nodes(program, "iid").map(({ summand }) => summand),
  "call argument": (program) => nodes(program, "call").flatMap(childrenOf),
};

const keyOf = (outer, inner) => `${outer}/${inner}`;

function pairsIn(program) {
  const named = (outer, inside) => inside.map(({ kind, distribution }) => keyOf(outer, distribution ?? kind));
  return [
    ...Object.entries(BLOCKS).flatMap(([outer, find]) =>
      find(program).flatMap((block) => named(outer, [...statementsIn(block), ...nodesInBlock(block)])),
    ),
    ...Object.entries(POSITIONS).flatMap(([outer, find]) =>
      find(program).flatMap((root) => named(outer, nodesIn(root))),
    ),
  ];
}

export class PairCounter {
  #counts = new Map();

  /** The programs of one case. */
  add(programs) {
    for (const key of new Set(programs.flatMap(pairsIn))) this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
  }

  table() {
    return Object.keys({ ...BLOCKS, ...POSITIONS }).flatMap((outer) =>
      [...STATEMENTS, ...DRAWS].map((inner) => ({
        outer,
        inner,
        isAllowed: outer in BLOCKS || DRAWS.includes(inner),
        cases: this.#counts.get(keyOf(outer, inner)) ?? 0,
      })),
    );
  }
}
