/** Memory that a worker thread shares with the main thread, which can read it while the worker hangs or is dead. */
export class Pulse {
  private readonly cells: Float64Array;

  constructor(readonly buffer = new SharedArrayBuffer(3 * Float64Array.BYTES_PER_ELEMENT)) {
    this.cells = new Float64Array(buffer);
  }

  /** 0 until the first step has begun. */
  get beats(): number {
    return this.cells[0];
  }

  get step(): number {
    return this.cells[1];
  }

  readonly beat = (): void => {
    this.cells[0]++;
  };

  readonly begin = (step: number): void => {
    this.cells[1] = step;
    this.beat();
  };

  readonly stopped = (): boolean => this.cells[2] === 1;

  stop(): void {
    this.cells[2] = 1;
  }
}
