// The Derivation tab.

import type { DerivationView, Step } from "../views/derivation";
import { type Child, formula, html, section } from "./dom";

function stepItem(step: Step): HTMLElement {
  const caption = html(
    "p",
    {},
    html("span", { class: "note" }, `${step.number}. `),
    html("strong", {}, step.rule),
    ` ${step.description}`,
  );
  return html("div", { class: "step" }, caption, formula(step.formula));
}

export function derivationView(derivation: DerivationView): Child[] {
  const runs: Step[][] = [];
  for (const step of derivation.steps) {
    const run = runs.at(-1);
    if (step.routine && run?.[0]?.routine === true) {
      run.push(step);
    } else {
      runs.push([step]);
    }
  }
  const steps = runs.flatMap((run) => {
    const summary = `${run.length} routine ${run.length === 1 ? "step" : "steps"}: ${[...new Set(run.map((step) => step.rule))].join(", ")}`;
    const items = run.map(stepItem);
    return run[0]?.routine === true ? [html("details", {}, html("summary", {}, summary), ...items)] : items;
  });
  const cut = `Cut after ${derivation.steps.length} steps: ${derivation.omitted} more are not shown.`;
  return [
    derivation.normalised !== null && section("Normalised", derivation.normalised, formula(derivation.normalised)),
    section("Steps", null, ...steps, derivation.omitted > 0 && html("p", { class: "note" }, cut)),
    section("Answer", derivation.solved, formula(derivation.solved ?? derivation.verdict)),
  ];
}
