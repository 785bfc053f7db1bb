// The Proof tab.

import type { ProofView, Section } from "../../views/proof";
import { button, type Child, formula, html, section } from "../dom";
import { branches } from "./branches";
import { construction, diagram } from "./diagram";
import { inferences } from "./inferences";
import { list } from "./list";
import { truthTable } from "./table";
import { walkable } from "./walk";

/** A tree with more lines than this is only listed. */
const MOST_DRAWN = 400;

/** Whether the reader has asked for lines in place of trees. It lasts from one proof to the next. */
let prefersLines = false;

function verdict({ status, byTheory, summary }: ProofView): HTMLElement {
  const standing = status === "proved" || byTheory ? "true" : status === "falsified" ? "false" : "unknown";
  const [opening = ""] = /^[^.,:]*[.,:]?/.exec(summary) ?? [];
  return html(
    "p",
    { role: "status" },
    html("strong", { class: `verdict ${standing}` }, opening),
    summary.slice(opening.length),
  );
}

function assignment(proof: ProofView): HTMLElement {
  const values = proof.assignment.map(([atom, value]) =>
    html("li", {}, formula(atom), html("span", { class: "note" }, " is "), String(value)),
  );
  const label = proof.byTheory ? "Assignment that the theory rules out" : "Falsifying assignment";
  return html("ul", { class: "assignment", "aria-label": label }, ...values);
}

function drawing(proof: ProofView, part: Section): HTMLElement | null {
  if (part.start === part.end || part.end - part.start > MOST_DRAWN) {
    return null;
  }
  if (part.kind === "diagram") {
    return diagram(proof.lines, part.start);
  }
  if (part.kind === "steps" && (proof.method === "tableau" || proof.method === "dpll")) {
    return branches(proof.lines, part.start);
  }
  return part.kind === "steps" && proof.method === "sequent" ? inferences(proof.lines, part.start) : null;
}

/** A drawing, with a button that exchanges it for the same as numbered lines. */
function drawingOrLines(drawn: HTMLElement, listed: () => HTMLElement): [HTMLElement, HTMLElement] {
  const holder = html("div", {});
  const toggle = button("", { class: "quiet", "aria-label": "Show as numbered lines" }, () => {
    prefersLines = !prefersLines;
    show();
  });
  const show = (): void => {
    toggle.textContent = prefersLines ? "Draw" : "As lines";
    toggle.setAttribute("aria-pressed", String(prefersLines));
    holder.replaceChildren(prefersLines ? listed() : drawn);
  };
  show();
  return [toggle, holder];
}

function working(proof: ProofView, part: Section): HTMLElement {
  if (part.kind === "construction") {
    return construction(proof.lines, part);
  }
  const listed = (): HTMLElement => list(proof.lines, part);
  const drawn = drawing(proof, part);
  const [toggle, body] = drawn === null ? [null, listed()] : drawingOrLines(drawn, listed);
  const title = part.title === "" ? (proof.status === "proved" ? "Proof" : "Search") : part.title;
  return html("section", { "aria-label": title }, html("header", {}, html("h2", {}, title), toggle), body);
}

/** `source` is the text that the panel shows above. A skeleton that only repeats it is left out. */
export function proofView(proof: ProofView, source: string): Child[] {
  const { skeleton, table } = proof;
  const isRepeated = skeleton === null || source.replace(/;$/, "").endsWith(` ${skeleton}`) || source === skeleton;
  return [
    !isRepeated && section("Propositional skeleton", null, formula(skeleton)),
    verdict(proof),
    proof.assignment.length > 0 && assignment(proof),
    table !== null && truthTable(table, proof.byTheory),
    walkable(html("div", { class: "proof" }, ...proof.sections.map((part) => working(proof, part)))),
  ];
}
