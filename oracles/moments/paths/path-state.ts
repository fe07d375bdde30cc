/** What is known at a point on a path. */
import type { ExpressionOf } from "../../../src/language/written-tree.js";
import { RealExtent } from "../arithmetic/extent.js";
import { addUp } from "../arithmetic/rounding.js";
import { extentIn, type StateBox, withExtent } from "../boxes/boxes.js";
import type { LightTail } from "../draws/draws.js";
import { flatValue, initialValue, type PathValue } from "./affine.js";

export interface PathState {
  readonly box: StateBox;
  /** Of the variables that the path has assigned. The extents in `box` are newer. */
  readonly values: ReadonlyMap<string, PathValue>;
  /** The least rate and the summed scales of the endless draws so far. */
  readonly excess: Pick<LightTail, "rate" | "scale">;
  readonly isInCall: boolean;
}

const ZERO_VALUE = flatValue(RealExtent.ZERO);

export const pathFrom = (box: StateBox): PathState => ({
  box,
  values: new Map(),
  excess: { rate: Infinity, scale: 0 },
  isInCall: false,
});

export function valueIn({ box, values }: PathState, name: string): PathValue {
  const value = values.get(name);
  return value ? { ...value, extent: extentIn(box, name) } : initialValue(name, box);
}

function withValue(state: PathState, name: string, value: PathValue): PathState {
  const box = withExtent(state.box, name, value.extent.natural());
  return { ...state, box, values: new Map(state.values).set(name, value) };
}

/** A value that is cut off at 0 is no longer linear, so that case is a path of its own. */
export function storing(name: string, value: PathValue, state: PathState): PathState[] {
  const { low, high } = value.extent;
  const cases = low >= 0 ? [value] : high > 0 ? [value, ZERO_VALUE] : [ZERO_VALUE];
  return cases.map((stored) => withValue(state, name, stored));
}

/** At the start of a function's body, given the values of the arguments. */
export function entering(
  { callee, bindings }: ExpressionOf<"call">,
  given: readonly PathValue[],
  caller: PathState,
): PathState {
  const values = new Map(callee.variables.map(({ name }) => [name, ZERO_VALUE]));
  given.forEach((value, index) => {
    values.set(bindings[index].name, value.extent.low >= 0 ? value : flatValue(value.extent.natural()));
  });
  const box = new Map([...values].map(([name, { extent }]) => [name, extent.natural()]));
  return { box, values, excess: caller.excess, isInCall: true };
}

export function pastDraw(state: PathState, tail: LightTail | undefined): PathState {
  if (!tail) return state;
  const { rate, scale } = state.excess;
  return { ...state, excess: { rate: Math.min(rate, tail.rate), scale: addUp(scale, tail.scale) } };
}
