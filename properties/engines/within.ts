/** Waits until all of `events` have settled, but no longer than this. It never rejects. */
export async function within(milliseconds: number, events: Iterable<Promise<unknown>>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await Promise.race([Promise.allSettled(events), limit]);
  clearTimeout(timer);
}
