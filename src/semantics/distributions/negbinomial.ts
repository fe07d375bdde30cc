import { Form } from "../../algebra/forms/form.js";
import { NATURAL } from "../../algebra/numbers/range.js";
import { requireIn } from "../operations/domains.js";
import { compound } from "../operations/drawing.js";
import { AffineValue } from "../pieces/affine.js";
import type { DistributionDefinition } from "./definition.js";
import { geometricSeries } from "./geometric.js";

/** `negbinomial(r, p)`, the failures before the `r`-th success: `(p / (1 - (1 - p) X))^r`. */
export const negbinomial: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    const slot = context.scope.temporaryOf(node);
    evaluate.countInto(slot, node.operands[0], piece, context, (counted) =>
      evaluate.weight(node.operands[1], counted, context, (part, p) => {
        requireIn(p, "success", "The probability of negbinomial", node, context);
        compound(part, slot, geometricSeries(p, Form.symbol(slot)), (last) => emit(last, AffineValue.slot(slot)));
      }),
    );
  },
  range: () => NATURAL,
  shape: ([count, probability]) => ({ kind: "sum", count, trial: { kind: "failures", probability } }),
};
