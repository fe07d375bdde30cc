import { Form } from "../../algebra/forms/form.js";
import { log } from "../../algebra/forms/functions.js";
import { NATURAL } from "../../algebra/numbers/range.js";
import { requireIn } from "../operations/domains.js";
import { drawFrom } from "../operations/drawing.js";
import type { DistributionDefinition } from "./definition.js";

/** `logdist(p)`: `log(1 - p X) / log(1 - p)`. */
export const logdist: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    evaluate.weight(node.operands[0], piece, context, (part, p) => {
      requireIn(p, "proper", "The parameter of logdist", node, context);
      drawFrom(node, part, context, (x) => log(Form.ONE.subtract(p.multiply(x))).divide(log(p.complement())), emit);
    });
  },
  range: () => NATURAL,
  shape: ([parameter]) => ({ kind: "unbounded", parameter, domain: "proper", least: 1n, mean: "unknown" }),
};
