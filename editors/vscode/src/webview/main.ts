// The side panel's page: its tabs, and the view that the extension last sent.

import { type Choice, methods, type PanelResult, type ToPanel, views } from "../protocol";
import { button, type Child, formula, html, present, send } from "./dom";
import { answerView, derivationView, proofView } from "./views";

let choice: Choice = { view: "answer", method: "tableau" };
/** The last result drawn. Drawing it again would lose the reader's place and open folds. */
let drawn = "";

const tabs = views.map((view) =>
  button(view.charAt(0).toUpperCase() + view.slice(1), { role: "tab", id: view, "aria-controls": "content" }, () => {
    choose({ ...choice, view });
  }),
);
const tabList = html("div", { role: "tablist", "aria-label": "Views" }, ...tabs);
const methodList = html("select", { "aria-label": "Proof method" }, ...methods.map((name) => html("option", {}, name)));
const content = html("main", { id: "content", role: "tabpanel", tabindex: 0 });

function reflect(chosen: Choice): void {
  choice = chosen;
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab.id === choice.view));
    tab.tabIndex = tab.id === choice.view ? 0 : -1;
  }
  content.setAttribute("aria-labelledby", choice.view);
  methodList.value = choice.method;
  methodList.hidden = choice.view !== "proof";
}

function choose(chosen: Choice): void {
  reflect(chosen);
  send({ type: "choose", choice });
}

function body(result: PanelResult): Child[] {
  const solve = (label: string): HTMLElement =>
    button(label, { class: "action" }, () => {
      send({ type: "solve" });
    });
  switch (result.panel?.view) {
    case "answer":
      return [
        ...answerView(result.panel, result.kind),
        ["time limit", "cancelled"].includes(result.panel.reason ?? "") && solve("Solve with the long limit"),
      ];
    case "derivation":
      return derivationView(result.panel);
    case "proof":
      return proofView(result.panel);
    case undefined: {
      const notes = {
        solved: "No answer.",
        pending: "Solving…",
        idle: "Not solved yet.",
        broken: "An error stops this query.",
      };
      return [html("p", { class: "note" }, notes[result.state]), result.state === "idle" && solve("Solve")];
    }
  }
}

function receive(message: ToPanel): void {
  content.setAttribute("aria-busy", String(message.type === "busy"));
  if (message.type === "busy") {
    reflect(message.choice);
    return;
  }
  const key = JSON.stringify(message.type === "result" ? { ...message.result, version: 0, range: 0 } : message);
  if (key !== drawn) {
    drawn = key;
    const children =
      message.type === "notice"
        ? [html("p", { class: "note" }, message.text)]
        : [html("h1", {}, formula(message.result.source)), ...body(message.result)];
    content.replaceChildren(...present(children));
  }
}

tabList.addEventListener("keydown", ({ key }) => {
  const at = views.indexOf(choice.view);
  const moves: Partial<Record<string, number>> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  const target = moves[key];
  const tab = target === undefined ? undefined : tabs.at(target % tabs.length);
  tab?.focus();
  tab?.click();
});
methodList.addEventListener("change", () => {
  choose({ ...choice, method: methods[methodList.selectedIndex] ?? choice.method });
});
window.addEventListener("message", (event: MessageEvent<ToPanel>) => {
  receive(event.data);
});
document.body.append(html("nav", {}, tabList, methodList), content);
reflect(choice);
send({ type: "ready" });
