// The Proof tab.

import type { ProofView } from "../views/proof";
import { type Child, formula, html, section } from "./dom";

/** Deeper branches of a proof are not indented further. */
const MOST_INDENTS = 20;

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
