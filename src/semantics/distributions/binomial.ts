import { Form } from "../../algebra/forms/form.js";
import { asCount } from "../../algebra/numbers/range.js";
import { compound } from "../operations/drawing.js";
import { AffineValue } from "../pieces/affine.js";
import type { DistributionDefinition } from "./definition.js";

/** `binomial(n, p)`: `(1 - p + p X)^n`. */
export const binomial: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    const slot = context.scope.temporaryOf(node);
    evaluate.countInto(slot, node.operands[0], piece, context, (counted) =>
      evaluate.probability(node.operands[1], counted, context, (part, p) => {
        const trial = p.complement().add(p.multiply(Form.symbol(slot)));
        compound(part, slot, trial, (last) => emit(last, AffineValue.slot(slot)));
      }),
    );
  },
  range: ([count], rangeOf) => asCount(rangeOf(count)),
  shape: ([count, probability]) => ({ kind: "sum", count, trial: { kind: "coin", probability } }),
};
