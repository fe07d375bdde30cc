type Numbers = Uint8Array | Int32Array | Float64Array;

/** The array itself if it has this length, and else a longer copy. */
export function withRoom<List extends Numbers>(list: List, length: number): List {
  if (length <= list.length) return list;
  const longer = new (list.constructor as new (length: number) => List)(Math.max(length, 2 * list.length));
  longer.set(list);
  return longer;
}
