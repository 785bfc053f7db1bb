// The Derivation tab.

import type { DerivationView, Entry, Group, Normalisation } from "../../views/derivation";
import { type Child, formula, html, section } from "../dom";
import { rewrite, sentence, stepItem } from "./step";
import { stepper } from "./stepper";

/** Unfolded it shows its steps, and folded what they do together. */
function groupItem(group: Group, items: HTMLElement[]): HTMLElement {
  const { title, first, last } = group;
  const range = first === last ? `step ${first}` : `steps ${first} to ${last}`;
  const summary = html("summary", {}, `${title} (${range})`, group.rewrite !== null && rewrite(group.rewrite));
  const fold = html("details", { class: "group" }, summary, ...entryItems(group.entries, items));
  fold.open = !group.folded;
  return fold;
}

function entryItems(entries: Entry[], items: HTMLElement[]): Child[] {
  return entries.map((entry) => (typeof entry === "number" ? (items[entry] ?? null) : groupItem(entry, items)));
}

function normalised(
  { sentence: words, formula: text, abbreviations }: Normalisation,
  whole: string | null,
): HTMLElement {
  const legend = abbreviations.flatMap(([name, definition]) => [
    html("p", { class: "note" }, "where ", formula(name), " stands for"),
    formula(definition),
  ]);
  const shown = html("div", { class: "normalised" }, formula(text), ...legend);
  return section("Normalised", whole, html("p", { class: "note tight" }, ...sentence(words)), shown);
}

function steps(derivation: DerivationView): HTMLElement {
  const { omitted, cutAfter } = derivation;
  const items = derivation.steps.map(stepItem);
  const cut = `Cut after ${cutAfter} steps: ${omitted} more are not shown.`;
  return section(
    "Steps",
    null,
    stepper(derivation, items),
    ...entryItems(derivation.outline, items),
    omitted > 0 && html("p", { class: "note" }, cut),
  );
}

export function derivationView(derivation: DerivationView): Child[] {
  const { refusal, theory, normalisation, conclusion, verdict, solved } = derivation;
  if (refusal !== null) {
    return [html("p", { role: "status" }, ...sentence(refusal))];
  }
  return [
    theory !== null && section("Theory", null, html("p", { class: "tight" }, theory)),
    normalisation !== null && normalised(normalisation, derivation.normalised),
    derivation.steps.length > 0 && steps(derivation),
    section(
      "Answer",
      solved,
      conclusion !== null && html("p", { class: "tight" }, ...sentence(conclusion)),
      html("p", { class: "tight" }, html("strong", { class: `verdict ${verdict.split(" ")[0] ?? ""}` }, verdict)),
      solved !== null && formula(solved),
    ),
  ];
}
