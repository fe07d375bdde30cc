/** A value on one path through a block, as a linear function of the state in which the path began. */
import type { BinaryOperator, UnaryOperator } from "../../../src/language/written-tree.js";
import { RealExtent } from "../arithmetic/extent.js";
import { ON_ONE_EXTENT, ON_TWO_EXTENTS } from "../arithmetic/operators.js";
import { extentIn, type StateBox } from "../boxes/boxes.js";

/** No variable has this name. It stands for how far the draws of a path, together, went past their listed values. */
export const EXCESS = "+";

/** The value lies in `extent`, and also in `offset` plus the sum of each slope times its variable. */
export interface PathValue {
  readonly extent: RealExtent;
  readonly offset: RealExtent;
  readonly slopes: ReadonlyMap<string, RealExtent>;
}

/** The states of a box in which some variables have given remainders. */
export interface StateCell {
  readonly box: StateBox;
  readonly modulus: number;
  readonly residues: ReadonlyMap<string, number>;
}

const NO_SLOPES: PathValue["slopes"] = new Map();
const MINUS_ONE = RealExtent.of(-1);

export const wholeBox = (box: StateBox): StateCell => ({ box, modulus: 1, residues: new Map() });

export const flatValue = (extent: RealExtent): PathValue => ({ extent, offset: extent, slopes: NO_SLOPES });

export function initialValue(name: string, box: StateBox): PathValue {
  return { extent: extentIn(box, name), offset: RealExtent.ZERO, slopes: new Map([[name, RealExtent.ONE]]) };
}

function mapValue({ extent, offset, slopes }: PathValue, linear: (part: RealExtent) => RealExtent): PathValue {
  const mapped = slopes.size === 0 ? slopes : new Map([...slopes].map(([name, slope]) => [name, linear(slope)]));
  return { extent: linear(extent), offset: linear(offset), slopes: mapped };
}

export const scaledValue = (value: PathValue, factor: RealExtent): PathValue =>
  mapValue(value, (part) => part.times(factor));

export function addValues(a: PathValue, b: PathValue): PathValue {
  const [extent, offset] = [a.extent.plus(b.extent), a.offset.plus(b.offset)];
  if (a.slopes.size === 0 || b.slopes.size === 0)
    return { extent, offset, slopes: a.slopes.size ? a.slopes : b.slopes };
  const slopes = new Map(a.slopes);
  for (const [name, slope] of b.slopes) slopes.set(name, slope.plus(slopes.get(name) ?? 0));
  return { extent, offset, slopes };
}

export const subtractValues = (a: PathValue, b: PathValue): PathValue => addValues(a, scaledValue(b, MINUS_ONE));

/** The remainder, if it is the same in all states of the cell. */
export function residueOf(value: PathValue, modulus: number, cell: StateCell): number | undefined {
  let sample = value.extent;
  if (sample.integer === undefined) {
    sample = value.offset;
    for (const [name, slope] of value.slopes) {
      const [only, residue] = [extentIn(cell.box, name).integer, cell.residues.get(name)];
      const period = only !== undefined ? 0 : residue !== undefined ? cell.modulus : 1;
      const stride = slope.times(RealExtent.of(period)).integer;
      if (stride === undefined || stride % modulus !== 0) return undefined;
      sample = sample.plus(slope.times(RealExtent.of(only ?? residue ?? 0)));
    }
  }
  return sample.integer === undefined ? undefined : sample.modulo(RealExtent.of(modulus)).integer;
}

/** What the slopes and the offset alone say of the value. */
export function extentByForm({ offset, slopes }: Omit<PathValue, "extent">, box: StateBox): RealExtent {
  return [...slopes].reduce((sum, [name, slope]) => sum.plus(slope.times(extentIn(box, name))), offset);
}

/** `a / b = c + (a - c b) / b`, where `c` cancels a slope. So `x / (x + 1)` is seen to rise with `x`. */
function divideValues(a: PathValue, b: PathValue, box: StateBox): PathValue {
  const plain = mapValue(a, (part) => part.over(b.extent));
  const [name, slope] = [...b.slopes].find(([shared]) => a.slopes.has(shared)) ?? [];
  const limit = name === undefined ? undefined : slope && a.slopes.get(name)?.over(slope);
  if (!limit?.isFinite) return plain;
  const rest = extentByForm(subtractValues(a, scaledValue(b, RealExtent.of(limit.low))), box);
  return flatValue(rest.over(b.extent).plus(limit.low).clamped(plain.extent));
}

export function applyToValue(operator: UnaryOperator, a: PathValue): PathValue {
  if (operator === "-") return scaledValue(a, MINUS_ONE);
  const extent = ON_ONE_EXTENT[operator](a.extent);
  const keepsSlopes = operator === "floor" && a.slopes.size > 0;
  return keepsSlopes ? { extent, offset: a.offset.minus(RealExtent.UNIT), slopes: a.slopes } : flatValue(extent);
}

export function applyToValues(operator: BinaryOperator, a: PathValue, b: PathValue, cell: StateCell): PathValue {
  if (operator === "+") return addValues(a, b);
  if (operator === "-") return subtractValues(a, b);
  if (operator === "*" && a.extent.isFinite && (a.slopes.size === 0 || !b.extent.isFinite))
    return scaledValue(b, a.extent);
  if (operator === "*" && b.extent.isFinite) return scaledValue(a, b.extent);
  if (operator === "/" && !b.extent.holdsZero) return divideValues(a, b, cell.box);
  const modulus = operator === "%" ? b.extent.integer : undefined;
  const residue = modulus !== undefined && modulus > 0 ? residueOf(a, modulus, cell) : undefined;
  return flatValue(residue === undefined ? ON_TWO_EXTENTS[operator](a.extent, b.extent) : RealExtent.of(residue));
}
