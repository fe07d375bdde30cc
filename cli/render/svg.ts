/** A marginal as bars, or two as a heat map, in one self-contained SVG file. */
import type { Value } from "../../src/contract/answers.js";
import { CredipError } from "../../src/language/errors.js";
import { approximate, PLAIN, showBriefly } from "./values.js";

export interface Picture {
  /** One or two. */
  readonly axes: readonly string[];
  readonly masses: readonly { readonly at: readonly (number | string)[]; readonly value: Value }[];
  readonly rest: Value;
}

interface Cell {
  readonly at: readonly string[];
  readonly mass: number;
  readonly tooltip: string;
}

const SIZE = { width: 720, height: 440 };
const AREA = { left: 80, top: 50, width: 540, height: 300 };
const BOTTOM = AREA.top + AREA.height;
const INK = "#1f5fa8";
/** An axis over whole numbers shows those of mass 0 too, unless that takes more slots than this. */
const MOST_SLOTS = 200;

export function renderSvg({ axes, masses, rest }: Picture): string {
  const cells = masses.map(({ at, value }) => {
    const mass = approximate(value);
    if (mass === undefined) {
      throw new CredipError("unsupported", "A picture needs numbers. Give each parameter a value with --param.");
    }
    const place = axes.map((axis, index) => `${axis} = ${at[index]}`).join(", ");
    return { at: at.map(String), mass, tooltip: `${place}: ${showBriefly(value, PLAIN)}` };
  });
  const title = `Distribution of ${axes.join(" and ")}`;
  const hasBounds = masses.some(({ value }) => !("exact" in value));
  const note = `Mass not drawn: ${showBriefly(rest, PLAIN)}${hasBounds ? ". The picture shows lower bounds." : ""}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}" width="${SIZE.width}"` +
      ` height="${SIZE.height}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${escapeXml(title)}</title>`,
    element("rect", { ...SIZE, fill: "white" }),
    label(AREA.left, 28, title, { "font-size": 16 }),
    ...(axes.length === 1 ? barChart(cells) : heatMap(cells, axes[1])),
    label(AREA.left + AREA.width / 2, BOTTOM + 42, axes[0], { "text-anchor": "middle", "font-size": 14 }),
    label(AREA.left, SIZE.height - 18, note, { fill: "#555" }),
    "</svg>\n",
  ].join("\n");
}

function barChart(cells: readonly Cell[]): string[] {
  const slots = slotsOf(cells, 0);
  const width = AREA.width / slots.size;
  const step = roundStep(largestMass(cells) / 5);
  const steps = Math.ceil(largestMass(cells) / step - 1e-9);
  const grid = Array.from({ length: steps + 1 }, (_, index) => {
    const y = BOTTOM - (index / steps) * AREA.height;
    const line = element("line", { x1: AREA.left, x2: AREA.left + AREA.width, y1: y, y2: y, stroke: "#ddd" });
    return line + label(AREA.left - 8, y + 4, shortNumber(index * step), { "text-anchor": "end" });
  });
  const bars = cells.map(({ at, mass, tooltip }) => {
    const height = (mass / (steps * step)) * AREA.height;
    const x = AREA.left + ((slots.get(at[0]) ?? 0) + 0.1) * width;
    return element("rect", { x, y: BOTTOM - height, width: 0.8 * width, height, fill: INK }, tooltipOf(tooltip));
  });
  return [...grid, ...bars, ...columnLabels(slots), verticalTitle("probability")];
}

function heatMap(cells: readonly Cell[], verticalAxis: string): string[] {
  const [columns, rows] = [slotsOf(cells, 0), slotsOf(cells, 1)];
  const [width, height] = [AREA.width / columns.size, AREA.height / rows.size];
  const largest = largestMass(cells);
  const tiles = cells.map(({ at, mass, tooltip }) => {
    const x = AREA.left + (columns.get(at[0]) ?? 0) * width;
    const y = BOTTOM - ((rows.get(at[1]) ?? 0) + 1) * height;
    return element("rect", { x, y, width, height, fill: INK, "fill-opacity": mass / largest }, tooltipOf(tooltip));
  });
  const rowLabels = thinned(rows, AREA.height / 18).map(([text, row]) =>
    label(AREA.left - 8, BOTTOM - (row + 0.5) * height + 4, text, { "text-anchor": "end" }),
  );
  const frame = { x: AREA.left, y: AREA.top, width: AREA.width, height: AREA.height, fill: "none", stroke: "#999" };
  return [
    ...tiles,
    element("rect", frame),
    ...columnLabels(columns),
    ...rowLabels,
    verticalTitle(verticalAxis),
    ...legend(largest),
  ];
}

function legend(largest: number): string[] {
  const x = AREA.left + AREA.width + 16;
  const stops = [1, 0].map((opacity) =>
    element("stop", { offset: 1 - opacity, "stop-color": INK, "stop-opacity": opacity }),
  );
  return [
    element("linearGradient", { id: "scale", x2: 0, y2: 1 }, stops.join("")),
    element("rect", { x, y: AREA.top, width: 14, height: AREA.height, fill: "url(#scale)", stroke: "#999" }),
    label(x + 20, AREA.top + 10, shortNumber(largest)),
    label(x + 20, BOTTOM, "0"),
  ];
}

/** From each value on an axis to its place. Values that are not all whole numbers keep their order. */
function slotsOf(cells: readonly Cell[], axis: number): Map<string, number> {
  let values = [...new Set(cells.map(({ at }) => at[axis]))];
  if (values.length > 0 && values.every((value) => Number.isSafeInteger(Number(value)))) {
    values.sort((a, b) => Number(a) - Number(b));
    const least = Number(values[0]);
    const length = Number(values[values.length - 1]) - least + 1;
    if (length <= MOST_SLOTS) values = Array.from({ length }, (_, index) => String(least + index));
  }
  return new Map(values.map((value, index) => [value, index]));
}

function columnLabels(slots: ReadonlyMap<string, number>): string[] {
  const widest = [...slots.keys()].reduce((most, text) => Math.max(most, text.length), 1);
  return thinned(slots, AREA.width / (8 * widest + 12)).map(([text, slot]) =>
    label(AREA.left + ((slot + 0.5) * AREA.width) / slots.size, BOTTOM + 18, text, { "text-anchor": "middle" }),
  );
}

function thinned(slots: ReadonlyMap<string, number>, room: number): [string, number][] {
  const step = Math.max(1, roundStep(slots.size / room));
  return [...slots].filter(([, slot]) => slot % step === 0);
}

/** The least of 1, 2 and 5 times a power of ten that is at least `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

function largestMass(cells: readonly Cell[]): number {
  const largest = cells.reduce((most, { mass }) => Math.max(most, mass), 0);
  return largest > 1e-300 ? largest : 1;
}

export const shortNumber = (value: number): string => String(Number(value.toPrecision(3)));
const tooltipOf = (text: string): string => element("title", {}, escapeXml(text));
const escapeXml = (text: string): string => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

function verticalTitle(text: string): string {
  const transform = `translate(22 ${AREA.top + AREA.height / 2}) rotate(-90)`;
  return label(0, 0, text, { transform, "text-anchor": "middle", "font-size": 14 });
}

type Attributes = Readonly<Record<string, string | number>>;

function label(x: number, y: number, text: string, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escapeXml(text));
}

function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(3)) : value}"`,
  );
  return `<${name}${written.join("")}>${content}</${name}>`;
}
