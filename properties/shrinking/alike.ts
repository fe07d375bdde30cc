/**
 * The groups of nodes to change at once: all that read alike, then each on its own.
 * Two programs often stay related only if both are changed in the same way.
 */
export function alike<T>(nodes: readonly T[], textOf: (node: T) => string): T[][] {
  const byText = new Map<string, T[]>();
  for (const node of nodes) {
    const text = textOf(node);
    byText.set(text, [...(byText.get(text) ?? []), node]);
  }
  return [...[...byText.values()].filter((group) => group.length > 1), ...nodes.map((node) => [node])];
}
