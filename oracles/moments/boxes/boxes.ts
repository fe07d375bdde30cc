/** Sets of states, given by an extent for each variable. Where no state is possible, there is no box. */
import type { BinaryOperator, Expression } from "../../../src/language/written-tree.js";
import { RealExtent } from "../arithmetic/extent.js";
import { OPPOSITE, truthOf } from "../arithmetic/operators.js";
import { addDown, addUp } from "../arithmetic/rounding.js";

export type StateBox = ReadonlyMap<string, RealExtent>;

export const extentIn = (box: StateBox, name: string): RealExtent => box.get(name) ?? RealExtent.NATURALS;

export const withExtent = (box: StateBox, name: string, extent: RealExtent): StateBox => new Map(box).set(name, extent);

export function mapBox(box: StateBox, change: (extent: RealExtent, name: string) => RealExtent): StateBox {
  const changed = new Map<string, RealExtent>();
  for (const [name, extent] of box) changed.set(name, change(extent, name));
  return changed;
}

export function hullOf(a: StateBox | undefined, b: StateBox | undefined): StateBox | undefined {
  return a && b && a !== b ? mapBox(a, (extent, name) => extent.hull(extentIn(b, name))) : (a ?? b);
}

export function holdsBox(outer: StateBox, inner: StateBox): boolean {
  for (const [name, extent] of outer) if (!extent.holds(extentIn(inner, name))) return false;
  return true;
}

type ExtentReader = (expression: Expression, box: StateBox) => RealExtent;

/** The integers of `own` that stand in this relation to some value of `other`. */
function related(own: RealExtent, relation: BinaryOperator, other: RealExtent): RealExtent {
  let { low, high } = own;
  if (relation === "<") high = Math.min(high, addUp(Math.ceil(other.high), -1));
  if (relation === ">") low = Math.max(low, addDown(Math.floor(other.low), 1));
  if (relation === "<=" || relation === "=") high = Math.min(high, Math.floor(other.high));
  if (relation === ">=" || relation === "=") low = Math.max(low, Math.ceil(other.low));
  if (relation === "!=" && low === other.integer) low++;
  if (relation === "!=" && high === other.integer) high--;
  return new RealExtent(low, high);
}

const MIRRORED: Readonly<Partial<Record<BinaryOperator, BinaryOperator>>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** Narrows the variables that `side` adds up, given `side relation other`. */
function narrow(
  box: StateBox | undefined,
  side: Expression,
  relation: BinaryOperator,
  other: RealExtent,
  read: ExtentReader,
): StateBox | undefined {
  if (!box) return undefined;
  if (side.kind === "variable") {
    const extent = related(extentIn(box, side.name), relation, other);
    return extent.low > extent.high ? undefined : withExtent(box, side.name, extent);
  }
  if (side.kind !== "binary" || (side.operator !== "+" && side.operator !== "-")) return box;
  const [left, right] = [read(side.left, box), read(side.right, box)];
  if (side.operator === "+") {
    const narrowed = narrow(box, side.left, relation, other.minus(right), read);
    return narrow(narrowed, side.right, relation, other.minus(left), read);
  }
  const narrowed = narrow(box, side.left, relation, other.plus(right), read);
  return narrow(narrowed, side.right, MIRRORED[relation] ?? relation, left.minus(other), read);
}

/** The states in which the condition can come out as `holds`. */
export function narrowedBy(
  condition: Expression,
  holds: boolean,
  box: StateBox | undefined,
  read: ExtentReader,
): StateBox | undefined {
  if (!box) return undefined;
  const known = truthOf(read(condition, box)).integer;
  if (known !== undefined) return (known === 1) === holds ? box : undefined;
  if (condition.kind === "unary" && (condition.operator === "not" || condition.operator === "indicator")) {
    return narrowedBy(condition.operand, holds === (condition.operator === "indicator"), box, read);
  }
  if (condition.kind === "binary") {
    const { operator, left, right } = condition;
    if (operator === "&" || operator === "||") {
      const first = narrowedBy(left, holds, box, read);
      if ((operator === "&") === holds) return narrowedBy(right, holds, first, read);
      return hullOf(first, narrowedBy(right, holds, box, read));
    }
    const opposite = OPPOSITE[operator];
    if (opposite) {
      const relation = holds ? operator : opposite;
      const narrowed = narrow(box, left, relation, read(right, box), read);
      return narrow(narrowed, right, MIRRORED[relation] ?? relation, read(left, box), read);
    }
  }
  return narrow(box, condition, holds ? "!=" : "=", RealExtent.ZERO, read);
}
