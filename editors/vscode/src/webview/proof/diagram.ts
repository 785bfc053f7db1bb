// A decision diagram as a graph, with a row for each atom, and the diagrams from which it was built.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { Line, Section } from "../../views/proof";
import { formula, html, svg } from "../dom";
import { frame, lineAt } from "./line";
import { list } from "./list";

/** A larger diagram is only listed, and so is a construction of more lines. */
const MOST_NODES = 120;
const MOST_IN_CONSTRUCTION = 300;

/** In pixels. */
const HEIGHT = 24;
const CHARACTER = 7.5;

type Layout = Graph<GraphLabel, NodeLabel, EdgeLabel>;

/** The nodes that `root` reaches, by their positions. */
function reached(lines: Line[], root: number): Map<number, Line> {
  const nodes = new Map([[root, lineAt(lines, root)]]);
  for (const { links } of nodes.values()) {
    for (const link of links) {
      nodes.set(link, lineAt(lines, link));
    }
  }
  return nodes;
}

/** The atoms, each after those that lead to it. */
function atomOrder(nodes: Map<number, Line>): (string | null)[] {
  const order = [];
  let waiting = [...nodes.values()].filter(({ links }) => links.length > 0);
  while (waiting.length > 0) {
    const below = new Set(waiting.flatMap(({ links }) => links.map((link) => nodes.get(link)?.decision)));
    const next = (waiting.find(({ decision }) => !below.has(decision)) ?? lineAt(waiting, 0)).decision;
    order.push(next);
    waiting = waiting.filter(({ decision }) => decision !== next);
  }
  return order;
}

function laidOut(nodes: Map<number, Line>): Layout {
  const order = atomOrder(nodes);
  const level = (node?: Line): number => (node?.links.length === 2 ? order.indexOf(node.decision) : order.length);
  const graph: Layout = new Graph();
  graph.setGraph({ nodesep: 26, edgesep: 16, ranksep: 30, marginx: 12, marginy: 2 });
  for (const [position, node] of nodes) {
    const width = Math.max(HEIGHT, (node.decision ?? "").length * CHARACTER + 14);
    graph.setNode(String(position), { width, height: HEIGHT });
    for (const link of node.links.toReversed()) {
      graph.setEdge(String(position), String(link), { minlen: level(nodes.get(link)) - level(node) });
    }
  }
  layout(graph);
  return graph;
}

/** A smooth curve from the first point to the last, which the others pull. */
function curve(points: Point[]): string {
  const parts = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2] ?? { x, y };
    const share = index + 3 === points.length ? 1 : 1 / 2;
    return `Q ${x} ${y} ${x + (next.x - x) * share} ${y + (next.y - y) * share}`;
  });
  return `M ${points[0]?.x ?? 0} ${points[0]?.y ?? 0} ${parts.join(" ")}`;
}

function drawEdges(graph: Layout, position: number, { links }: Line): SVGElement[] {
  const centre = (of: number): Point => {
    const { x = 0, y = 0 } = graph.node(String(of));
    return { x, y };
  };
  return links.map((link, index) => {
    const bends = graph.edge(String(position), String(link)).points?.slice(1, -1) ?? [];
    return svg("path", { class: index === 0 ? "high" : "low", d: curve([centre(position), ...bends, centre(link)]) });
  });
}

function drawNode(graph: Layout, position: number, { links, decision }: Line): SVGElement {
  const { x = 0, y = 0, width } = graph.node(String(position));
  const isLeaf = links.length === 0;
  const box = { x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT, rx: isLeaf ? 2 : HEIGHT / 2 };
  return svg("g", { class: isLeaf ? "node leaf" : "node" }, svg("rect", box), svg("text", { x, y }, decision));
}

function picture(lines: Line[], root: number): SVGElement | null {
  const nodes = reached(lines, root);
  if (nodes.size > MOST_NODES) {
    return null;
  }
  const graph = laidOut(nodes);
  const { width = 0, height = 0 } = graph.graph();
  const label = `A decision diagram of ${nodes.size} ${nodes.size === 1 ? "node" : "nodes"}`;
  return svg(
    "svg",
    { class: "diagram", role: "img", "aria-label": label, width, height },
    ...[...nodes].flatMap(([position, node]) => drawEdges(graph, position, node)),
    ...[...nodes].map(([position, node]) => drawNode(graph, position, node)),
  );
}

export function diagram(lines: Line[], root: number): HTMLElement | null {
  const drawn = picture(lines, root);
  const hasEdges = lineAt(lines, root).links.length > 0;
  const key =
    hasEdges && html("figcaption", { class: "note" }, "Follow a solid edge for true, a dashed one for false.");
  return drawn && html("figure", {}, frame(drawn), key);
}

/** Each subformula over its diagram, unless they are too many or too large. */
function gallery(lines: Line[], { start, end }: Section): HTMLElement | null {
  if (end > MOST_IN_CONSTRUCTION) {
    return null;
  }
  const parts = lines.slice(start, end).filter(({ decision }) => decision === null);
  const figures = parts.map(({ text, links: [root = 0] }) => {
    const drawn = picture(lines, root);
    return drawn && html("figure", {}, html("figcaption", {}, formula(text)), frame(drawn));
  });
  return figures.includes(null) ? null : html("div", { class: "gallery" }, ...figures);
}

/** It is folded, and drawn when it is first opened. */
export function construction(lines: Line[], part: Section): HTMLElement {
  const fold = html("details", {}, html("summary", {}, part.title));
  const fill = (): void => {
    fold.append(gallery(lines, part) ?? list(lines, part));
  };
  fold.addEventListener("toggle", fill, { once: true });
  return fold;
}
