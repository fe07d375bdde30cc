import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Box, type Drawing, type Point, TYPE } from "../../contract/drawing.js";

/** A wide picture shrinks to this, and then scrolls. */
const SMALLEST_SCALE = 0.72;

export function ChainPicture({ drawing }: { readonly drawing: Drawing }): JSX.Element {
  const { width, height, boxes, arrows } = drawing;
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { current } = frame;
    current?.scrollTo({ left: (boxes[0].x / width) * current.scrollWidth - current.clientWidth / 2 });
  }, [boxes, width]);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it */}
      <div class="chain-picture" ref={frame} tabIndex={0}>
        <svg
          viewBox={`0 0 ${width} ${height}`}
          style={{ maxWidth: `${width}px`, minWidth: `${width * SMALLEST_SCALE}px` }}
          font-size={TYPE.size}
          role="img"
          aria-label="The first configurations of the Markov chain. A list of their transitions follows."
        >
          <marker id="tip" viewBox="0 0 8 8" refX="7.5" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0,0L8,4L0,8z" />
          </marker>
          {arrows.map(({ points }) => (
            <path class="arrow" d={curveThrough(points)} marker-end="url(#tip)" />
          ))}
          {arrows.map(
            ({ label }) =>
              label && (
                <text class="probability" x={label.x} y={label.y}>
                  {label.text}
                </text>
              ),
          )}
          {boxes.map((box, index) => (
            <Configuration box={box} isInitial={index === 0} />
          ))}
        </svg>
      </div>
      <details class="as-text">
        <summary>As a list of transitions</summary>
        <pre>
          {arrows
            .map(
              ({ from, to, label }) => `${boxes[from].description}  → ${label?.text ?? 1} →  ${boxes[to].description}`,
            )
            .join("\n")}
        </pre>
      </details>
    </>
  );
}

function Configuration({ box, isInitial }: { readonly box: Box; readonly isInitial: boolean }): JSX.Element {
  const { kind, lines, description, x, y, width, height } = box;
  return (
    <g class={`configuration ${kind}${isInitial ? " initial" : ""}`}>
      <title>{description}</title>
      <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={kind === "running" ? 5 : 13} />
      {lines.map((line, index) => (
        <text class={index === 0 ? "next" : "state"} x={x} y={y + (index - (lines.length - 1) / 2) * TYPE.line}>
          {line}
        </text>
      ))}
    </g>
  );
}

/** Straight at both ends, and rounded at each point between them. */
function curveThrough(points: readonly Point[]): string {
  const at = ({ x, y }: Point): string => `${x},${y}`;
  const between = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = points
    .slice(1, -1)
    .map(
      (point, index) => `L${at(between(points[index], point))}Q${at(point)} ${at(between(point, points[index + 2]))}`,
    );
  return `M${at(points[0])}${bends.join("")}L${at(points[points.length - 1])}`;
}
