import { remainingWork, requireWork } from "./meter.js";

/** A window has at least this share of the work and this many operations, so that one dear operation does not set the pace. */
const WINDOW = 0.03;
const MANY_OPERATIONS = 50;
const MARGIN = 1.25;

/** Gives up early on a task whose operations only get dearer, as they do on exact numbers that grow longer. */
export class Pace {
  private readonly window = WINDOW * remainingWork();
  private mark = remainingWork();
  private operations = 0;

  /** At least `ahead` operations are to be done. */
  constructor(private ahead: number) {}

  /** `planned` of these operations were among those ahead. */
  note(operations: number, planned: number = operations): void {
    this.operations += operations;
    this.ahead -= planned;
    const spent = this.mark - remainingWork();
    if (!(spent > this.window) || this.operations < MANY_OPERATIONS) return;
    requireWork(((spent / this.operations) * this.ahead) / MARGIN);
    this.mark = remainingWork();
    this.operations = 0;
  }
}
