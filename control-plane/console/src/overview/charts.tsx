import "./charts.css";
import type { SeriesPoint } from "@stepwell/sdk/api";
import { type PointerEvent, type ReactNode, useState } from "react";
import { Card } from "../ui/layout.tsx";
import type { Tone } from "../ui/status.tsx";

export interface Series<Point> {
  label: string;
  tone: Tone;
  /** `null` leaves a gap. */
  value(point: Point): number | null;
}

interface ChartProps<Point> {
  title: string;
  /** Bars are stacked. */
  kind: "bars" | "lines";
  points: Point[];
  series: Array<Series<Point>>;
  formatValue(value: number): string;
  formatPoint(point: Point): string;
  /** Rounds the top of the axis up to a multiple of one of these. */
  units?: number[];
}

/** The least of 2, 4, 6, 8 and 10 times a power of ten that holds `peak`, so that its half is round too. */
function ceilingOf(peak: number, units: number[]): number {
  const unit = units.findLast((candidate) => candidate < peak) ?? 1;
  const power = 10 ** Math.floor(Math.log10(Math.max(1, peak / unit)));
  return Math.max(2, 2 * Math.ceil(peak / unit / power / 2)) * power * unit;
}

export function Chart<Point>({
  title,
  kind,
  points,
  series,
  formatValue,
  formatPoint,
  units = [],
}: ChartProps<Point>): ReactNode {
  const [hovered, setHovered] = useState<number>();
  const columns = points.map((point) => series.map(({ value }) => value(point)));
  const heights = columns.map((values) => (kind === "bars" ? sum(values) : Math.max(...values.map(Number))));
  const peak = Math.max(0, ...heights);
  const top = ceilingOf(peak, units);
  const point = hovered === undefined ? undefined : points[hovered];
  const labels = [0, points.length >> 1, points.length - 1].map((index) => points[index]);

  function hover({ clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    setHovered(Math.min(points.length - 1, Math.max(0, Math.floor(((clientX - left) / width) * points.length))));
  }

  const legend = (
    <ul className="legend row">
      {series.map(({ label, tone }) => (
        <li key={label} className="row">
          <span data-tone={tone} />
          {label}
        </li>
      ))}
    </ul>
  );
  return (
    <Card title={title} actions={series.length > 1 && legend}>
      <div className="chart" role="img" aria-label={`${title} over time. The highest is ${formatValue(peak)}.`}>
        <div className="ordinate">
          <span>{formatValue(top)}</span>
          <span>{formatValue(top / 2)}</span>
          <span>0</span>
        </div>
        <div className="plot" onPointerMove={hover} onPointerDown={hover} onPointerLeave={() => setHovered(undefined)}>
          <svg viewBox={`0 0 ${Math.max(1, points.length)} 100`} preserveAspectRatio="none" aria-hidden="true">
            {hovered !== undefined && <rect className="cursor" x={hovered} width={1} height={100} />}
            {series.map(({ label, tone }, layer) => (
              <path
                key={label}
                className={kind}
                data-tone={tone}
                d={(kind === "bars" ? barsPath : linePath)(columns, layer, top)}
              />
            ))}
            {kind === "lines" &&
              series.map(({ label, tone }, layer) => (
                <path key={label} className="lines dots" data-tone={tone} d={dotsPath(columns, layer, top)} />
              ))}
          </svg>
          {point !== undefined && (
            <div className={2 * (hovered ?? 0) < points.length ? "reading right" : "reading"}>
              <strong>{formatPoint(point)}</strong>
              {series.map(({ label, value }) => (
                <div key={label} className="row">
                  <span className="grow muted">{label}</span>
                  {value(point) === null ? "–" : formatValue(value(point) ?? 0)}
                </div>
              ))}
            </div>
          )}
        </div>
        <div className="abscissa">
          {["first", "middle", "last"].map((place, index) => (
            <span key={place}>{labels[index] !== undefined && formatPoint(labels[index])}</span>
          ))}
        </div>
      </div>
    </Card>
  );
}

type Columns = Array<Array<number | null>>;

function sum(values: Array<number | null>): number {
  return values.reduce<number>((total, value) => total + (value ?? 0), 0);
}

function barsPath(columns: Columns, layer: number, top: number): string {
  return columns
    .map((values, x) => {
      const value = values[layer];
      // One failure among thousands of runs must still show.
      return value
        ? `M${x + 0.14} ${100 - (100 * sum(values.slice(0, layer))) / top}h0.72v${-Math.max(1, (100 * value) / top)}h-0.72z`
        : "";
    })
    .join("");
}

function linePath(columns: Columns, layer: number, top: number): string {
  return columns
    .map((values, x) => {
      const value = values[layer] ?? null;
      const joined = (columns[x - 1]?.[layer] ?? null) !== null;
      return value === null ? "" : `${joined ? "L" : "M"}${x + 0.5} ${100 - (100 * value) / top}`;
    })
    .join("");
}

/** A point with no neighbour is a line of no length, which a round cap draws as a dot. */
function dotsPath(columns: Columns, layer: number, top: number): string {
  const at = (x: number): number | null => columns[x]?.[layer] ?? null;
  return columns
    .map((_, x) => {
      const value = at(x);
      const alone = value !== null && at(x - 1) === null && at(x + 1) === null;
      return alone ? `M${x + 0.5} ${100 - (100 * value) / top}h0` : "";
    })
    .join("");
}

/** A small bar chart over the intervals of `frame`. `points` may leave out the empty intervals. */
export function Sparkline({ frame, points }: { frame: SeriesPoint[]; points: SeriesPoint[] }): ReactNode {
  const columns = frame.map(({ at }) => {
    const point = points.find((candidate) => candidate.at === at);
    return [point?.completed ?? 0, point?.failed ?? 0];
  });
  const top = Math.max(1, ...columns.map(sum));
  return (
    <svg
      className="sparkline"
      viewBox={`0 0 ${Math.max(1, frame.length)} 100`}
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      <path className="bars" data-tone="green" d={barsPath(columns, 0, top)} />
      <path className="bars" data-tone="red" d={barsPath(columns, 1, top)} />
    </svg>
  );
}
