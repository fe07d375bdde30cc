/**
 * Roughly where an expression's values lie; `high` of an infinite one is a typical large value.
 * Extents steer towards guards that split and away from costly programs. Validity never rests on them.
 */
export interface Extent {
  readonly low: number;
  readonly high: number;
  readonly finite: boolean;
}

/** An integer-valued expression, as text that can stand as an operand. */
export interface Operand extends Extent {
  readonly text: string;
}

export function term(text: string, low: number, high: number, finite = true): Operand {
  return { text, low, high, finite };
}

export function literal(value: number): Operand {
  return term(String(value), value, value);
}

export function sum(a: Operand, b: Operand): Operand {
  return term(`(${a.text} + ${b.text})`, a.low + b.low, a.high + b.high, a.finite && b.finite);
}

export function difference(a: Operand, b: Operand): Operand {
  return term(`(${a.text} - ${b.text})`, a.low - b.high, a.high - b.low, a.finite && b.finite);
}

export function product(a: Operand, b: Operand): Operand {
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return term(`(${a.text} * ${b.text})`, Math.min(...corners), Math.max(...corners), a.finite && b.finite);
}

export function union(a: Extent, b: Extent): Extent {
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), finite: a.finite && b.finite };
}

export function stored({ low, high, finite }: Extent): Extent {
  return { low: Math.max(0, low), high: Math.max(0, high), finite };
}

export function magnitude({ low, high }: Extent): number {
  return Math.max(Math.abs(low), Math.abs(high));
}

/** Few enough values to serve as a count or an exponent. */
export function isSmall(extent: Extent): boolean {
  return magnitude(extent) <= 12;
}
