/** The program has a part that the reduced chain cannot hold, such as a draw with endless outcomes. */
export class Irreducible extends Error {}

export class OutOfWork extends Error {}

/** Counts statements that are run and transitions that are stored. */
export class Meter {
  spent = 0;
  private nextLook = 0;

  constructor(
    readonly most: number,
    private readonly onProgress?: () => void,
  ) {}

  charge(work: number): void {
    this.spent += work;
    if (this.spent < this.nextLook) return;
    if (this.spent >= this.most) throw new OutOfWork();
    this.nextLook = Math.min(this.most, this.spent + 100_000);
    this.onProgress?.();
  }
}
