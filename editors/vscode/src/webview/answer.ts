// The Answer tab.

import type { QueryResult } from "../protocol";
import { type AnswerView, isReached, type Values, type Verdict } from "../views/answer";
import { callSections } from "./calls";
import { button, type Child, formula, html, prose, section } from "./dom";
import { figure } from "./figure";
import { forms } from "./forms";
import { send } from "./host";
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

/** The verdict or the optimum, in one line. */
function headline(answer: AnswerView, fails: boolean): HTMLElement {
  const meanings = {
    true: "for all values",
    false: "for all values",
    contingent: "true for some values, false for others",
    unknown: answer.reason ?? "",
  };
  const line = (standing: Verdict, word: string, rest: HTMLElement): HTMLElement =>
    html("p", { role: "status" }, html("strong", { class: `verdict ${standing}` }, word), " ", rest);
  const aside = (text: string): HTMLElement => html("span", { class: "note" }, text);
  if (answer.optimum !== null) {
    return line("contingent", answer.optimum.heading, formula(answer.optimum.value));
  }
  return fails
    ? line("false", "fails", aside("the assertion does not hold"))
    : line(answer.verdict, answer.verdict, aside(meanings[answer.verdict]));
}

function remark(text: string | null, name: string): Child {
  return text !== null && html("p", { class: `note ${name}` }, ...prose(text));
}

export function answerView(answer: AnswerView, { kind, advice }: Pick<QueryResult, "kind" | "advice">): Child[] {
  const { optimum, region, note, noPlot } = answer;
  const fails = kind === "assert" && (answer.verdict === "false" || answer.counterexample !== null);
  const example = optimum === null ? "Example" : isReached(optimum) ? "Reached at" : "One solution of the constraint";
  const values = [
    valuesSection(example, "example", answer.example),
    valuesSection("Counterexample", "counterexample", answer.counterexample),
  ];
  const calls = [answer.calls.example, answer.calls.counterexample];
  const columns = html("div", { class: "columns" }, ...(fails ? values.reverse() : values));
  const plot = region && section("Solutions", null, figure(region, optimum));
  // The values for which an assertion holds are no answer to it, least of all the first few.
  const written = forms(kind === "assert" ? { ...answer, table: null, count: null, partial: null } : answer);
  return [
    headline(answer, fails),
    remark(note && `Note: ${note}.`, "surprise"),
    remark(advice, "advice"),
    ...(optimum === null ? [plot, ...written, columns] : [columns, plot]),
    ...callSections(fails ? calls.reverse() : calls),
    remark(noPlot && `There is no plot, since ${noPlot}.`, "no-plot"),
  ];
}
