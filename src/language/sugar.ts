/** The spellings that the printer uses only on request. Each parses to the same tree as the plain one. */
export const SUGARS = [
  /** `x += e`, `x -= e` */
  "compound-assignment",
  /** `x++`, `x--` */
  "increment",
  "else-if",
  /** No second block where it is empty. */
  "no-else",
  /** The second block without the word `else`. */
  "bare-else",
  /** `&&`, `==`, `!` */
  "c-operators",
  /** `diverge`, `unif_d` */
  "synonyms",
  "semicolons",
  "named-arguments",
  /** Only those that precedence asks for. */
  "fewest-parentheses",
] as const;

export type Sugar = (typeof SUGARS)[number];

export interface PrintOptions {
  /** All of the other spellings, or the listed ones. */
  readonly sugar?: boolean | readonly Sugar[];
}

export function uses({ sugar = false }: PrintOptions, spelling: Sugar): boolean {
  return typeof sugar === "boolean" ? sugar : sugar.includes(spelling);
}
