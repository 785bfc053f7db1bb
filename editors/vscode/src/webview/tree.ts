// Values drawn as trees. A node is drawn once; a second edge to it is an arrow, so an infinite
// tree is a graph with an edge back to an ancestor.

import type { Values } from "../views/answer";
import { html, svg } from "./dom";

const LEVEL = 46;
const HALF_HEIGHT = 12;
const GAP = 14;
const CHARACTER = 7.5;
/** The room that an arrow takes among its siblings. */
const ARROW_SLOT = 34;

interface Placed {
  x: number;
  y: number;
  halfWidth: number;
}

interface Arrow {
  from: Placed;
  /** Where among its siblings the arrow leaves, so that the order of children shows. */
  slot: number;
  to: Placed;
}

class Drawing {
  readonly lines: SVGElement[] = [];
  readonly labels: SVGElement[] = [];
  readonly arrows: Arrow[] = [];
  private readonly placed = new Map<number, Placed>();
  private readonly tagged = new Set<number>();
  /** The left edge of the room that is still free. */
  width = GAP;
  height = 0;

  constructor(private readonly nodes: Values["nodes"]) {}

  /** A variable heads its tree. If that is part of one already drawn, its name goes beside the node. */
  root(name: string, index: number): void {
    const known = this.placed.get(index);
    if (known === undefined || this.tagged.has(index)) {
      this.place(name, "name", [index], 0);
      return;
    }
    this.tagged.add(index);
    const corner = { x: known.x - known.halfWidth / 2, y: known.y - HALF_HEIGHT - 7 };
    this.labels.push(svg("g", { class: "node name tag" }, svg("text", corner, name)));
  }

  /** Draws a label with `children` under it. `index` is its position, if it is one of the nodes. */
  private place(label: string, kind: string, children: number[], depth: number, index?: number): Placed {
    const halfWidth = Math.max(HALF_HEIGHT, (label.length * CHARACTER) / 2 + 6);
    const self: Placed = { x: 0, y: GAP + depth * LEVEL, halfWidth };
    if (index !== undefined) {
      this.placed.set(index, self);
    }
    const left = this.width;
    this.width += children.length > 0 ? Math.max(0, halfWidth - HALF_HEIGHT * children.length) : 0;
    const below = children.map((child) => this.child(self, child, depth + 1));
    const xs = below.map(({ x }) => x);
    self.x = Math.max(left + halfWidth, ((xs[0] ?? 0) + (xs.at(-1) ?? 0)) / 2);
    this.width = Math.max(this.width, self.x + halfWidth + GAP);
    this.height = Math.max(this.height, self.y + (children.length > 0 ? LEVEL : 0) + HALF_HEIGHT + 2);
    for (const { x } of below.filter(({ drawn }) => drawn)) {
      const ends = { x1: self.x, y1: self.y + HALF_HEIGHT, x2: x, y2: self.y + LEVEL - HALF_HEIGHT };
      this.lines.push(svg("line", { class: kind === "name" ? "names" : "branch", ...ends }));
    }
    const box = { x: self.x - halfWidth, y: self.y - HALF_HEIGHT, width: 2 * halfWidth, height: 2 * HALF_HEIGHT };
    const shape = kind !== "name" && svg("rect", { ...box, rx: kind === "symbol" ? HALF_HEIGHT : 3 });
    this.labels.push(svg("g", { class: `node ${kind}` }, shape, svg("text", { x: self.x, y: self.y }, label)));
    return self;
  }

  private child(parent: Placed, index: number, depth: number): { x: number; drawn: boolean } {
    const [known, node] = [this.placed.get(index), this.nodes[index]];
    if (known === undefined && node !== undefined) {
      return { x: this.place(node.label, node.kind, node.children, depth, index).x, drawn: true };
    }
    const slot = this.width + HALF_HEIGHT;
    this.width += ARROW_SLOT;
    this.arrows.push({ from: parent, slot, to: known ?? parent });
    return { x: slot, drawn: false };
  }
}

/** Down towards its slot, then round to the nearer side of its target. */
function arrow({ from, slot, to }: Arrow): SVGElement {
  const side = slot < to.x ? -1 : 1;
  const [endX, turnY] = [to.x + side * (to.halfWidth + 2), from.y + LEVEL - HALF_HEIGHT];
  const turnX = slot + side * 8;
  const outside = side > 0 ? Math.max(turnX, endX) + 26 : Math.min(turnX, endX) - 26;
  const start = `M ${from.x} ${from.y + HALF_HEIGHT} Q ${(from.x + slot) / 2} ${turnY} ${turnX} ${turnY}`;
  const d = `${start} C ${outside} ${turnY} ${outside} ${to.y} ${endX + side * 6} ${to.y}`;
  const head = `${endX},${to.y} ${endX + side * 8},${to.y - 4} ${endX + side * 8},${to.y + 4}`;
  return svg("g", { class: "back-edge" }, svg("path", { d }), svg("polygon", { points: head }));
}

/** Draws the values that have parts. The text says all that there is to say of a number or a leaf. */
export function drawValues(values: Values): HTMLElement | null {
  const trees = values.roots.filter(([, node]) => (values.nodes[node]?.children.length ?? 0) > 0);
  if (trees.length === 0) {
    return null;
  }
  const drawing = new Drawing(values.nodes);
  for (const [name, node] of trees) {
    drawing.root(name, node);
  }
  const margin = drawing.arrows.length > 0 ? 24 : 0;
  const [width, height] = [drawing.width + 2 * margin, drawing.height];
  const frame = {
    class: "tree",
    role: "img",
    "aria-label": values.text,
    width,
    height,
    viewBox: `${-margin} 0 ${width} ${height}`,
  };
  return html(
    "div",
    { class: "scroll" },
    svg("svg", frame, ...drawing.lines, ...drawing.arrows.map(arrow), ...drawing.labels),
  );
}
