// The Answer tab.

import type { QueryResult } from "../protocol";
import type { AnswerView, Values } from "../views/answer";
import { callSections } from "./calls";
import { button, type Child, formula, html, prose, section, send } from "./dom";
import { figure } from "./figure";
import { forms } from "./forms";
import { drawValues } from "./tree";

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
  const calls = [answer.calls.example, answer.calls.counterexample];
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
    ...callSections(fails ? calls.reverse() : calls),
  ];
}
