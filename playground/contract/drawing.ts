/** The first configurations of a chain, laid out in pixels. */
import type { ConfigurationDescription } from "../../oracles/chain/describe.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Its place is its centre. */
export interface Box extends Point {
  /** `more` stands for the successors of one configuration that are not drawn. */
  readonly kind: ConfigurationDescription["kind"] | "more";
  readonly lines: readonly string[];
  /** In full, also where `lines` are shortened. */
  readonly description: string;
  readonly width: number;
  readonly height: number;
}

export interface Arrow {
  /** Indices of boxes. */
  readonly from: number;
  readonly to: number;
  readonly points: readonly Point[];
  /** A certain step has none. */
  readonly label?: Point & { readonly text: string };
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** The first is the initial configuration. */
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

/** Of the monospaced type in a box. */
export const TYPE = { size: 12, advance: 7.25, line: 16 };
