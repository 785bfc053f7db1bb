// The three views: answer, derivation and proof.

import type { AnswerView, DerivationView, ProofView, QueryResult, Step, Values } from "../protocol";
import { button, type Child, formula, html, prose, section, send } from "./dom";
import { figure } from "./figure";
import { forms } from "./forms";
import { drawValues } from "./tree";

/** Deeper branches of a proof are not indented further. */
const MOST_INDENTS = 20;

/** The buttons that step through the examples, or the counterexamples. */
function stepper(side: "example" | "counterexample", values: Values): HTMLElement {
  const step = (label: string, index: number): HTMLElement =>
    button(label, { class: "quiet", "aria-label": `${label} ${side}` }, () => {
      send({ type: "browse", browsing: { [side]: index } });
    });
  const next = values.end === null ? step("Another", values.index + 1) : html("span", { class: "note" }, values.end);
  return html("p", { class: "stepper" }, next, values.index > 0 && step("Previous", values.index - 1));
}

function valuesSection(title: string, side: "example" | "counterexample", values: Values | null): Child {
  if (values === null) {
    return null;
  }
  const note = values.note !== null && html("p", { class: "note" }, ...prose(`Here ${values.note}.`));
  return section(title, values.text, formula(values.text), stepper(side, values), note, drawValues(values));
}

export function answerView(answer: AnswerView, kind: QueryResult["kind"]): Child[] {
  const fails = kind === "assert" && (answer.verdict === "false" || answer.counterexample !== null);
  const meanings = {
    true: "for all values",
    false: "for all values",
    contingent: "true for some values, false for others",
    unknown: answer.reason ?? "",
  };
  const verdict = html(
    "strong",
    { class: `verdict ${fails ? "false" : answer.verdict}` },
    fails ? "fails" : answer.verdict,
  );
  const values = [
    valuesSection("Example", "example", answer.example),
    valuesSection("Counterexample", "counterexample", answer.counterexample),
  ];
  return [
    html(
      "p",
      { role: "status" },
      verdict,
      " ",
      html("span", { class: "note" }, fails ? "the assertion does not hold" : meanings[answer.verdict]),
    ),
    answer.region && section("Solutions", null, figure(answer.region)),
    ...forms(answer),
    html("div", { class: "columns" }, ...(fails ? values.reverse() : values)),
  ];
}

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

export function proofView(proof: ProofView): Child[] {
  const assignment = proof.assignment.map(([atom, value]) =>
    html("tr", {}, html("td", {}, formula(atom)), html("td", { class: `verdict ${String(value)}` }, String(value))),
  );
  const lines = proof.lines.map((line, position) => {
    const bars = Array.from({ length: Math.min(line.depth, MOST_INDENTS) }, () => html("span", { class: "bar" }));
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, String(position + 1)),
      html("td", {}, html("div", { class: "nested" }, ...bars, formula(line.text))),
      html("td", { class: "note" }, `${line.rule} ${line.cites}`),
    );
  });
  return [
    proof.skeleton !== null && section("Propositional skeleton", null, formula(proof.skeleton)),
    html("p", { role: "status" }, proof.summary),
    assignment.length > 0 && html("table", { "aria-label": "Falsifying assignment" }, ...assignment),
    lines.length > 0 && html("table", { class: "proof", "aria-label": "Proof" }, ...lines),
  ];
}
