/** Bounded model checking: every program up to a size, over a small alphabet, addressed by its index. */
import type { Case } from "../cases/case.js";

/** Statements in `x` and `y`, by their number of blocks. `_` stands for a block. Each names `x` first, if any. */
const ALPHABET: readonly (readonly string[])[] = [
  [
    "abort",
    "x := 0",
    "x := x + 1",
    "x := x - 1",
    "x := y",
    "x := 2 * x + y",
    "x := geometric(1/2)",
    "x := x + bernoulli(1/3)",
    "x := iid(bernoulli(1/2), y)",
    "x := unif(0, 2)",
    "observe(x < 2)",
    "observe(x != 1)",
    "observe(x % 2 = 1)",
  ],
  ["loop(2) { _ }", "query { _ }", "while (x = 1) { _ }"],
  ["{ _ } [1/3] { _ }", "if (x > 0) { _ } else { _ }"],
];

export const LARGEST_SIZE = 6;

const hasVariable = (statement: string) => /\bx\b/.test(statement);
const swapped = (statement: string) => statement.replace(/\b[xy]\b/g, (name) => (name === "x" ? "y" : "x"));

/** For each number of blocks: the statements without a variable, those that name `x` first, and all. */
const CHOICES = ALPHABET.map((statements) => ({
  neutral: statements.filter((statement) => !hasVariable(statement)),
  leading: statements.filter(hasVariable),
  all: [...statements, ...statements.filter(hasVariable).map(swapped)],
}));

/** A block whose statements are not yet chosen: for each statement, its blocks. */
type Skeleton = readonly (readonly Skeleton[])[];

function skeletons(size: number): Skeleton[] {
  if (size === 0) return [[]];
  return upTo(size).flatMap((inside) =>
    blocksOfOneStatement(inside).flatMap((first) => skeletons(size - 1 - inside).map((rest) => [first, ...rest])),
  );
}

function blocksOfOneStatement(size: number): Skeleton[][] {
  if (size === 0) return [[]];
  const pairs = upTo(size + 1).flatMap((left) =>
    skeletons(left).flatMap((first) => skeletons(size - left).map((second) => [first, second])),
  );
  return [...skeletons(size).map((only) => [only]), ...pairs];
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

function aritiesOf(skeleton: Skeleton): number[] {
  return skeleton.flatMap((blocks) => [blocks.length, ...blocks.flatMap(aritiesOf)]);
}

function countAll(arities: readonly number[]): number {
  return arities.reduce((count, arity) => count * CHOICES[arity].all.length, 1);
}

/** Of a program and its copy with `x` and `y` swapped, only the one that names `x` first is counted. */
function countCanonical(arities: readonly number[]): number {
  if (arities.length === 0) return 1;
  const [{ neutral, leading }, rest] = [CHOICES[arities[0]], arities.slice(1)];
  return leading.length * countAll(rest) + neutral.length * countCanonical(rest);
}

function statementsAt(arities: readonly number[], index: number, canonical: boolean): string[] {
  if (arities.length === 0) return [];
  const [{ neutral, leading, all }, rest] = [CHOICES[arities[0]], arities.slice(1)];
  const choose = (options: readonly string[], at: number, stillCanonical: boolean) => [
    options[at % options.length],
    ...statementsAt(rest, Math.floor(at / options.length), stillCanonical),
  ];
  if (!canonical) return choose(all, index, false);
  const named = leading.length * countAll(rest);
  return index < named ? choose(leading, index, false) : choose(neutral, index - named, true);
}

function fill(skeleton: Skeleton, statements: Iterator<string>): string {
  const texts = skeleton.map((blocks) => {
    const text: string = statements.next().value;
    return blocks.reduce((filled: string, inner) => filled.replace("_", fill(inner, statements)), text);
  });
  return texts.join("; ") || "skip";
}

export interface Space {
  readonly count: number;
  /** Says exactly which programs the space holds. */
  readonly description: string;
  /** Smaller programs come first. */
  caseAt(index: number): Case;
}

/** All programs of 1 to `size` statements. `size` is at most `LARGEST_SIZE`. */
export function exhaustiveSpace(size: number): Space {
  if (!Number.isInteger(size) || size < 1 || size > LARGEST_SIZE) {
    throw new RangeError(`The size of an exhaustive run is a whole number from 1 to ${LARGEST_SIZE}.`);
  }
  let count = 0;
  const parts = upTo(size)
    .flatMap((smaller) => skeletons(smaller + 1))
    .map((skeleton) => {
      const [arities, first] = [aritiesOf(skeleton), count];
      count += countCanonical(arities);
      return { skeleton, arities, first, end: count };
    });
  return {
    count,
    description:
      `Every program of 1 to ${size} statements, nested ones included, run from x = y = 0. The statements are ` +
      `${ALPHABET.flat().join("; ")}; and these with x and y swapped. _ is a block, and one of two blocks may be empty. ` +
      "Of two programs that differ only by swapping x and y, one is checked.",
    caseAt(index) {
      const part = index >= 0 && parts.find(({ end }) => index < end);
      if (!part) throw new RangeError(`There is no program ${index} in a space of ${count}.`);
      const body = fill(part.skeleton, statementsAt(part.arities, index - part.first, true).values());
      return { programs: [`nat x; nat y\n${body}\n`], prior: "1", inputs: {} };
    },
  };
}
