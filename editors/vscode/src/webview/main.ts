// The side panel's page: its tabs, and the view that the extension last sent.

import {
  type Choice,
  FIRST_CHOICE,
  type Method,
  methods,
  type PanelResult,
  ruleCounts,
  type ToPanel,
  views,
} from "../protocol";
import { answerView } from "./answer";
import { derivationView } from "./derivation";
import { button, type Child, copyButton, formula, html, present, prose } from "./dom";
import { listen, send } from "./host";
import { forwardArrowKeys } from "./keys";
import { Pages } from "./pages";
import { proofView } from "./proof";

const METHOD_NAMES: Record<Method, string> = {
  auto: "Automatic",
  table: "Truth table",
  tableau: "Tableau",
  sequent: "Sequents",
  natural: "Natural deduction",
  hilbert: "Hilbert",
  resolution: "Resolution",
  dpll: "DPLL",
  bdd: "Decision diagram",
};

let choice: Choice = FIRST_CHOICE;

const tabs = views.map((view) =>
  button(view.charAt(0).toUpperCase() + view.slice(1), { role: "tab", id: view, "aria-controls": "content" }, () => {
    choose({ ...choice, view });
  }),
);
const tabList = html("div", { role: "tablist", "aria-label": "Views" }, ...tabs);
const methodList = html(
  "select",
  { "aria-label": "Proof method" },
  ...methods.map((name) => html("option", { value: name }, METHOD_NAMES[name])),
);
const rulesList = html(
  "select",
  { "aria-label": "Rules" },
  ...ruleCounts.map((count) => html("option", {}, `${count} rules`)),
);
/** One line that is always there, so that what it says moves nothing. */
const state = html("p", { id: "state", class: "note", "aria-live": "polite" });
const content = html("main", { id: "content", role: "tabpanel", tabindex: 0 });
const pages = new Pages(content);
const bar = html("nav", {}, tabList, rulesList, methodList);

function reflect(chosen: Choice): void {
  choice = chosen;
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab.id === choice.view));
    tab.tabIndex = tab.id === choice.view ? 0 : -1;
  }
  content.setAttribute("aria-labelledby", choice.view);
  methodList.value = choice.method;
  methodList.hidden = choice.view !== "proof";
  rulesList.selectedIndex = ruleCounts.indexOf(choice.rules);
  rulesList.hidden = choice.view !== "derivation";
}

function choose(chosen: Choice): void {
  reflect(chosen);
  send({ type: "choose", choice });
}

function body(result: PanelResult): Child[] {
  const { panel } = result;
  switch (panel?.view) {
    case "answer": {
      const isQuery = result.subject === "query";
      const isCutShort = isQuery && result.cutShort;
      const solve = button("Solve with the long limit", { class: "action" }, () => {
        send({ type: "solve" });
      });
      return [...answerView(panel, isQuery ? result : { kind: "solve", advice: null }), isCutShort && solve];
    }
    case "derivation":
      return derivationView(panel);
    case "proof":
      return proofView(panel, result.source);
    case undefined:
      return [];
  }
}

/** Buttons that copy a whole derivation or proof. */
function exports({ panel }: PanelResult): Child {
  if (panel === null || !("latex" in panel) || panel.text === null || panel.latex === null) {
    return null;
  }
  const [text, latex] = [
    copyButton("Copy", "Copy as text", panel.text),
    copyButton("LaTeX", "Copy as LaTeX", panel.latex),
  ];
  return html("div", { class: "exports" }, text, latex);
}

function say(children: Child[], action: HTMLElement | null = null): void {
  const words = html("span", {}, ...children);
  words.title = words.textContent;
  state.replaceChildren(...present([words, action]));
}

function caption(result: PanelResult): Child[] {
  switch (result.subject) {
    case "query":
      return ["Query"];
    case "definition":
      return ["Definition"];
    case "subformula":
      return ["Subformula at the cursor", ...(result.given === null ? [] : [", given ", formula(result.given)])];
  }
}

function draw(result: PanelResult): void {
  content.setAttribute("aria-busy", "false");
  say(caption(result));
  const key = JSON.stringify([result.source, result.panel, result.subject === "query" && result.cutShort]);
  const view = result.panel?.view ?? choice.view;
  pages.show(view, key, () => [exports(result), html("h1", {}, formula(result.source)), ...body(result)]);
}

function receive(message: ToPanel): void {
  content.setAttribute("aria-busy", "true");
  switch (message.type) {
    case "busy":
      reflect(message.choice);
      return;
    case "running": {
      const cancel = button("Cancel", { class: "quiet" }, () => {
        send({ type: "cancel" });
      });
      say(["Solving…"], cancel);
      return;
    }
    case "notice":
      say([message.text]);
      return;
    case "result":
      if (message.result.subject === "query" && message.result.panel === null) {
        say(prose(`No answer yet, since ${message.result.reason ?? "it is being solved"}.`));
      } else {
        draw(message.result);
      }
  }
}

tabList.addEventListener("keydown", (event) => {
  const at = views.indexOf(choice.view);
  const moves: Partial<Record<string, number>> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  const target = moves[event.key];
  const tab = target === undefined ? undefined : tabs.at(target % tabs.length);
  if (tab !== undefined) {
    event.preventDefault();
    tab.focus();
    tab.click();
  }
});
methodList.addEventListener("change", () => {
  choose({ ...choice, method: methods[methodList.selectedIndex] ?? choice.method });
});
rulesList.addEventListener("change", () => {
  choose({ ...choice, rules: ruleCounts[rulesList.selectedIndex] ?? choice.rules });
});
listen(receive);
forwardArrowKeys(content, tabList);
// In a narrow panel the bar takes two lines, and what sticks below it must know.
new ResizeObserver(() => {
  document.body.style.setProperty("--bar-height", `${bar.offsetHeight}px`);
}).observe(bar);
document.body.append(bar, state, content);
reflect(choice);
send({ type: "ready" });
