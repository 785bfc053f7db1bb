// The solutions of a query on a line or in the plane. The server has done the geometry.

import type { Mark, Point, Region } from "../views/answer";
import { type Child, svg } from "./dom";
import { labelWidth, Scale, tickLabel, ticks } from "./scale";

const SIZE = 300;
const LINE_HEIGHT = 48;
const LABEL_HEIGHT = 14;
/** With more corners than this, none is labelled. */
const MOST_LABELS = 10;

/** The ends on a line are spread evenly if to scale they would crowd each other. */
function lineScale(left: number, right: number, ends: Mark[]): Scale {
  const even = new Scale([left, right], SIZE);
  const isCrowded = ends.some((end, position) => {
    const next = ends[position + 1];
    return (
      next !== undefined && even.pixel(next.at[0]) - even.pixel(end.at[0]) < labelWidth(end.label + next.label) / 2
    );
  });
  return isCrowded ? new Scale([...new Set([left, ...ends.map(({ at }) => at[0]), right])], SIZE) : even;
}

export class Plot {
  readonly isLine: boolean;
  readonly height: number;
  readonly across: Scale;
  private readonly up: Scale;
  private readonly labelled: Mark[];

  constructor(private readonly region: Region) {
    const [[left, bottom], [right, top]] = region.window;
    this.isLine = region.axes.length === 1;
    this.height = this.isLine ? LINE_HEIGHT : SIZE;
    this.labelled = region.corners.length <= MOST_LABELS ? region.corners : [];
    this.across = this.isLine ? lineScale(left, right, this.labelled) : new Scale([left, right], SIZE);
    this.up = new Scale([bottom, top], SIZE);
  }

  /** The values at a point of the picture. */
  values([x, y]: Point): Point {
    return [this.across.value(x), this.up.value(SIZE - y)];
  }

  draw(): SVGSVGElement {
    const { region } = this;
    const [[, bottom], [, top]] = region.window;
    const rows = this.isLine ? [] : ticks(bottom, top, SIZE, () => 2 * LABEL_HEIGHT);
    const left = Math.max(16, ...rows.map((value) => labelWidth(tickLabel(value))));
    const right = labelWidth(region.axes[0] ?? "") + 14;
    return svg(
      "svg",
      {
        class: region.dense ? "plot dense" : "plot",
        role: "img",
        "aria-label": `The solutions in ${region.axes.join(" and ")}`,
        viewBox: `${-left} -22 ${left + SIZE + right} ${this.height + 44}`,
      },
      ...this.grid(rows),
      ...this.shapes(),
      ...this.level(),
      ...region.exits.map(({ at, towards }) => this.arrow(at, towards)),
      this.example(),
      ...this.cornerLabels(),
      ...this.axisNames(),
    );
  }

  private pixels([x, y]: Point): Point {
    return [this.across.pixel(x), this.isLine ? this.height / 2 : SIZE - this.up.pixel(y)];
  }

  private place(point: Point): string {
    return this.pixels(point).join(" ");
  }

  private grid(rows: number[]): SVGElement[] {
    const [[left], [right]] = this.region.window;
    const rule = (value: number, d: string): SVGElement => svg("path", { class: value === 0 ? "axis" : "grid", d });
    const [start, end] = this.isLine ? [this.height / 2 - 6, this.height / 2 + 6] : [0, SIZE];
    const columns = (this.across.isTrue ? ticks(left, right, SIZE, labelWidth) : []).flatMap((value) => {
      const x = this.across.pixel(value);
      return [
        rule(value, `M ${x} ${start} V ${end}`),
        svg("text", { class: "tick", x, y: end + 12 }, tickLabel(value)),
      ];
    });
    const lines = rows.flatMap((value) => {
      const [, y] = this.pixels([0, value]);
      return [rule(value, `M 0 ${y} H ${SIZE}`), svg("text", { class: "tick side", x: -6, y }, tickLabel(value))];
    });
    const frame = this.isLine
      ? rule(0, `M 0 ${this.height / 2} H ${SIZE}`)
      : rule(1, `M 0 0 H ${SIZE} V ${SIZE} H 0 Z`);
    return [frame, ...columns, ...lines];
  }

  private shapes(): SVGElement[] {
    const { polygons, edges, dots } = this.region;
    const state = (closed: boolean): string => (closed ? "closed" : "open");
    // One path for all the pieces, so that overlaps are no darker and seams do not show.
    const outlines = polygons.map((corners) => `M ${corners.map((corner) => this.place(corner)).join(" L ")} Z`);
    const r = Math.min(3.5, 14 / Math.sqrt(dots.length));
    return [
      svg("path", { class: "area", d: outlines.join(" ") }),
      // An axis or a line of the grid would fill the gaps of a dashed edge.
      ...edges.filter(({ closed }) => !closed).map((edge) => this.segment(edge, "gap")),
      ...edges.map((edge) => this.segment(edge, `edge ${state(edge.closed)}`)),
      ...dots.map(({ at, closed }) => {
        const [cx, cy] = this.pixels(at);
        return svg("circle", { class: `dot ${state(closed)}`, cx, cy, r });
      }),
    ];
  }

  private segment({ from, to }: { from: Point; to: Point }, name: string): SVGElement {
    return svg("path", { class: name, d: `M ${this.place(from)} L ${this.place(to)}` });
  }

  /** Where the objective equals its bound: a line in the plane, and a stroke across a line. */
  private level(): SVGElement[] {
    const { edges = [], dots = [] } = this.region.level ?? {};
    const strokes = dots.map(({ at }) => svg("path", { class: "level", d: `M ${this.place(at)} m 0 -10 v 20` }));
    return [...edges.map((edge) => this.segment(edge, "level")), ...(this.isLine ? strokes : [])];
  }

  private arrow(at: Point, towards: Point): SVGElement {
    const [[left, bottom], [right, top]] = this.region.window;
    const angle = (Math.atan2(-towards[1] / (top - bottom), towards[0] / (right - left)) * 180) / Math.PI;
    return svg("path", {
      class: "exit",
      d: "M 2 0 L -8 -5 V 5 Z",
      transform: `translate(${this.place(at)}) rotate(${angle})`,
    });
  }

  private example(): Child {
    const { example } = this.region;
    const [x, y] = this.pixels(example?.at ?? [NaN, NaN]);
    const isInView = x >= 0 && x <= SIZE && y >= 0 && y <= this.height;
    return (
      isInView && svg("path", { class: "example", d: "M 0 -7 L 7 0 L 0 7 L -7 0 Z", transform: `translate(${x} ${y})` })
    );
  }

  /** Each label goes on the side of its corner that is away from the middle, or else the other, if it has room. */
  private cornerLabels(): SVGElement[] {
    const placed: { x: number; y: number; label: string }[] = [];
    for (const { at, label } of this.labelled) {
      const [cornerX, cornerY] = this.pixels(at);
      const half = labelWidth(label) / 2;
      const isOnAxis = !this.isLine && at[0] === 0;
      const x = Math.max(half, Math.min(SIZE - half, isOnAxis ? cornerX + half : cornerX));
      const offsets = this.isLine ? [-1, -2] : cornerY > SIZE / 2 ? [1, -1] : [-1, 1];
      const isFree = (y: number): boolean =>
        placed.every(
          (it) => Math.abs(it.y - y) >= LABEL_HEIGHT || Math.abs(it.x - x) >= half + labelWidth(it.label) / 2 - 8,
        );
      const y = offsets.map((offset) => cornerY + offset * LABEL_HEIGHT).find(isFree);
      if (y !== undefined && 2 * half < SIZE) {
        placed.push({ x, y, label });
      }
    }
    return placed.map(({ x, y, label }) => svg("text", { class: "corner", x, y }, label));
  }

  private axisNames(): Child[] {
    const [across = "", up] = this.region.axes;
    return [
      svg("text", { class: "axis-name", x: SIZE + 10, y: this.isLine ? this.height / 2 : SIZE }, across),
      up !== undefined && svg("text", { class: "axis-name", x: -4, y: -12 }, up),
    ];
  }
}
