// The solutions of an answer in writing: a table, the short form, the list of cases, or the first cases.

import type { AnswerView, Table } from "../views/answer";
import { button, type Child, formula, html, section } from "./dom";
import { send } from "./host";

/** In characters. */
const LONGEST_BESIDE_TABLE = 120;

function tableSection({ count, columns, rows, omitted }: Table): HTMLElement {
  const head = html("tr", {}, ...columns.map((name) => html("th", { scope: "col" }, formula(name))));
  const body = rows.map((row) => html("tr", {}, ...row.map((value) => html("td", {}, formula(value)))));
  const table = html("table", {}, html("thead", {}, head), html("tbody", {}, ...body));
  const copyable = [columns, ...rows].map((row) => row.join("\t")).join("\n");
  const rest = omitted > 0 && html("p", { class: "note" }, `… and ${omitted} more`);
  return section(count, copyable, html("div", { class: "solutions", tabindex: 0 }, table), rest);
}

/** Asks for the list of cases, or puts it away. */
function casesButton(isListed: boolean): HTMLElement {
  const label = isListed ? "Hide the list of cases" : "List the cases";
  const toggle = button(label, { class: "quiet", "data-control": "cases" }, () => {
    send({ type: "browse", browsing: { cases: !isListed } });
  });
  return html("p", { class: "stepper" }, toggle);
}

function shortSection(short: string, answer: AnswerView): HTMLElement {
  const text = html("div", { class: "short" }, formula(short));
  const title = answer.count === 1 ? "1 solution" : "Solved form";
  // Beside a table, a long form only repeats it.
  const isFolded = answer.table !== null && short.length > LONGEST_BESIDE_TABLE;
  const shown = isFolded ? html("details", {}, html("summary", {}, "As a formula"), text) : text;
  return section(title, short, shown, casesButton(answer.solved !== null));
}

export function forms(answer: AnswerView): Child[] {
  const { short, solved, partial, reason } = answer;
  const cases = html("ol", { class: "cases" }, ...answer.cases.map((text) => html("li", {}, formula(text))));
  const missing = short === null ? "solved form" : "list of cases";
  const lacksForm = answer.verdict === "contingent" && reason !== null;
  return [
    answer.table && tableSection(answer.table),
    short !== null && shortSection(short, answer),
    solved !== null && section(short === null ? "Solved form" : "List of cases", solved, cases),
    partial !== null && section("First cases", null, html("div", { class: "partial" }, formula(partial))),
    lacksForm && html("p", { class: "note reason" }, `There is no ${missing}: ${reason}.`),
    answer.derived !== null && section("Derived so far", answer.derived, formula(answer.derived)),
  ];
}
