/** One distribution by the engine, the chain and the sampler, side by side. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { roundStep, shortNumber } from "../../../cli/render/svg.js";
import { type Series, slotsOf } from "./series.js";

const HEIGHT = 230;
const MARGIN = { left: 44, right: 6, top: 10, bottom: 42 };
const BOTTOM = HEIGHT - MARGIN.bottom;
const WIDEST_BAR = 44;
const DIGIT_WIDTH = 7;

interface PlotProps {
  readonly subject: string;
  readonly series: readonly Series[];
}

export function Plot({ subject, series }: PlotProps): JSX.Element {
  const frame = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const slots = slotsOf(series);
  const leading = series.find(({ bars }) => bars.size > 0);
  const drawn = slots.reduce((mass, at) => mass + (leading?.bars.get(at)?.height ?? 0), 0);
  return (
    <figure class="plot" ref={frame}>
      {slots.length > 0 && (
        <svg width={width} height={HEIGHT} role="img" aria-label={`The distribution of ${subject}`}>
          {width > 0 && <Bars series={series} slots={slots} width={width} />}
          <text class="axis" x={(MARGIN.left + width) / 2} y={HEIGHT - 4}>
            {subject}
          </text>
          {drawn < 0.9995 && (
            <text class="tick end" x={width - MARGIN.right} y={HEIGHT - 4}>
              mass drawn: {shortNumber(drawn)}
            </text>
          )}
        </svg>
      )}
      <figcaption>
        {series.map(({ name, note }) => (
          <span class={`key ${name}`}>
            <b>{name}</b> {note}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

function Bars({ series, slots, width }: { series: readonly Series[]; slots: string[]; width: number }): JSX.Element {
  // An oracle that has not answered yet keeps its place, so that the others do not move when it does.
  const shown = series.filter(({ bars, note }) => bars.size > 0 || note === "…");
  const highest = Math.max(1e-300, ...shown.flatMap(({ bars }) => slots.map((at) => bars.get(at)?.height ?? 0)));
  const step = roundStep(highest / 5);
  const top = Math.max(highest, Math.min(1, highest * 1.1));
  const yOf = (mass: number): number => BOTTOM - Math.min(mass / top, 1) * (BOTTOM - MARGIN.top);
  const slotWidth = (width - MARGIN.left - MARGIN.right) / slots.length;
  const barWidth = Math.min(WIDEST_BAR, (0.84 * slotWidth) / shown.length);
  const longest = Math.max(...slots.map((at) => at.length));
  const labelEvery = Math.max(1, roundStep((longest * DIGIT_WIDTH + 10) / slotWidth));
  const isConsecutive = Number(slots.at(-1)) - Number(slots[0]) === slots.length - 1;
  return (
    <>
      {Array.from({ length: Math.floor(top / step + 1e-9) + 1 }, (_, index) => index * step).map((mass) => (
        <>
          <line class="grid" x1={MARGIN.left} x2={width - MARGIN.right} y1={yOf(mass)} y2={yOf(mass)} />
          <text class="tick end" x={MARGIN.left - 6} y={yOf(mass) + 4}>
            {step < 1e-3 && mass > 0 ? Number(shortNumber(mass)).toExponential() : shortNumber(mass)}
          </text>
        </>
      ))}
      {slots.map((at, slot) => {
        const middle = MARGIN.left + (slot + 0.5) * slotWidth;
        const bars = shown.map(({ name, bars }) => ({ name, bar: bars.get(at) }));
        return (
          <g class="slot">
            <title>{[at, ...bars.flatMap(({ name, bar }) => (bar ? `${name}: ${bar.text}` : []))].join("\n")}</title>
            <rect
              class="hover"
              x={middle - slotWidth / 2}
              y={MARGIN.top}
              width={slotWidth}
              height={BOTTOM - MARGIN.top}
            />
            {bars.map(({ name, bar }, index) => {
              if (!bar) return undefined;
              const x = middle + (index - shown.length / 2) * barWidth;
              const [low, high, cap] = [yOf(bar.lower), yOf(bar.upper), Math.min(barWidth / 4, 4)];
              const whisker = `M${x + barWidth / 2 - cap},${low}h${2 * cap}m${-cap},0V${high}m${-cap},0h${2 * cap}`;
              return (
                <>
                  <rect
                    class={`bar ${name}`}
                    x={x}
                    y={yOf(bar.height)}
                    width={0.92 * barWidth}
                    height={BOTTOM - yOf(bar.height)}
                  />
                  {low - high > 1.5 && <path class="whisker" d={whisker} />}
                </>
              );
            })}
            {Math.floor(isConsecutive ? Number(at) : slot) % labelEvery === 0 && (
              <text class="tick" x={middle} y={BOTTOM + 16}>
                {at}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}
