// The tree of calls behind an example, with a fold for each call that makes others.

import type { CallRow, Calls } from "../views/calls";
import { button, type Child, formula, html, section } from "./dom";
import { send } from "./host";

/** Levels are unfolded from the top while at most this many rows show. */
const FIRST_ROWS = 24;

/** The deepest level that shows at first. */
function deepestShown(rows: CallRow[]): number {
  const depths = rows.map((row) => row.depth).sort((left, right) => left - right);
  return Math.max(1, (depths[FIRST_ROWS] ?? Infinity) - 1);
}

function label({ kind, text, remark, witnesses }: CallRow): Child[] {
  const aside = (...children: Child[]): HTMLElement => html("span", { class: "note aside" }, ...children);
  return [
    kind === "values" && html("span", { class: "note" }, "for "),
    formula(text),
    " ",
    remark !== null && aside(remark),
    " ",
    witnesses !== null && aside("with ", formula(witnesses)),
  ];
}

function nested(rows: CallRow[]): HTMLElement {
  const deepest = deepestShown(rows);
  const top = html("ul", { class: "calls" });
  const lists = [top];
  rows.forEach((row, position) => {
    const item = html("li", { class: row.kind });
    lists[row.depth]?.append(item);
    if ((rows[position + 1]?.depth ?? 0) > row.depth) {
      const children = html("ul", {});
      const fold = html("details", {}, html("summary", {}, ...label(row)), children);
      fold.open = row.depth < deepest && (row.kind !== "false" || row.depth === 0);
      item.append(fold);
      lists[row.depth + 1] = children;
    } else {
      item.append(html("div", { class: "leaf" }, ...label(row)));
    }
  });
  return top;
}

function foldButtons(tree: HTMLElement, title: string): Child[] {
  const folds = [...tree.querySelectorAll("details")];
  const setAll = (name: string, open: boolean): HTMLElement =>
    button(name, { class: "quiet", "aria-label": `${name}: ${title}` }, () => {
      for (const fold of folds) {
        fold.open = open;
      }
    });
  return folds.length > 1 ? [setAll("Unfold all", true), setAll("Fold all", false)] : [];
}

function asText({ rows, legend }: Calls): string {
  const line = (row: CallRow): string => `${"  ".repeat(row.depth)}${row.kind === "values" ? "for " : ""}${row.text}`;
  return [...rows.map(line), ...legend].join("\n");
}

function contents(calls: Calls): Child[] {
  const tree = nested(calls.rows);
  const more = button("Trace for longer", { class: "quiet", "aria-label": `Trace for longer: ${calls.title}` }, () => {
    send({ type: "browse", browsing: { calls: true } });
  });
  const definitions = calls.legend.map((definition) => html("li", {}, formula(definition)));
  return [
    tree,
    definitions.length > 0 && html("p", { class: "note where" }, "where"),
    definitions.length > 0 && html("ul", { class: "legend" }, ...definitions),
    ...calls.notes.map((note) => html("p", { class: "note" }, note)),
    html("p", { class: "stepper" }, ...foldButtons(tree, calls.title), calls.cutShort && more),
  ];
}

/** The first of the trees that exists is shown, and the other is folded away under it. */
export function callSections(trees: (Calls | null)[]): Child[] {
  const [main, ...others] = trees.filter((calls) => calls !== null);
  if (main === undefined) {
    return [];
  }
  return [
    section(main.title, main.rows.length > 0 ? asText(main) : null, ...contents(main)),
    ...others.map((calls) => html("details", {}, html("summary", {}, calls.title), ...contents(calls))),
  ];
}
