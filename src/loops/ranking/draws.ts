/** A draw with few values branches. Any other is an unknown with bounds and, where that is affine, a mean. */

import { NoClosedForm, Singular, unless } from "../../algebra/control/failures.js";
import { derivative } from "../../algebra/forms/derivative.js";
import { Form } from "../../algebra/forms/form.js";
import { Rational } from "../../algebra/numbers/rational.js";
import { newVariable } from "../../algebra/polynomials/symbols.js";
import { limitAtOne, taylorCoefficients } from "../../algebra/series/expansion.js";
import { Affine } from "../../algebra/solving/affine.js";
import { maximize } from "../../algebra/solving/simplex.js";
import type { Expression, ExpressionOf } from "../../language/tree.js";
import type { DrawShape, TrialShape } from "../../semantics/distributions/definition.js";
import { DISTRIBUTIONS } from "../../semantics/distributions/table.js";
import type { SymbolicContext } from "./analysis.js";
import { evaluate, evaluateAll } from "./expressions.js";
import { namesIn } from "./slice.js";
import {
  anyOf,
  assume,
  bind,
  type Chance,
  chance,
  type Next,
  nodesOf,
  type Path,
  pathsOf,
  result,
  type SymbolicValue,
  split,
  type Tree,
} from "./tree.js";
import { expectationsOf } from "./unknowns.js";

const MAX_ENUMERATED = 10n;
const MAX_SUMMED = 4n;
/** How many of the least values of an infinite draw are peeled. */
const PEELED = 3n;

/** `symbolic` is a constant strictly inside its domain; `varying` depends on the state. */
type Weight = Rational | "symbolic" | "varying";

function weightOf(expression: Expression, { value }: Path, { analysis }: SymbolicContext): Weight {
  if (value?.isConstant) return value.offset;
  const form = analysis.constants.formOf(expression);
  return form ? (form.isRational ? form.scale : "symbolic") : "varying";
}

const isProbability = (weight: Rational): boolean => weight.sign >= 0 && weight.compare(Rational.ONE) <= 0;

/** A probability that is invalid counts as any, so that the error is not taken for an end of the loop. */
function branch(weights: readonly Weight[], path: Path, choices: readonly Next[]): Tree {
  const isValid = weights.every((weight) => weight === "symbolic" || (weight !== "varying" && isProbability(weight)));
  if (!isValid) return anyOf(path, choices);
  return chance(
    weights.map((weight, i) => ({
      weight: weight instanceof Rational ? weight : undefined,
      part: () => choices[i](path),
    })),
  );
}

const complement = (weight: Weight): Weight => (weight instanceof Rational ? Rational.ONE.subtract(weight) : weight);

export function toss(probability: Expression, path: Path, context: SymbolicContext, heads: Next, tails: Next): Tree {
  return bind(evaluate(probability, path, context), (own) => {
    const weight = weightOf(probability, own, context);
    return branch([weight, complement(weight)], own, [heads, tails]);
  });
}

const constantly =
  (value: bigint): Next =>
  (path) =>
    result(path, Affine.integer(value));

interface Summary {
  readonly least: Affine;
  readonly most?: Affine;
  readonly mean?: Affine;
  readonly isFixed: boolean;
  /** Whether `least` has a positive probability; true if it is missing. */
  readonly reachesLeast?: boolean;
  /** It is `least` if this many independent trials, which are the same in every state, all go one way. */
  readonly trials?: Affine;
}

function summarize(
  { least, most, mean, isFixed, reachesLeast = true, trials }: Summary,
  path: Path,
  { analysis }: SymbolicContext,
): Tree {
  const { unknowns } = analysis;
  const drawn = mean
    ? unknowns.draw(path, { mean: mean.subtract(least), isFixed, reachesZero: isFixed && reachesLeast, trials })
    : { ...path, value: unknowns.create(path.drawn) };
  const value = least.add(drawn.value);
  return most ? assume(drawn, [most.subtract(value)], (own) => result(own, value)) : result(drawn, value);
}

export function drawNamed(
  { distribution, operands }: ExpressionOf<"draw">,
  path: Path,
  context: SymbolicContext,
): Tree {
  const shape = DISTRIBUTIONS[distribution].shape(operands);
  switch (shape.kind) {
    case "coin":
    case "failures":
      return bind(evaluate(shape.probability, path, context), (own) =>
        drawTrial(shape, weightOf(shape.probability, own, context), own, context),
      );
    case "uniform":
      return evaluateAll([shape.low, shape.high], path, context, (own, [low, high]) =>
        uniform(low, high, own, context),
      );
    case "sum":
      return evaluateAll([shape.count, shape.trial.probability], path, context, (own, [count]) => {
        const weight = weightOf(shape.trial.probability, own, context);
        const trial: Next = (before) => drawTrial(shape.trial, weight, before, context);
        return sum(trial, weight !== "varying", { ...own, value: count }, context);
      });
    case "unbounded":
      return bind(evaluate(shape.parameter, path, context), (own) => unbounded(shape, own, context));
  }
}

function drawTrial({ kind }: TrialShape, weight: Weight, path: Path, context: SymbolicContext): Tree {
  switch (kind) {
    case "coin":
      return branch([weight, complement(weight)], path, [constantly(1n), constantly(0n)]);
    case "failures":
      return geometric(weight, 0n, path, context);
  }
}

/** The path's value is the parameter. */
function unbounded(shape: Extract<DrawShape, { kind: "unbounded" }>, path: Path, context: SymbolicContext): Tree {
  const { parameter, least } = shape;
  const weight = weightOf(parameter, path, context);
  if (weight instanceof Rational && weight.isZero) return constantly(0n)(path);
  if (weight === "varying" || !context.analysis.shouldPeel()) {
    const mean = shape.mean === "parameter" ? path.value : undefined;
    return summarize(
      { least: Affine.integer(least), mean, isFixed: weight !== "varying", trials: mean },
      path,
      context,
    );
  }
  const rest: Next = (after) => summarize({ least: Affine.integer(least + 2n), isFixed: true }, after, context);
  return branch(["symbolic", "symbolic", "symbolic"], path, [constantly(least), constantly(least + 1n), rest]);
}

/** What is left of a geometric draw after `failures` is geometric again. */
function geometric(weight: Weight, failures: bigint, path: Path, context: SymbolicContext): Tree {
  if (weight instanceof Rational && weight.isOne) return constantly(0n)(path);
  const isFixed = weight !== "varying";
  if (isFixed && failures < PEELED && context.analysis.shouldPeel()) {
    const rest: Next = (own) => geometric(weight, failures + 1n, own, context);
    return branch([weight, complement(weight)], path, [constantly(failures), rest]);
  }
  const isKnown = weight instanceof Rational && weight.sign > 0 && isProbability(weight);
  const mean = isKnown ? Affine.constant(weight.inverse()).add(Affine.integer(failures - 1n)) : undefined;
  return summarize({ least: Affine.integer(failures), mean, isFixed }, path, context);
}

function uniform(least: SymbolicValue, most: SymbolicValue, path: Path, context: SymbolicContext): Tree {
  if (!least || !most || least.denominator !== 1n) return result(path, undefined);
  const width = most.subtract(least);
  const mean = least.add(width, Rational.of(1n, 2n));
  const count = width.isConstant ? width.offset.floor() + 1n : undefined;
  if (count === undefined || count < 1n) {
    const valid: Next = (own) => summarize({ least, most, mean, isFixed: false }, own, context);
    return split(path, width, valid, (own) => result(own, undefined));
  }
  const single = (value: Affine): Chance<() => Tree> => ({
    weight: Rational.of(1n, count),
    part: () => result(path, value),
  });
  if (count <= MAX_ENUMERATED) {
    return chance(Array.from({ length: Number(count) }, (_, i) => single(least.add(Affine.integer(BigInt(i))))));
  }
  if (!context.analysis.shouldPeel()) return summarize({ least, most, mean, isFixed: true }, path, context);
  const middle = { least: least.add(Affine.ONE), most: most.subtract(Affine.ONE), mean, isFixed: true };
  const rest = { weight: Rational.of(count - 2n, count), part: () => summarize(middle, path, context) };
  return chance([single(least), single(most), rest]);
}

export function drawCategorical({ outcomes }: ExpressionOf<"categorical">, path: Path, context: SymbolicContext): Tree {
  const probabilities = outcomes.map(({ probability }) => probability);
  return evaluateAll(probabilities, path, context, (own, values) => {
    const weights = probabilities.map((probability, i) => weightOf(probability, { ...own, value: values[i] }, context));
    return branch(
      weights,
      own,
      outcomes.map(
        ({ value }): Next =>
          (before) =>
            evaluate(value, before, context),
      ),
    );
  });
}

export function drawGiven({ series }: ExpressionOf<"pgf">, path: Path, context: SymbolicContext): Tree {
  const variable = newVariable("formal");
  const form = context.analysis.constants.formOf(series, Form.symbol(variable));
  const read = <Result>(compute: (own: Form) => Result): Result | undefined =>
    form && unless(Singular, () => unless(NoClosedForm, () => compute(form)));
  const limit = read((own) => limitAtOne(derivative(own, variable), variable));
  const mean = limit instanceof Form && limit.isRational ? Affine.constant(limit.scale) : undefined;
  const atZero = read((own) => taylorCoefficients(own, variable)(0));
  const reachesLeast = atZero?.isNumber === true && !atZero.isZero;
  return summarize({ least: Affine.ZERO, mean, isFixed: true, reachesLeast }, path, context);
}

export function drawIid({ summand, count }: ExpressionOf<"iid">, path: Path, context: SymbolicContext): Tree {
  const trial: Next = (own) => evaluate(summand, own, context);
  return bind(evaluate(count, path, context), (own) => sum(trial, namesIn(summand).length === 0, own, context));
}

/** The sum of as many trials as the path's value says. */
function sum(trial: Next, isFixed: boolean, path: Path, context: SymbolicContext): Tree {
  const count = path.value;
  if (count?.denominator !== 1n) {
    // The trial gives up if it may not end.
    trial(path);
    return result(path, undefined);
  }
  const rest = count.subtract(Affine.ONE);
  const some: Next = (own) => {
    if (!(count.isConstant && count.offset.numerator <= MAX_SUMMED) && !context.analysis.shouldPeel()) {
      return summarizeSum(trial, count, isFixed, own, context);
    }
    return bind(trial(own), (first) => {
      const others =
        rest.isConstant && rest.offset.numerator < MAX_SUMMED
          ? sum(trial, isFixed, { ...first, value: rest }, context)
          : summarizeSum(trial, rest, isFixed, first, context);
      return bind(others, (after) => result(after, after.value && first.value?.add(after.value)));
    });
  };
  return split(path, rest, some, constantly(0n));
}

function summarizeSum(trial: Next, count: Affine, isFixed: boolean, path: Path, context: SymbolicContext): Tree {
  const { unknowns } = context.analysis;
  const tree = trial(path);
  const paths = pathsOf(tree);
  const isPlain = nodesOf(tree).every(
    (node) => node.kind !== "exit" && (node.kind !== "test" || node.branches.length === 1),
  );
  if (!paths.every(({ value }) => value?.denominator === 1n)) return result(path, undefined);
  const extreme = (sign: bigint): Affine | undefined => {
    const maxima = paths.map(({ value, facts }) => maximize((value as Affine).times(Rational.of(sign)), facts));
    const values = maxima.flatMap((maximum) => (maximum.kind === "finite" ? [maximum.value] : []));
    if (values.length < paths.length || values.length === 0) return undefined;
    return count.times(Rational.of(sign * values.sort((left, right) => right.compare(left))[0].floor()));
  };
  const least = extreme(-1n);
  if (!least) return result(path, undefined);
  const means = isPlain ? expectationsOf(tree, ({ value }) => unknowns.meanOf(value as Affine)) : [];
  const mean = isFixed && means.length === 1 && means[0].isConstant ? count.times(means[0].offset) : undefined;
  // A trial has its least value where all that it draws is 0.
  const isLeast = ({ value }: Path): boolean =>
    value?.unknowns.every((index) => unknowns.noiseOf(index)?.reachesZero) === true &&
    least.subtract(count.times(value.offset)).isZero;
  const trials = mean && paths.some(isLeast) ? count : undefined;
  return summarize(
    { least, most: extreme(1n), mean, isFixed: count.isConstant, reachesLeast: false, trials },
    path,
    context,
  );
}
