// A tableau or a run of DPLL, as a tree that grows downwards.

import type { Line } from "../../views/proof";
import { html } from "../dom";
import { frame, lineAt, lineAttributes, note, reason, runFrom, squeezable } from "./line";

function node(line: Line, position: number): HTMLElement {
  const isSelfEvident = line.end === "unexplored" && line.text === line.end;
  return html(
    "div",
    lineAttributes(line, position),
    html("span", { class: "number" }, String(position + 1)),
    html(
      "div",
      { class: "statement" },
      squeezable(line.text),
      !isSelfEvident && html("span", { class: "reason" }, ...reason(line)),
      note(line),
    ),
  );
}

function branch(lines: Line[], first: number): HTMLElement {
  const { run, children } = runFrom(lines, first);
  return html(
    "div",
    { class: "branch", role: "group" },
    html("div", { class: "run" }, ...run.map((position) => node(lineAt(lines, position), position))),
    children.length > 0 && html("div", { class: "fork" }, ...children.map((child) => branch(lines, child))),
  );
}

export function branches(lines: Line[], root: number): HTMLElement {
  return frame(html("div", { class: "branches" }, branch(lines, root)));
}
