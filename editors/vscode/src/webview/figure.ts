// A plot with what surrounds it: the choice of slice and axes, zoom, and the caption.

import { isReached, type Optimum, type PlotChoice, type Point, type Region, type Window } from "../views/answer";
import { button, type Child, chooser, formula, html, svg } from "./dom";
import { send } from "./host";
import { Plot } from "./plot";

/** A shorter drag, in the picture's pixels, is a click. */
const SHORTEST_DRAG = 6;

function choose(region: Region, change: PlotChoice): void {
  send({ type: "browse", browsing: { plot: { slice: region.slice, axes: region.axes, ...change } } });
}

function choosers(region: Region): Child[] {
  const { slices, unknowns, axes } = region;
  const names = slices.map((text) => (text === "true" ? "in at least one case" : text));
  const slice = chooser("Where", names, region.slice, (slice) => {
    choose(region, { slice, axes: undefined });
  });
  const axis = (label: string, position: number): HTMLElement =>
    chooser(label, unknowns, unknowns.indexOf(axes[position] ?? ""), (index) => {
      const name = unknowns[index] ?? "";
      // To choose the unknown of the other axis swaps the two.
      choose(region, { axes: axes.includes(name) ? axes.toReversed() : axes.with(position, name) });
    });
  return [slices.length > 1 && slice, ...(unknowns.length > 2 ? [axis("Across", 0), axis("Up", 1)] : [])];
}

/** The window scaled by `factor` around the example, or around its middle if the example is not in it. */
function scaled({ window: [low, high], example }: Region, factor: number): Window {
  const isInside = (point: Point): boolean => ([0, 1] as const).every((i) => low[i] < point[i] && point[i] < high[i]);
  const [x, y] =
    example !== null && isInside(example.at) ? example.at : [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
  const moved = (corner: Point): Point => [x + (corner[0] - x) * factor, y + (corner[1] - y) * factor];
  return [moved(low), moved(high)];
}

function zoomButtons(region: Region): HTMLElement {
  const zoom = (text: string, label: string, window: Window | undefined): HTMLElement =>
    button(text, { class: "quiet", "aria-label": label, title: label }, () => {
      choose(region, { window });
    });
  return html(
    "span",
    { class: "zoom" },
    zoom("+", "Zoom in", scaled(region, 1 / 2)),
    zoom("−", "Zoom out", scaled(region, 2)),
    zoom("Fit", "Fit the solutions", undefined),
  );
}

/** Lets the reader drag a box over the picture, and zooms to it. */
function zoomOnDrag(picture: SVGSVGElement, plot: Plot, region: Region): void {
  const box = svg("path", { class: "selection" });
  picture.append(box);
  let start: Point | undefined;
  const pointOf = ({ clientX, clientY }: PointerEvent): Point => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM()?.inverse());
    return [x, y];
  };
  const dragged = (from: Point, to: Point): Window => [
    [Math.min(from[0], to[0]), plot.isLine ? plot.height : Math.max(from[1], to[1])],
    [Math.max(from[0], to[0]), plot.isLine ? 0 : Math.min(from[1], to[1])],
  ];
  picture.addEventListener("pointerdown", (event) => {
    start = pointOf(event);
    picture.setPointerCapture(event.pointerId);
  });
  picture.addEventListener("pointermove", (event) => {
    if (start !== undefined) {
      const [[left, bottom], [right, top]] = dragged(start, pointOf(event));
      box.setAttribute("d", `M ${left} ${top} H ${right} V ${bottom} H ${left} Z`);
    }
  });
  picture.addEventListener("pointerup", (event) => {
    const [low, high] = dragged(start ?? pointOf(event), pointOf(event));
    start = undefined;
    box.removeAttribute("d");
    if (Math.min(high[0] - low[0], low[1] - high[1]) >= SHORTEST_DRAG) {
      const [from, to] = [plot.values(low), plot.values(high)];
      const [[, bottom], [, top]] = region.window;
      choose(region, {
        window: plot.isLine
          ? [
              [from[0], bottom],
              [to[0], top],
            ]
          : [from, to],
      });
    }
  });
}

function caption(region: Region, plot: Plot, optimum: Optimum | null): HTMLElement {
  const { within, slices, hidden, example, exits, edges, dots, dense, level } = region;
  const marked = optimum !== null && isReached(optimum) ? `where the ${optimum.heading} is reached` : "the example";
  const hasLevel = level !== null && level.edges.length + level.dots.length > 0;
  const openMarks = [edges.some((it) => !it.closed) && "dashed edges", dots.some((it) => !it.closed) && "hollow dots"];
  const open = openMarks.filter((marks) => marks !== false).join(" and ");
  const sentences: (Child[] | false)[] = [
    within !== null && slices.length === 1 && ["Where ", formula(within), ". "],
    slices.length > 1 && [`This is one of ${slices.length} plots; choose another under Where. `],
    dense && ["The solutions are too many to draw one by one, and lie within what is marked; zoom in to see them. "],
    hidden.length > 0 && ["For some ", formula(hidden.join(", ")), ". "],
    !plot.across.isTrue && ["Not to scale. "],
    example !== null && [html("span", { class: "example-key" }, "◇"), ` is ${marked}, ${example.label}. `],
    optimum !== null &&
      hasLevel && [
        html("span", { class: "level-key" }, plot.isLine ? "┃" : "━"),
        ` is where the objective equals its ${optimum.heading}. `,
      ],
    open !== "" && [`The ${open} are left out. `],
    exits.length > 0 && ["The solutions go on past the arrows. "],
    ["Drag to zoom."],
  ];
  return html("figcaption", { class: "note" }, ...sentences.filter((sentence) => sentence !== false).flat());
}

export function figure(region: Region, optimum: Optimum | null): HTMLElement {
  const controls = html("div", { class: "controls" }, ...choosers(region), zoomButtons(region));
  const [[left, bottom], [right, top]] = region.window;
  if (!(right > left && top > bottom && Number.isFinite(right - left + top - bottom))) {
    return html(
      "figure",
      {},
      controls,
      html("p", { class: "note" }, "The numbers are too large or too close to plot."),
    );
  }
  const plot = new Plot(region);
  const picture = plot.draw();
  zoomOnDrag(picture, plot, region);
  return html("figure", {}, controls, picture, caption(region, plot, optimum));
}
