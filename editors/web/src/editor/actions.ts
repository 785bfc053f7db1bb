// The menu of code actions at the cursor.

import { StateEffect, StateField } from "@codemirror/state";
import { type EditorView, showTooltip, type Tooltip } from "@codemirror/view";
import type { CodeAction, Command } from "vscode-languageserver-protocol";
import { type Connection, URI } from "../connection";
import { element } from "../dom";
import { notify, report } from "../notice";
import { changesOf, rangeOf, textDocument } from "./positions";

const setMenu = StateEffect.define<Tooltip | null>();

/** The open menu, if any. An edit or a move of the cursor closes it. */
export const actionMenu = StateField.define<Tooltip | null>({
  create: () => null,
  update: (menu, { effects, docChanged, selection }) =>
    effects.reduce((last, it) => (it.is(setMenu) ? it.value : last), docChanged || selection ? null : menu),
  provide: (field) => showTooltip.from(field),
});

export class Actions {
  constructor(
    private readonly connection: Connection,
    private readonly run: (command: Command) => void,
  ) {}

  async offer(view: EditorView): Promise<void> {
    const { doc, selection } = view.state;
    const params = { textDocument, range: rangeOf(doc, selection.main), context: { diagnostics: [] } };
    const actions = (await this.connection.request<CodeAction[] | null>("textDocument/codeAction", params)) ?? [];
    if (actions.length === 0) {
      notify("There is no action here. Put the cursor in a formula, or on a problem.");
    } else if (doc === view.state.doc) {
      const dom = this.menu(view, actions);
      const mount = (): void => {
        // It is placed only after it is mounted.
        requestAnimationFrame(() => dom.querySelector("button")?.focus({ preventScroll: true }));
      };
      const tooltip = { pos: selection.main.head, create: () => ({ dom, mount }) };
      view.dispatch({ effects: setMenu.of(tooltip), scrollIntoView: true });
    }
  }

  private menu(view: EditorView, actions: CodeAction[]): HTMLElement {
    const close = (): void => {
      view.dispatch({ effects: setMenu.of(null) });
      view.focus();
    };
    const items = actions.map((action) => {
      const onclick = (): void => {
        close();
        this.apply(view, action).catch(report);
      };
      const item = element("button", { role: "menuitem", tabIndex: -1, onclick }, action.title);
      item.addEventListener("mousemove", () => {
        item.focus();
      });
      return item;
    });
    const onkeydown = (event: KeyboardEvent): void => {
      const at = items.findIndex((item) => item === event.target);
      const moves: Partial<Record<string, number>> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: -1 };
      const next = moves[event.key];
      if (next !== undefined) {
        items.at(next % items.length)?.focus();
        event.preventDefault();
      } else if (event.key === "Escape" || event.key === "Tab") {
        close();
        event.preventDefault();
      }
    };
    return element("div", { className: "actions", role: "menu", ariaLabel: "Actions", onkeydown }, ...items);
  }

  private async apply(view: EditorView, action: CodeAction): Promise<void> {
    const { doc } = view.state;
    const { edit, command } =
      action.data === undefined ? action : await this.connection.request<CodeAction>("codeAction/resolve", action);
    if (edit !== undefined && doc === view.state.doc) {
      view.dispatch({ changes: changesOf(doc, edit.changes?.[URI] ?? []), userEvent: "action" });
    }
    if (command !== undefined) {
      this.run(command);
    }
  }
}
