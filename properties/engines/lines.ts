const LINE_FEED = 10;

/** Cuts a byte stream into lines, and holds no more than `limit` bytes of one. Blank lines are dropped. */
export class LineSplitter {
  private chunks: Buffer[] = [];
  private length = 0;

  constructor(private readonly limit: number) {}

  /** The lines that `chunk` completes. `undefined` stands, once, for a line that has passed the limit. */
  *push(chunk: Buffer): Generator<string | undefined> {
    for (let start = 0; start < chunk.length; ) {
      const feed = chunk.indexOf(LINE_FEED, start);
      const end = feed < 0 ? chunk.length : feed;
      const wasWithinLimit = this.length <= this.limit;
      this.length += end - start;
      if (this.length <= this.limit) this.chunks.push(chunk.subarray(start, end));
      else if (wasWithinLimit) {
        this.chunks = [];
        yield undefined;
      }
      if (feed >= 0) yield* this.flush();
      start = end + 1;
    }
  }

  /** The last line, if the stream ended without a line feed. */
  *flush(): Generator<string> {
    const line = Buffer.concat(this.chunks).toString("utf8").trim();
    this.chunks = [];
    this.length = 0;
    if (line !== "") yield line;
  }
}
