/** Rewrites that keep a program's meaning from every state, violation and divergence included. */
import {
  type BinaryOperator,
  type Block,
  type Expression,
  expressionsOf,
  hasDraw,
  mapExpression,
  mapStatements,
  type Program,
  type Statement,
  withRoots,
} from "../../../src/language/index.js";
import {
  assign,
  binary,
  branch,
  choice,
  complement,
  draw,
  namesInBlock,
  nodesIn,
  not,
  number,
  observe,
  ratio,
  unranged,
  VIOLATE,
  variable,
  wholeNumber,
} from "../nodes.js";

type Rewrite = (block: Block, program: Program) => Block;

const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "=": "=",
  "!=": "!=",
  "+": "+",
  "*": "*",
};

export const NEGATED: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "=": "!=",
  "!=": "=",
};

const eachStatement =
  (rule: (statement: Statement) => Statement | Block | false): Rewrite =>
  (block) =>
    mapStatements(block, (statement) => rule(statement) || statement);

const eachNode = (rule: (node: Expression) => Expression | false | undefined): Rewrite =>
  eachStatement((statement) => withRoots(statement, (root) => mapExpression(root, (node) => rule(node) || node)));

/** For a distribution whose arguments hold no draw, and so may be evaluated twice. */
const eachDraw = (distribution: string, rule: (...operands: Expression[]) => Expression): Rewrite =>
  eachNode(
    (node) =>
      node.kind === "draw" &&
      node.distribution === distribution &&
      !node.operands.some(hasDraw) &&
      rule(...node.operands),
  );

/** A call may violate or diverge, so its place in the order matters. */
const hasCall = (root: Expression) => nodesIn(root).some(({ kind }) => kind === "call");

const onLast =
  (rule: (last: Block, program: Program) => Block): Rewrite =>
  (block, program) => [...block.slice(0, -1), ...rule(block.slice(-1), program)];

const splitOn = (test: (subject: Expression) => Expression): Rewrite =>
  onLast((last, { variables }) =>
    variables.length > 0 ? [branch(test(variable(variables[0].name)), last, last)] : last,
  );

function pushIntoBranches([first, ...rest]: Block): Block {
  if (first?.kind === "if") return [branch(first.guard, [...first.ifTrue, ...rest], [...first.ifFalse, ...rest])];
  if (first?.kind === "choice") return [choice([...first.left, ...rest], first.probability, [...first.right, ...rest])];
  return first ? [first, ...pushIntoBranches(rest)] : [];
}

function swapIndependent([first, second, ...rest]: Block): Block {
  if (!second) return first ? [first] : [];
  const plain = [first, second].every((s) => s.kind === "assign" && !expressionsOf(s).some(hasCall));
  const used = namesInBlock([first]);
  const independent = plain && !namesInBlock([second]).some((name) => used.includes(name));
  return independent ? [second, first, ...rest] : [first, ...swapIndependent([second, ...rest])];
}

function addAndSubtract(block: Block, program: Program): Block {
  const step = (name: string, operator: "+" | "-") => assign(name, binary(variable(name), operator, number(2)));
  return [
    ...block,
    ...unranged(program)
      .slice(0, 1)
      .flatMap((name) => [step(name, "+"), step(name, "-")]),
  ];
}

export const REWRITES: Readonly<Record<string, Rewrite>> = {
  "swap-choice": eachStatement((s) => s.kind === "choice" && choice(s.right, complement(s.probability), s.left)),
  "choice-as-if": eachStatement(
    (s) => s.kind === "choice" && branch(draw("bernoulli", s.probability), s.left, s.right),
  ),
  "negate-guard": eachStatement((s) => s.kind === "if" && branch(not(s.guard), s.ifFalse, s.ifTrue)),
  "observe-as-if": eachStatement((s) => s.kind === "observe" && branch(s.condition, [], [VIOLATE])),
  "observe-twice": eachStatement((s) => s.kind === "observe" && !hasDraw(s.condition) && [s, s]),
  "split-conjunction": eachStatement((s) => {
    const [test] = expressionsOf(s);
    if (test?.kind !== "binary" || test.operator !== "&") return false;
    if (s.kind === "observe") return [observe(test.left), observe(test.right)];
    return s.kind === "if" && branch(test.left, [branch(test.right, s.ifTrue, s.ifFalse)], s.ifFalse);
  }),
  "peel-loop": eachStatement((s) => {
    const count = s.kind === "loop" && wholeNumber(s.count);
    return s.kind === "loop" && !!count && [...s.body, { ...s, count: number(count - 1n) }];
  }),
  "split-on-threshold": splitOn((x) => binary(x, "<", number(3))),
  "split-on-residue": splitOn((x) => binary(binary(x, "%", number(2)), "=", number(1))),
  "split-on-coin": onLast((last) => [choice(last, ratio(1, 3), last)]),
  "push-into-branches": pushIntoBranches,
  "swap-independent": swapIndependent,
  "add-and-subtract": addAndSubtract,
  "idle-start": (block) => [choice([], ratio(1, 2), []), ...block],
  mirror: eachNode((node) => {
    const mirrored = node.kind === "binary" && !hasCall(node) && MIRRORED[node.operator];
    return node.kind === "binary" && mirrored && binary(node.right, mirrored, node.left);
  }),
  "negate-comparison": eachNode((node) => {
    const negated = node.kind === "binary" && NEGATED[node.operator];
    return node.kind === "binary" && negated && not(binary(node.left, negated, node.right));
  }),
  "de-morgan": eachNode(
    (node) =>
      node.kind === "binary" &&
      (node.operator === "&" || node.operator === "||") &&
      not(binary(not(node.left), node.operator === "&" ? "||" : "&", not(node.right))),
  ),
  "bernoulli-as-categorical": eachDraw("bernoulli", (p) => ({
    kind: "categorical",
    outcomes: [
      { value: number(0), probability: complement(p) },
      { value: number(1), probability: p },
    ],
  })),
  "binomial-as-iid": eachDraw("binomial", (count, p) => ({ kind: "iid", summand: draw("bernoulli", p), count })),
  "shift-unif": eachDraw("unif", (low, high) =>
    binary(draw("unif", binary(low, "+", number(1)), binary(high, "+", number(1))), "-", number(1)),
  ),
  "memoryless-geometric": eachDraw("geometric", (p) => ({
    kind: "categorical",
    outcomes: [
      { value: number(0), probability: p },
      { value: binary(draw("geometric", p), "+", number(1)), probability: complement(p) },
    ],
  })),
  "split-poisson": eachDraw("poisson", (rate) => {
    const half = draw("poisson", binary(rate, "/", number(2)));
    return binary(half, "+", half);
  }),
};

/** Names that are no rewrites are ignored. */
export function rewritten(block: Block, names: readonly string[], program: Program): Block {
  return names.reduce(
    (result, name) => (Object.hasOwn(REWRITES, name) ? REWRITES[name](result, program) : result),
    block,
  );
}
