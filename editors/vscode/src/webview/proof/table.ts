// A truth table, with the rows that falsify the formula marked.

import type { TruthTable } from "../../views/proof";
import { formula, html } from "../dom";

/** The width of a character, and the space around a column, in pixels. */
const CHARACTER = 7.8;
const PADDING = 14;

/** A formula of at most this many characters always heads its column. */
const SHORT = 7;

/** The columns that get a number for a heading. The longest formulas give way, until all fit side by side. */
function numbered(columns: string[]): number[] {
  const room = document.body.clientWidth - 3 * PADDING;
  const width = (longest: number): number =>
    columns.reduce((sum, { length }) => sum + PADDING + CHARACTER * (length > longest ? 3 : length), 0);
  const limits = columns.map(({ length }) => length).filter((length) => length > SHORT && width(length) <= room);
  const longest = Math.max(SHORT, ...limits);
  return columns.flatMap(({ length }, column) => (length > longest ? [column] : []));
}

function columnClass({ atoms, premises, conclusion }: TruthTable, column: number): string {
  const classes = [
    column === atoms - 1 && "last-atom",
    premises.includes(column) && "premise",
    column === conclusion && "conclusion",
  ];
  return classes.filter((name) => name !== false).join(" ");
}

/** With `byTheory` the marked rows are no counterexamples, since the theory rules them out. */
export function truthTable(table: TruthTable, byTheory: boolean): HTMLElement {
  const [kind, meaning] = byTheory ? ["ruled-out", "ruled out by the theory"] : ["falsifies", "falsifies the formula"];
  const named = numbered(table.columns);
  const name = (column: number): HTMLElement => html("span", { class: "name" }, String(named.indexOf(column) + 1));
  const legend = named.map((column) => html("li", {}, name(column), formula(table.columns[column] ?? "")));
  const headings = table.columns.map((text, column) => {
    const attributes = { scope: "col", class: columnClass(table, column), title: text, "aria-label": text };
    return html("th", attributes, named.includes(column) ? name(column) : formula(text));
  });
  const rows = table.rows.map(({ values, falsifies }) =>
    html(
      "tr",
      falsifies ? { class: kind } : {},
      html(
        "td",
        { class: "mark" },
        falsifies && html("span", { role: "img", "aria-label": meaning, title: meaning }, "▸"),
      ),
      ...values.map((value, column) => html("td", { class: columnClass(table, column) }, value ? "T" : "F")),
    ),
  );
  const head = html("thead", {}, html("tr", {}, html("td", { class: "mark" }), ...headings));
  const frame = { class: "rows", role: "region", "aria-label": "Truth table", tabindex: 0 };
  return html(
    "div",
    { class: "truth-table" },
    html("div", frame, html("table", {}, head, html("tbody", {}, ...rows))),
    table.premises.length > 0 && html("p", { class: "note" }, "The premises and the conclusion are in bold."),
    legend.length > 0 && html("ul", { "aria-label": "Numbered columns" }, ...legend),
  );
}
