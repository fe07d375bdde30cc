/** A starter engine: it enumerates the runs of a finite program, in floating point. Copy it, and make it yours. */
import { createInterface } from "node:readline";
import type { InferRequest } from "credip/testing";

type Tree = NonNullable<InferRequest["tree"]>;
type Block = Tree["program"]["body"];
/** The values of the variables. A run that has ended early stays in one of the two named states. */
type State = Readonly<Record<string, number>> | "violation" | "divergence";
type Weighted<Item> = [item: Item, probability: number][];

const FEATURES = `abort choice if observe loop bernoulli unif nested-draw variable-argument comparison
  variable-comparison connective subtraction product remainder indicator Ex`.split(/\s+/);

const surely = <Item>(item: Item): Weighted<Item> => [[item, 1]];
const toss = (heads: number) => [1 - heads, heads].flatMap((p, side): Weighted<number> => (p ? [[side, p]] : []));

/** Goes on from each item, and adds up the probabilities of equal results. */
function bind<A, B>(items: Weighted<A>, next: (item: A) => Weighted<B>): Weighted<B> {
  const sums = new Map<string, [B, number]>();
  for (const [item, p] of items) {
    for (const [result, q] of next(item)) {
      const key = JSON.stringify(result);
      sums.set(key, [result, p * q + (sums.get(key)?.[1] ?? 0)]);
    }
  }
  return [...sums.values()];
}

function apply(operator: string, a: number, b = 0): Weighted<number> {
  const arithmetic = { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "%": ((a % b) + b) % b, "^": a ** b };
  const tests = { "=": a === b, "!=": a !== b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b };
  const logic = { "&": b !== 0, "||": b !== 0, not: a === 0, indicator: a !== 0 };
  const results: Record<string, number | boolean> = Object.assign(arithmetic, tests, logic);
  return surely(Number(results[operator]));
}

function outcomes(node: NonNullable<Tree["prior"]>, state: Exclude<State, string>): Weighted<number> {
  const of = (part: typeof node) => outcomes(part, state);
  if (node.kind === "number") return surely(Number(node.numerator) / Number(node.denominator));
  if (node.kind === "boolean") return surely(Number(node.value));
  if (node.kind === "variable") return surely(state[node.name]);
  if (node.kind === "unary") {
    return bind(of(node.operand), (a) => (node.operator === "-" ? surely(-a) : apply(node.operator, a)));
  }
  if (node.kind === "binary") {
    const withRight = (a: number) => bind(of(node.right), (b) => apply(node.operator, a, b));
    return bind(of(node.left), (a) => (node.operator === (a ? "||" : "&") ? surely(a ? 1 : 0) : withRight(a)));
  }
  if (node.kind !== "draw") throw new Error(`\`${node.kind}\` is not among the features.`);
  const [first, second] = node.operands.map(of);
  if (node.distribution === "bernoulli") return bind(first, toss);
  const uniform = (low: number, n: number): Weighted<number> => Array.from({ length: n }, (_, i) => [low + i, 1 / n]);
  return bind(first, (low) => bind(second, (high) => uniform(low, high - low + 1)));
}

function step(node: Block[number], state: State): Weighted<State> {
  if (typeof state === "string" || node.kind === "skip") return surely(state);
  const of = (expression: NonNullable<Tree["prior"]>) => outcomes(expression, state);
  if (node.kind === "abort") return surely("divergence");
  if (node.kind === "assign") return bind(of(node.value), (a) => surely({ ...state, [node.target]: Math.max(0, a) }));
  if (node.kind === "observe") return bind(of(node.condition), (holds) => surely<State>(holds ? state : "violation"));
  if (node.kind === "if") return bind(of(node.guard), (holds) => run(holds ? node.ifTrue : node.ifFalse, state));
  if (node.kind === "loop") return run(Array<Block>(of(node.count)[0][0]).fill(node.body).flat(), state);
  if (node.kind !== "choice") throw new Error(`\`${node.kind}\` is not among the features.`);
  return bind(bind(of(node.probability), toss), (isLeft) => run(isLeft ? node.left : node.right, state));
}

function run(block: Block, start: State): Weighted<State> {
  return block.reduce((states, node) => bind(states, (state) => step(node, state)), surely(start));
}

function infer({ program, queries }: Tree, normalize: boolean) {
  const ends = run(program.body, Object.fromEntries(program.variables.map(({ name }) => [name, 0])));
  const mean = (weigh: (state: State) => number) => ends.reduce((sum, [state, p]) => sum + p * weigh(state), 0);
  const [accepted, asked] = [mean((state) => Number(state !== "violation")), [...program.queries, ...queries]];
  // A condition is 0 or 1, so its probability is its expectation. `!Print` has no answer.
  const answers = asked.flatMap((query) => {
    if (!("expression" in query)) return [];
    const total = mean((state) => (typeof state === "string" ? 0 : outcomes(query.expression, state)[0][0]));
    return { query: query.kind, value: accepted ? { decimal: total / (normalize ? accepted : 1) } : undefined };
  });
  const [violation, divergence] = [1 - accepted, mean((s) => Number(s === "divergence"))].map((p) => ({ decimal: p }));
  return { status: accepted ? "exact" : "undefined", violation, divergence, queries: answers };
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const { command, tree, normalize } = JSON.parse(line);
  const description = { protocol: 1, name: "starter.ts", input: "tree", features: FEATURES, tolerance: 1e-9 };
  console.log(JSON.stringify(command === "describe" ? description : infer(tree, normalize)));
});
