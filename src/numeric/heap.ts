/** A binary heap that gives the item of the highest priority first. */
export class Heap<Item> {
  private readonly items: Item[] = [];
  private readonly priorities: number[] = [];

  push(item: Item, priority: number): void {
    let index = this.items.length;
    for (let parent = (index - 1) >> 1; index > 0 && this.priorities[parent] < priority; parent = (index - 1) >> 1) {
      this.put(index, this.items[parent], this.priorities[parent]);
      index = parent;
    }
    this.put(index, item, priority);
  }

  pop(): Item | undefined {
    const { items, priorities } = this;
    const [top] = items;
    const [item, priority] = [items.pop() as Item, priorities.pop() as number];
    if (items.length === 0) return top;
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (priorities[child + 1] > priorities[child]) child++;
      if (priorities[child] <= priority) break;
      this.put(index, items[child], priorities[child]);
      index = child;
    }
    this.put(index, item, priority);
    return top;
  }

  private put(index: number, item: Item, priority: number): void {
    this.items[index] = item;
    this.priorities[index] = priority;
  }
}
