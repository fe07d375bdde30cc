import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { type Arrow, type Box, type Drawing, type Point, TYPE } from "../../contract/drawing.js";
import type { Excerpt } from "./excerpt.js";

/** Downwards, or to the right. */
type Direction = "TB" | "LR";

const PADDING = { x: 18, y: 10 };
const LOOP_WIDTH = 26;
/** A chain reads best downwards. Past this width, the other direction is tried. */
const COMFORTABLE_WIDTH = 1000;

export function layOut(excerpt: Excerpt): Drawing {
  const downwards = inDirection(excerpt, "TB");
  if (downwards.width <= COMFORTABLE_WIDTH) return downwards;
  const sideways = inDirection(excerpt, "LR");
  return sideways.width < downwards.width ? sideways : downwards;
}

function inDirection({ boxes, arrows }: Excerpt, rankdir: Direction): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir, nodesep: 14, edgesep: 14, ranksep: 26, marginx: 8, marginy: 8 });
  const sizes = boxes.map(({ lines }) => ({
    width: Math.max(...lines.map(widthOf)) + PADDING.x,
    height: lines.length * TYPE.line + PADDING.y,
  }));
  // Dagre would draw a step to the same box into the next one, so it only keeps room for those.
  const loops = new Map(arrows.filter(({ from, to }) => from === to).map((loop) => [loop.from, loop]));
  for (const [index, { width, height }] of sizes.entries()) {
    const loop = loops.get(index);
    const room = loop ? 2 * (LOOP_WIDTH + extentOf(loop.text, rankdir)) : 0;
    graph.setNode(String(index), rankdir === "TB" ? { width: width + room, height } : { width, height: height + room });
  }
  // In this order the outcomes of a draw rise downwards, and the left branch of a choice is on the left.
  for (const { from, to, text } of rankdir === "LR" ? arrows.toReversed() : arrows) {
    const label = text === undefined ? {} : { width: widthOf(text) + 4, height: TYPE.line };
    if (from !== to) graph.setEdge(String(from), String(to), { ...label, labelpos: "c" });
  }
  layout(graph);
  const placed = boxes.map((box, index) => {
    const { x = 0, y = 0 } = graph.node(String(index));
    return { ...box, ...sizes[index], x, y };
  });
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes: placed,
    arrows: arrows.map(({ from, to, text }) => {
      if (from === to) return { from, to, ...loopAt(placed[from], text, rankdir) };
      const { points = [], x = 0, y = 0 } = graph.edge(String(from), String(to));
      const ends = [inside(points[0], placed[from]), inside(points[points.length - 1], placed[to])];
      const label = text === undefined ? undefined : { x, y, text };
      return { from, to, points: [ends[0], ...points.slice(1, -1), ends[1]], label };
    }),
  };
}

const widthOf = (text = ""): number => text.length * TYPE.advance;

/** Across the direction. */
const extentOf = (text: string | undefined, rankdir: Direction): number =>
  rankdir === "TB" ? widthOf(text) : TYPE.line;

/** An end that lies in the room beside a box moves onto the box. */
function inside({ x, y }: Point, box: Box): Point {
  const within = (value: number, middle: number, size: number) =>
    Math.min(Math.max(value, middle - size / 2), middle + size / 2);
  return { x: within(x, box.x, box.width), y: within(y, box.y, box.height) };
}

/** On a side that the other arrows leave free. */
function loopAt(box: Box, text: string | undefined, rankdir: Direction): Pick<Arrow, "points" | "label"> {
  const at = (away: number, along: number): Point =>
    rankdir === "TB"
      ? { x: box.x + box.width / 2 + away, y: box.y + along }
      : { x: box.x + along, y: box.y + box.height / 2 + away };
  return {
    points: [at(0, -7), at(LOOP_WIDTH - 4, -12), at(LOOP_WIDTH - 4, 12), at(0, 7)],
    label: text === undefined ? undefined : { ...at(LOOP_WIDTH + extentOf(text, rankdir) / 2, 0), text },
  };
}
