/** Symbolic execution of statements. It gives up where a run may diverge. */
import { Affine } from "../../algebra/solving/affine.js";
import type { Block, ExpressionOf, Statement, Variable } from "../../language/tree.js";
import { hasDraw } from "../../language/walk.js";
import type { SymbolicContext } from "./analysis.js";
import { toss } from "./draws.js";
import { branchOn, evaluate, evaluateAll } from "./expressions.js";
import { nestedStatements } from "./slice.js";
import {
  assume,
  bind,
  EXIT,
  GiveUp,
  leaf,
  type Next,
  type Path,
  type SymbolicValue,
  split,
  type Tree,
} from "./tree.js";

const MAX_UNROLLED = 16n;

export function execute(block: Block, path: Path, context: SymbolicContext): Tree {
  return block.reduce((tree, statement) => bind(tree, (own) => step(statement, own, context)), leaf(path));
}

function step(statement: Statement, path: Path, context: SymbolicContext): Tree {
  context.analysis.step();
  const run =
    (block: Block): Next =>
    (own) =>
      execute(block, own, context);
  switch (statement.kind) {
    case "skip":
      return leaf(path);
    case "abort":
      throw new GiveUp();
    case "assign":
      return bind(evaluate(statement.value, path, context), (own) => store(statement.target, own.value, own, context));
    case "choice":
      return toss(statement.probability, path, context, run(statement.left), run(statement.right));
    case "if":
      return branchOn(statement.guard, path, context, run(statement.ifTrue), run(statement.ifFalse));
    case "observe":
      return branchOn(statement.condition, path, context, leaf, () => EXIT);
    case "while": {
      if (!context.analysis.terminates(statement, context.variables)) throw new GiveUp();
      // No run leaves the inner loop while its guard holds, so any tree is sound there.
      const left: Next = (own) => branchOn(statement.guard, own, context, () => EXIT, leaf);
      return bind(forget(statement.body, path, context), hasDraw(statement.guard) ? leaf : left);
    }
    case "loop":
      return bind(evaluate(statement.count, path, context), (own) => repeat(statement.body, own, context));
    case "query":
      return skipOver(statement.body, path, context);
  }
}

const withValue = (path: Path, name: string, value: Affine): Path => ({
  ...path,
  store: new Map(path.store).set(name, value),
});

function store(name: string, value: SymbolicValue, path: Path, context: SymbolicContext): Tree {
  if (!value) return storeAny(name, path, context, () => []);
  return split(
    path,
    value,
    (own) => leaf(withValue(own, name, value)),
    (own) => leaf(withValue(own, name, Affine.ZERO)),
  );
}

function storeAny(name: string, path: Path, context: SymbolicContext, factsOf: (value: Affine) => Affine[]): Tree {
  const value = context.analysis.unknowns.create(path.drawn);
  return assume(path, factsOf(value), (own) => leaf(withValue(own, name, value)));
}

/** Any number of runs of the block. A variable that is only lowered, or only raised, stays on that side. */
function forget(block: Block, path: Path, context: SymbolicContext): Tree {
  const assignments = nestedStatements(block).filter((statement) => statement.kind === "assign");
  return [...new Set(assignments.map(({ target }) => target))].reduce((tree, name) => {
    const operators = assignments
      .filter(({ target }) => target === name)
      .map(({ value }) => {
        if (value.kind !== "binary" || value.left.kind !== "variable" || value.left.name !== name) return undefined;
        return value.right.kind === "number" || value.right.kind === "variable" ? value.operator : undefined;
      });
    const before = path.store.get(name);
    const factsOf = (value: Affine): Affine[] => {
      if (before && operators.every((operator) => operator === "-")) return [before.subtract(value)];
      return before && operators.every((operator) => operator === "+") ? [value.subtract(before)] : [];
    };
    return bind(tree, (own) => storeAny(name, own, context, factsOf));
  }, leaf(path));
}

/** Forgets what the block does, after checking that it ends from wherever its runs may lead. */
function skipOver(block: Block, path: Path, context: SymbolicContext): Tree {
  const after = forget(block, path, context);
  bind(after, (own) => execute(block, own, context));
  return after;
}

function repeat(body: Block, path: Path, context: SymbolicContext): Tree {
  if (!path.value?.isConstant) return skipOver(body, path, context);
  const count = path.value.offset.floor();
  if (count > MAX_UNROLLED) return bind(execute(body, path, context), (own) => skipOver(body, own, context));
  return execute(Array.from({ length: Number(count) }, () => body).flat(), path, context);
}

export function call({ callee, bindings }: ExpressionOf<"call">, path: Path, context: SymbolicContext): Tree {
  const variables = callee.variables.map((variable): Variable => ({ ...variable, lower: 0n }));
  const inner = { ...context, variables };
  return evaluateAll(
    bindings.map(({ value }) => value),
    path,
    context,
    (caller, values) => {
      const entry = leaf({ ...caller, store: new Map(variables.map(({ name }) => [name, Affine.ZERO])) });
      const bound = bindings.reduce(
        (tree, { name }, i) => bind(tree, (own) => store(name, values[i], own, inner)),
        entry,
      );
      const returned = bind(
        bind(bound, (own) => execute(callee.body, own, inner)),
        (own) => evaluate(callee.result, own, inner),
      );
      return bind(returned, (own) => leaf({ ...own, store: caller.store }));
    },
  );
}
