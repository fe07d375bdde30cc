/** The rules for draws: a named distribution goes by its own file, a categorical one by its list. */
import { reduce } from "../../algebra/forms/cancel.js";
import { Form } from "../../algebra/forms/form.js";
import type { ExpressionOf } from "../../language/tree.js";
import type { OperandEvaluator } from "../distributions/definition.js";
import { DISTRIBUTIONS } from "../distributions/table.js";
import { requireIn } from "../operations/domains.js";
import type { ValueSink } from "../pieces/affine.js";
import { type Piece, weighted } from "../pieces/piece.js";
import { drawOrRecall } from "../planning/fixed-operands.js";
import type { RunContext } from "../run/context.js";
import { evaluate, evaluateNumber } from "./expression.js";
import { countInto } from "./iid.js";
import { evaluateProbability, evaluateWeight } from "./weight.js";

export function draw(node: ExpressionOf<"draw">, piece: Piece, context: RunContext, emit: ValueSink): void {
  drawOrRecall(node, piece, context, drawAfresh, emit);
}

function drawAfresh(node: ExpressionOf<"draw">, piece: Piece, context: RunContext, emit: ValueSink): void {
  // The rules call each other, so these functions may not exist yet while this module loads.
  const evaluator: OperandEvaluator = {
    value: evaluate,
    number: evaluateNumber,
    weight: evaluateWeight,
    probability: evaluateProbability,
    countInto,
  };
  DISTRIBUTIONS[node.distribution].draw(node, piece, context, evaluator, emit);
}

export function categorical(
  node: ExpressionOf<"categorical">,
  piece: Piece,
  context: RunContext,
  emit: ValueSink,
): void {
  let parts: [Piece, Form[]][] = [[piece, []]];
  for (const { probability } of node.outcomes) {
    const extended: [Piece, Form[]][] = [];
    for (const [part, earlier] of parts) {
      evaluateProbability(probability, part, context, (next, weight) => extended.push([next, [...earlier, weight]]));
    }
    parts = extended;
  }
  for (const [part, weights] of parts) {
    requireIn(reduce(Form.sum(weights)), "one", "The sum of these probabilities", node, context);
    node.outcomes.forEach(({ value }, i) => {
      if (!weights[i].isZero) evaluate(value, weighted(part, weights[i]), context, emit);
    });
  }
}
