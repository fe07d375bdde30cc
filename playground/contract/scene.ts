/** Everything that a user has chosen or typed, and so everything that a link holds. */

export const VIEWS = ["infer", "check", "chain", "hunt"] as const;
export type View = (typeof VIEWS)[number];

export const RELATIONS = ["check", "equiv", "normalized"] as const;
export type Relation = (typeof RELATIONS)[number];

/** How many configurations of a chain can be drawn. */
export const DRAWN = { least: 2, most: 80 };

/** A program, and what it starts from. */
export interface Model {
  readonly program: string;
  /** Empty for the state in which every variable is 0. */
  readonly prior: string;
  readonly normalize: boolean;
}

/** From parameter to value. One that is not named has its default. */
export type Values = Readonly<Record<string, string>>;

export interface Pair {
  readonly left: string;
  readonly right: string;
  readonly relation: Relation;
}

export interface Scene extends Model, Pair {
  readonly view: View;
  readonly values: Values;
  /** The expression that is plotted. Empty for the default. */
  readonly plot: string;
  readonly drawn: number;
  readonly fault: string;
  readonly seed: number;
}

/** They stand as file names in the positions of errors. */
export function sidesOf(relation: Relation): readonly [string, string] {
  return relation === "check" ? ["loop", "invariant"] : ["left", "right"];
}
