import type { Value } from "../../src/contract/answers.js";
import { paint } from "../terminal/output.js";
import { approximate, isZero, type Notation, showBriefly } from "./values.js";

const WIDTH = 32;
const PARTS_OF_A_BLOCK = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

export interface Bar {
  readonly label: string;
  readonly value: Value;
}

/** One line for each value, the longest bar at full width. Masses with parameters get no bars. */
export function renderBars(bars: readonly Bar[], rest: Value, notation: Notation): string[] {
  const rows = isZero(rest) ? bars : [...bars, { label: "other", value: rest }];
  const masses = rows.map(({ value }) => approximate(value));
  const largest = masses.reduce<number>((most, mass) => Math.max(most, mass ?? 0), Number.MIN_VALUE);
  const labelWidth = rows.reduce((widest, { label }) => Math.max(widest, label.length), 0);
  const isDrawn = masses.every((mass) => mass !== undefined);
  return rows.map(({ label, value }, index) => {
    const bar = isDrawn ? `${paint("cyan", blocks((masses[index] ?? 0) / largest).padEnd(WIDTH))}  ` : "";
    return `  ${label.padStart(labelWidth)}  ${bar}${showBriefly(value, notation)}`;
  });
}

function blocks(share: number): string {
  const eighths = Math.round(Math.max(0, share) * WIDTH * 8);
  return "█".repeat(eighths >> 3) + PARTS_OF_A_BLOCK[eighths % 8];
}
