/** One iteration of a loop as a tree of tests and chances, over unknowns that are natural numbers. */
import { Rational } from "../../algebra/numbers/rational.js";
import { Affine } from "../../algebra/solving/affine.js";
import { isFeasible } from "../../algebra/solving/simplex.js";

/** The loop is beyond this analysis, or may not end. */
export class GiveUp {}

/** Nothing stands for a value of which nothing is known. */
export type SymbolicValue = Affine | undefined;

/** What is known at one place in the tree. */
export interface Path {
  /** Each is at least 0. */
  readonly facts: readonly Affine[];
  readonly store: ReadonlyMap<string, Affine>;
  /** The unknowns that were drawn on the way. */
  readonly drawn: readonly number[];
  /** Of the expression that was evaluated last. */
  readonly value: SymbolicValue;
}

/** A missing weight is a positive constant that is not known. */
export interface Chance<Part> {
  readonly weight: Rational | undefined;
  readonly part: Part;
}

export type Tree =
  | { readonly kind: "leaf"; readonly path: Path }
  /** The loop has ended, perhaps by a violation or an error. */
  | { readonly kind: "exit" }
  | { readonly kind: "chance"; readonly branches: readonly Chance<Tree>[] }
  /** An adversary who knows the unknowns in `reads` picks a branch whose facts hold. */
  | { readonly kind: "test"; readonly reads: readonly number[]; readonly branches: readonly Branch[] };

interface Branch {
  readonly facts: readonly Affine[];
  readonly part: Tree;
}

export type Next = (path: Path) => Tree;

export const EXIT: Tree = { kind: "exit" };
export const leaf = (path: Path): Tree => ({ kind: "leaf", path });
export const result = (path: Path, value: SymbolicValue): Tree => leaf({ ...path, value });

/** Continues at every leaf. */
export function bind(tree: Tree, next: Next): Tree {
  if (tree.kind === "exit") return tree;
  if (tree.kind === "leaf") return next(tree.path);
  if (tree.kind === "test")
    return { ...tree, branches: tree.branches.map((own) => ({ ...own, part: bind(own.part, next) })) };
  return { ...tree, branches: tree.branches.map((own) => ({ ...own, part: bind(own.part, next) })) };
}

export function nodesOf(tree: Tree): Tree[] {
  return "branches" in tree ? [tree, ...tree.branches.flatMap(({ part }) => nodesOf(part))] : [tree];
}

export const pathsOf = (tree: Tree): Path[] =>
  nodesOf(tree).flatMap((node) => (node.kind === "leaf" ? [node.path] : []));

/** A branch of weight 0 is not built. */
export function chance(choices: readonly Chance<() => Tree>[]): Tree {
  const branches = choices
    .filter(({ weight }) => !weight?.isZero)
    .map(({ weight, part }) => ({ weight, part: part() }));
  return branches.length === 1 ? branches[0].part : { kind: "chance", branches };
}

export function assume(path: Path, facts: readonly Affine[], next: Next): Tree {
  return { kind: "test", reads: [], branches: [{ facts, part: next({ ...path, facts: [...path.facts, ...facts] }) }] };
}

/** A decision that may depend on anything that has happened. */
export function anyOf(path: Path, choices: readonly Next[]): Tree {
  return { kind: "test", reads: path.drawn, branches: choices.map((next) => ({ facts: [], part: next(path) })) };
}

/** The fact that `value < 0`. */
function negative(value: Affine): Affine {
  return value.times(Rational.of(-value.denominator)).subtract(Affine.ONE).tighten();
}

export function isNeverNegative(value: Affine, facts: readonly Affine[]): boolean {
  if (value.offset.sign >= 0 && [...value.coefficients.values()].every(({ sign }) => sign > 0)) return true;
  return !value.isConstant && !isFeasible([...facts, negative(value)]);
}

/** Branches on whether `value >= 0`. */
export function split(path: Path, value: Affine, atLeastZero: Next, below: Next): Tree {
  if (isNeverNegative(value, path.facts)) return atLeastZero(path);
  const opposite = negative(value);
  if (value.isConstant || isNeverNegative(opposite, path.facts)) return below(path);
  const branch = (fact: Affine, next: Next): Branch => ({
    facts: [fact],
    part: next({ ...path, facts: [...path.facts, fact] }),
  });
  return {
    kind: "test",
    reads: value.unknowns,
    branches: [branch(value.tighten(), atLeastZero), branch(opposite, below)],
  };
}

/** Branches on whether the path's value is not 0. */
export function ifTrue(path: Path, holds: Next, fails: Next): Tree {
  const { value } = path;
  if (!value) return anyOf(path, [holds, fails]);
  return split(path, value, (own) => split(own, value.negate(), fails, holds), holds);
}
