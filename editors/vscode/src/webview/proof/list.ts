// Numbered lines with their reasons. A box shows how far a hypothesis or a branch reaches.

import type { Line, Section } from "../../views/proof";
import { button, html } from "../dom";
import { lineAt, lineAttributes, note, reason, squeezable } from "./line";

/** Boxes deeper than this are not drawn. */
const MOST_BOXES = 24;

/** A long list is drawn so many lines at a time. */
const PAGE = 200;

/** The positions of the lines that start a box or a branch. */
function starts(lines: Line[]): Set<number> {
  const branches = lines.flatMap(({ links, depth }, position) =>
    links.filter((link) => link > position && (lines[link]?.depth ?? 0) > depth),
  );
  return new Set([...branches, ...lines.flatMap(({ opens }, position) => (opens ? [position] : []))]);
}

function sides(lines: Line[], position: number, starting: Set<number>): HTMLElement[] {
  const depth = lines[position]?.depth ?? 0;
  const goingOn = (lines[position + 1]?.depth ?? 0) - Number(starting.has(position + 1));
  return Array.from({ length: Math.min(depth, MOST_BOXES) }, (_, outer) => {
    const side = html("span", { class: "side" });
    side.classList.toggle("starts", outer + 1 === depth && starting.has(position));
    side.classList.toggle("ends", outer + 1 > goingOn);
    return side;
  });
}

function row(lines: Line[], position: number, starting: Set<number>): HTMLElement {
  const line = lineAt(lines, position);
  const statement = html("div", { class: "statement" }, squeezable(line.text), note(line));
  return html(
    "tr",
    lineAttributes(line, position),
    html("th", { scope: "row", class: "number" }, String(position + 1)),
    html("td", {}, html("div", { class: "nested" }, ...sides(lines, position, starting), statement)),
    html("td", { class: "reason" }, ...reason(line)),
  );
}

export function list(lines: Line[], { start, end }: Section): HTMLElement {
  const starting = starts(lines);
  const table = html("table", { class: "lines" });
  const extend = (): HTMLElement | undefined => {
    const from = start + table.rows.length;
    const rows = Array.from({ length: Math.min(PAGE, end - from) }, (_, index) => row(lines, from + index, starting));
    table.append(...rows);
    const left = end - from - rows.length;
    more.textContent = `Show more (${left} ${left === 1 ? "line is" : "lines are"} left)`;
    more.hidden = left === 0;
    return rows[0];
  };
  const more = button("", { class: "quiet" }, () => extend()?.focus());
  extend();
  return html("div", { class: "scroll" }, table, more);
}
