// What CodeMirror needs to edit `fo`. All that knows the language comes from the server.

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import {
  findReferencesKeymap,
  formatKeymap,
  hoverTooltips,
  jumpToDefinitionKeymap,
  renameKeymap,
  serverCompletionSource,
  signatureHelp,
} from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  activateHover,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { type Connection, URI } from "../connection";
import { report } from "../notice";
import { abbreviations } from "./abbreviations";
import { actionMenu, type Actions } from "./actions";
import { highlighting, hints } from "./decorations";

const LANGUAGE = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["(", "[", "{"] },
};

function showHover(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (it) => it.docChanged || it.selection !== undefined,
  });
  return true;
}

export function editing(connection: Connection, actions: Actions): Extension {
  const offerActions = (view: EditorView): boolean => {
    actions.offer(view).catch(report);
    return true;
  };
  return [
    connection.client.plugin(URI, "fo"),
    EditorState.languageData.of(() => [LANGUAGE]),
    EditorView.contentAttributes.of({ "aria-label": "Formulas" }),
    EditorView.lineWrapping,
    placeholder("solve exists z. x < z & z < 1;"),
    lineNumbers(),
    highlightActiveLine(),
    highlightSpecialChars(),
    history(),
    bracketMatching(),
    closeBrackets(),
    highlighting(connection),
    hints(connection),
    abbreviations(connection),
    actionMenu,
    hoverTooltips(),
    signatureHelp(),
    autocompletion({ override: [serverCompletionSource], defaultKeymap: false, icons: false, interactionDelay: 0 }),
    keymap.of([
      // Enter starts a line, as a formula often ends in a name. With no completion to take, Tab leaves the editor.
      ...completionKeymap.filter(({ key }) => key !== "Enter"),
      { key: "Tab", run: acceptCompletion },
      { key: "Mod-.", run: offerActions },
      { key: "Mod-i", run: showHover },
      ...formatKeymap,
      ...renameKeymap,
      ...jumpToDefinitionKeymap,
      ...findReferencesKeymap,
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
  ];
}
