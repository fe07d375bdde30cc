/** Past any of these, the answer is a `limit` error. None depends on time, so a refusal can be repeated. */
export interface Limits {
  /** Characters in one source text. */
  readonly size: number;
  /** Depth of blocks and parentheses. */
  readonly nesting: number;
  /** Bits in one integer. */
  readonly bits: number;
  /** States that are held at once. */
  readonly states: number;
  /** Steps of algebra, each about one operation on a small term. */
  readonly work: number;
}

export const DEFAULT_LIMITS: Limits = {
  size: 16_000_000,
  nesting: 500,
  bits: 4_000_000,
  states: 1_000_000,
  work: 60_000_000,
};
