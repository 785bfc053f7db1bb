// What a line of a proof looks like, in a list or in a tree.

import type { Line } from "../../views/proof";
import { type Child, formula, html } from "../dom";

/** A formula that is squeezed keeps at least this many characters on a row. */
const NARROWEST = 12;

/** A drawing is made smaller to fit the panel, if this share of its size is enough. */
const SMALLEST = 0.7;

export function lineAt(lines: Line[], position: number): Line {
  const line = lines[position];
  if (line === undefined) {
    throw new Error(`the proof has no line ${position + 1}`);
  }
  return line;
}

/** The attributes by which the keyboard reaches a line, and by which it finds those that it cites. */
export function lineAttributes(line: Line, position: number): Record<string, string | number> {
  return { class: `line ${line.end ?? ""}`, tabindex: -1, "data-number": position + 1, "data-cites": line.cites };
}

/** A formula that wraps where room is short, but never into a sliver. */
export function squeezable(text: string, narrowest: number = NARROWEST): HTMLElement {
  const element = formula(text);
  if (text.length > narrowest) {
    element.style.minWidth = `${narrowest}ch`;
  } else {
    element.style.whiteSpace = "pre";
  }
  return element;
}

export function rule({ rule, subject }: Line): Child[] {
  const at = subject === null ? -1 : rule.lastIndexOf(subject);
  return subject === null || at < 0 ? [rule] : [rule.slice(0, at), formula(subject), rule.slice(at + subject.length)];
}

export function reason(line: Line): Child[] {
  return [...rule(line), line.cites !== "" && ` ${line.cites}`];
}

export function note(line: Line): Child {
  return line.note !== null && html("span", { class: "left note" }, "leaves ", formula(line.note));
}

/** The position `first`, and those that follow it until the tree splits or ends. */
export function runFrom(lines: Line[], first: number): { run: number[]; children: number[] } {
  const run = [first];
  let { links } = lineAt(lines, first);
  while (links.length === 1) {
    run.push(...links);
    links = links.flatMap((next) => lineAt(lines, next).links);
  }
  return { run, children: links };
}

/** A frame for a drawing. One that is too wide for the panel scrolls sideways, and starts at its middle. */
export function frame(drawing: HTMLElement | SVGElement): HTMLElement {
  const element = html("div", { class: "scroll" }, drawing);
  let fitted = 0;
  const fit = new ResizeObserver(() => {
    if (element.clientWidth === fitted) {
      return;
    }
    fitted = element.clientWidth;
    drawing.style.zoom = "1";
    const share = element.clientWidth / element.scrollWidth;
    drawing.style.zoom = SMALLEST <= share && share < 1 ? String(0.98 * share) : "1";
    element.scrollLeft = (element.scrollWidth - element.clientWidth) / 2;
  });
  fit.observe(element);
  return element;
}
