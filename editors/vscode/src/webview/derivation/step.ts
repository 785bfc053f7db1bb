// One step: its sentence, its decomposition, and the formulas that it changes.

import { changes, type Stretch } from "../../views/changes";
import type { Decomposition, Rewrite, Sentence, Step } from "../../views/derivation";
import { type Child, formula, html, prose } from "../dom";

const PART_TITLES = [
  "The reachable equations: at most one solution",
  "The inequalities, and the unreachable variables that lead no equation",
  "The unreachable equations: exactly one solution",
];

/** A longer pair of formulas is shown one above the other. */
const MOST_ON_ONE_LINE = 44;

export function sentence(runs: Sentence): Child[] {
  return runs.flatMap((run, position) => (position % 2 === 1 ? [formula(run)] : prose(run)));
}

function marked(stretches: Stretch[], tag: "del" | "ins"): HTMLElement {
  const children = stretches.map(({ text, changed }) => (changed ? html(tag, {}, formula(text)) : formula(text)));
  return html("span", { class: "version" }, ...children);
}

/** Two formulas with an arrow between them, and their difference highlighted. */
export function rewrite({ before, after }: Rewrite): HTMLElement {
  const [lost, gained] = changes(before, after);
  const arrow = html("span", { class: "arrow", role: "img", "aria-label": "becomes" }, "⟹");
  const layout = before.length + after.length > MOST_ON_ONE_LINE ? "rewrite stacked" : "rewrite";
  return html("div", { class: layout }, marked(lost, "del"), arrow, marked(gained, "ins"));
}

function decomposition({ reachable, parts }: Decomposition): HTMLElement {
  const rows = parts.flatMap((part, position) => [
    html("dt", { title: PART_TITLES[position] ?? "" }, `part ${position + 1}`),
    html("dd", {}, formula(part)),
  ]);
  const names = html("dd", {}, reachable.length === 0 ? "none" : formula(reachable.join(", ")));
  return html("dl", { class: "parts" }, html("dt", {}, "reachable"), names, ...rows);
}

export function stepItem(step: Step): HTMLElement {
  const caption = html(
    "p",
    {},
    html("span", { class: "note" }, `${step.number}. `),
    html("strong", {}, step.rule),
    " ",
    ...sentence(step.sentence),
  );
  return html(
    "div",
    { class: "step" },
    caption,
    step.decomposition !== null && decomposition(step.decomposition),
    rewrite(step),
  );
}
