import { TRUTH } from "../../algebra/numbers/range.js";
import { AffineValue } from "../pieces/affine.js";
import { weighted } from "../pieces/piece.js";
import type { DistributionDefinition } from "./definition.js";

/** `bernoulli(p)`: `1 - p + p X`. */
export const bernoulli: DistributionDefinition = {
  draw(node, piece, context, evaluate, emit) {
    evaluate.probability(node.operands[0], piece, context, (part, p) => {
      if (!p.isOne) emit(weighted(part, p.complement()), AffineValue.ZERO);
      if (!p.isZero) emit(weighted(part, p), AffineValue.ONE);
    });
  },
  range: () => TRUTH,
  shape: ([probability]) => ({ kind: "coin", probability }),
};
