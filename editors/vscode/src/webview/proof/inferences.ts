// A sequent proof: each sequent under a bar, with its premises above.

import type { Line } from "../../views/proof";
import { type Child, html } from "../dom";
import { frame, lineAt, lineAttributes, rule, runFrom, squeezable } from "./line";

/** A sequent is hard to read on several rows, so it keeps this many characters on each. */
const NARROWEST = 28;

/** What stands above a sequent: a bar with the name of its rule, or why the search ends there. */
function above(lines: Line[], line: Line): HTMLElement {
  if (line.end === "open" || line.end === "unexplored") {
    return html("div", { class: `ending ${line.end}` }, ...rule(line));
  }
  const bar = html("div", { class: "bar" }, html("span", { class: "reason" }, ...rule(line)));
  if (line.links.length < 2) {
    const lengths = [line, ...line.links.map((link) => lineAt(lines, link))].map(({ text }) => text.length);
    bar.style.maxWidth = `${Math.max(...lengths) + 1}ch`;
  }
  return bar;
}

function inference(lines: Line[], last: number): HTMLElement {
  const { run, children } = runFrom(lines, last);
  const steps = run.toReversed().flatMap((position): Child[] => {
    const line = lineAt(lines, position);
    return [above(lines, line), html("div", lineAttributes(line, position), squeezable(line.text, NARROWEST))];
  });
  const premises = children.map((child) => inference(lines, child));
  const element = html(
    "div",
    { class: "inference", role: "group" },
    premises.length > 0 && html("div", { class: "premises" }, ...premises),
    ...steps,
  );
  const barred = run.map((position) => lineAt(lines, position)).filter(({ end }) => end === null || end === "closed");
  element.style.setProperty("--label", String(Math.max(0, ...barred.map((line) => line.rule.length))));
  return element;
}

export function inferences(lines: Line[], root: number): HTMLElement {
  return frame(html("div", { class: "inferences" }, inference(lines, root)));
}
