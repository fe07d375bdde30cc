import { Form } from "../../algebra/forms/form.js";
import { NATURAL } from "../../algebra/numbers/range.js";
import { requireIn } from "../operations/domains.js";
import { drawFrom } from "../operations/drawing.js";
import type { DistributionDefinition } from "./definition.js";

/** `geometric(p)`, the failures before the first success: `p / (1 - (1 - p) X)`. */
export const geometric: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    evaluate.weight(node.operands[0], piece, context, (part, p) => {
      requireIn(p, "success", "The probability of geometric", node, context);
      drawFrom(node, part, context, (x) => geometricSeries(p, x), emit);
    });
  },
  range: () => NATURAL,
  shape: ([probability]) => ({ kind: "failures", probability }),
};

export const geometricSeries = (p: Form, x: Form): Form => p.divide(Form.ONE.subtract(p.complement().multiply(x)));
