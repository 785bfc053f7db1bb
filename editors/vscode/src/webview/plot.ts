// The solutions of a query on a line or in the plane. The server has done the geometry.

import type { Point, Region } from "../protocol";
import { formula, html, svg } from "./dom";

const SIZE = 300;
const LINE_HEIGHT = 24;
const MARGIN = { left: 40, right: 28, top: 20, bottom: 24 };

/** Round values between `low` and `high`: at most ten, 1, 2 or 5 times a power of ten apart. */
function ticks(low: number, high: number): number[] {
  const rough = (high - low) / 10;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: 11 }, (_, count) => Number(((first + count) * step).toPrecision(12)));
  return values.filter((value) => value <= high);
}

function tickLabel(value: number): string {
  return String(value).length > 6 ? value.toExponential(1) : String(value);
}

export function plot(region: Region): HTMLElement {
  const [[left, bottom], [right, top]] = region.window;
  if (!(right > left && top > bottom && Number.isFinite(right - left + top - bottom))) {
    return html("p", { class: "note" }, "The numbers are too large or too small to plot.");
  }
  const [across = "", up] = region.axes;
  const height = up === undefined ? LINE_HEIGHT : SIZE;
  const x = (value: number): number => ((value - left) / (right - left)) * SIZE;
  const y = (value: number): number => (up === undefined ? height / 2 : ((top - value) / (top - bottom)) * height);
  const at = (point: Point): string => `${x(point[0])} ${y(point[1])}`;
  const state = (closed: boolean): string => (closed ? "closed" : "open");

  const rule = (value: number, d: string): SVGElement => svg("path", { class: value === 0 ? "axis" : "grid", d });
  const columns = ticks(left, right).flatMap((value) => [
    rule(value, `M ${x(value)} 0 V ${height}`),
    svg("text", { class: "tick", x: x(value), y: height + 12 }, tickLabel(value)),
  ]);
  const rows = (up === undefined ? [0] : ticks(bottom, top)).flatMap((value) => [
    rule(value, `M 0 ${y(value)} H ${SIZE}`),
    up !== undefined && svg("text", { class: "tick side", x: -6, y: y(value) }, tickLabel(value)),
  ]);
  // One path for all the pieces, so that overlaps are no darker and seams do not show.
  const area = svg("path", {
    class: "area",
    d: region.polygons.map((corners) => `M ${corners.map(at).join(" L ")} Z`).join(" "),
  });
  const edges = region.edges.map((edge) =>
    svg("path", { class: `edge ${state(edge.closed)}`, d: `M ${at(edge.from)} L ${at(edge.to)}` }),
  );
  const r = Math.min(3.5, 14 / Math.sqrt(region.dots.length));
  const dots = region.dots.map((dot) =>
    svg("circle", { class: `dot ${state(dot.closed)}`, cx: x(dot.at[0]), cy: y(dot.at[1]), r }),
  );
  const names = [
    svg("text", { class: "axis-name", x: SIZE + 8, y: up === undefined ? height / 2 : height }, across),
    up !== undefined && svg("text", { class: "axis-name", x: -4, y: -10 }, up),
  ];
  const viewBox = `${-MARGIN.left} ${-MARGIN.top} ${SIZE + MARGIN.left + MARGIN.right} ${height + MARGIN.top + MARGIN.bottom}`;
  const label = `The solutions in ${region.axes.join(" and ")}`;
  const picture = svg(
    "svg",
    { class: "plot", role: "img", "aria-label": label, viewBox },
    ...columns,
    ...rows,
    area,
    ...edges,
    ...dots,
    ...names,
  );
  const within = region.within === null ? [] : ["Where ", formula(region.within), ". "];
  const legend = "Solid edges and full dots are solutions; dashed edges and hollow dots are not.";
  return html("figure", {}, picture, html("figcaption", { class: "note" }, ...within, legend));
}
