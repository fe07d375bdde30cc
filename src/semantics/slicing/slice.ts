/** Computes only what is asked. */
import { tryWithOwnWork, tryWithShare } from "../../algebra/control/meter.js";
import { symbolCache } from "../../algebra/polynomials/symbols.js";
import type { Block, Expression } from "../../language/tree.js";
import type { SlotScope, VariableSet } from "../pieces/scope.js";
import type { RunContext } from "../run/context.js";
import { tasksOf } from "./dependencies.js";
import { type Footprint, footprintsOf } from "./footprint.js";
import { cheapOrder } from "./order.js";
import { inspected } from "./safety.js";

/** Of the limit on work. It is not taken from the run, which so never gets less far for it. */
const SHARE = 0.15;
/** With fewer variables, no order is much better than another. */
const FEW_VARIABLES = 5;

/** The latest slice of each block, since every round of an inference asks for the same. */
const slices = symbolCache<Block, { readonly scope: SlotScope; readonly key: string; readonly slice: Block }>();

/**
 * Some of the block's own statements, in an order that keeps few variables live together. From the prior, they give
 * the `asked` variables the same distribution, and have the same violation, divergence, errors and assumptions.
 */
export function sliceOf(block: Block, asked: VariableSet, prior: Expression | undefined, context: RunContext): Block {
  if (block.length < 2) return block;
  const { scope, run } = context;
  const given = prior ? scope.reads(prior) : 0n;
  const key = `${asked.toString(32)} ${given.toString(32)}`;
  const isShared = run.replacements.size === 0;
  const known = isShared ? slices.get(block) : undefined;
  if (known?.scope === scope && known.key === key) return known.slice;
  const slice = tryWithOwnWork(SHARE, () => sliceAfresh(block, asked, given, context)) ?? block;
  if (isShared) slices.set(block, { scope, key, slice });
  return slice;
}

function sliceAfresh(block: Block, asked: VariableSet, given: VariableSet, context: RunContext): Block {
  const { scope } = context;
  const footprints = footprintsOf(block, context);
  const isWide = scope.slots.length >= FEW_VARIABLES;
  if (!isWide && needed(footprints, asked).length === block.length) return block;
  const kept = needed(inspected(footprints, given, context), asked);
  const ordered = isWide ? tryWithShare(1, () => cheapOrder(tasksOf(kept, asked, given, scope))) : undefined;
  return (ordered ?? kept).map(({ statement }) => statement);
}

/** All but the quiet statements whose results nothing reads. */
function needed<Own extends Footprint>(footprints: readonly Own[], asked: VariableSet): Own[] {
  const kept: Own[] = [];
  let live = asked;
  for (const footprint of footprints.toReversed()) {
    const { role, reads, writes } = footprint;
    if (role === "quiet" && (writes & live) === 0n) continue;
    live = (live & ~writes) | reads;
    kept.push(footprint);
  }
  return kept.reverse();
}
