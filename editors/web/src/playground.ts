// Wires the editor, the server, the panel and the buttons together.

import { diagnosticCount, openLintPanel } from "@codemirror/lint";
import { formatDocument } from "@codemirror/lsp-client";
import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { PANEL_COMMANDS, type QueryPosition } from "../../vscode/src/protocol";
import { Connection } from "./connection";
import { byId, onClick } from "./dom";
import { editing } from "./editor";
import { Actions } from "./editor/actions";
import { targetOf, textDocument } from "./editor/positions";
import { copy, download, readText, share } from "./files";
import { notify, report } from "./notice";
import { attachPanel } from "./panel/frame";
import { showProblemCount, showStatus } from "./status";
import { Texts } from "./texts";

const connection = new Connection();
const view = new EditorView({ parent: byId("editor", HTMLDivElement) });
const panel = attachPanel(byId("panel", HTMLIFrameElement), connection, (text) => void copyOrSay(text));
const actions = new Actions(connection, ({ command, arguments: args = [] }) => {
  const tab = PANEL_COMMANDS[command];
  if (tab === undefined) {
    connection.execute(command, args);
  } else {
    panel.turnTo(args[0] as QueryPosition, tab);
  }
});
const texts = new Texts(show);
const picker = byId("file", HTMLInputElement);

async function copyOrSay(text: string): Promise<void> {
  if (!(await copy(text))) {
    notify("This browser does not let the page copy. Select the text instead.");
  }
}

function follow({ state, docChanged, selectionSet }: ViewUpdate): void {
  if (docChanged) {
    texts.edited(state.doc.toString());
    connection.start();
    connection.client.sync();
    panel.turnTo(targetOf(state));
  } else if (selectionSet) {
    panel.follow(targetOf(state));
  }
  showProblemCount(diagnosticCount(state));
}

/** Opens a text with the cursor on its first query, so that the panel has something to show. */
function show(text: string): void {
  const doc = EditorState.create({ doc: text }).doc;
  const selection = { anchor: Math.max(0, doc.toString().search(/^(solve|assert|minimize|maximize)\b/m)) };
  const extensions = [editing(connection, actions), EditorView.updateListener.of(follow)];
  view.setState(EditorState.create({ doc, selection, extensions }));
  view.scrollDOM.scrollTo(0, 0);
  connection.start();
  panel.turnTo(targetOf(view.state));
}

function save(): void {
  download(texts.name, view.state.doc.toString());
}

async function open(file: File): Promise<void> {
  texts.create(file.name, await readText(file));
}

onClick("new", () => {
  texts.create("untitled.fo", "");
  view.focus();
});
onClick("open", () => {
  picker.click();
});
onClick("save", save);
onClick("delete", () => {
  texts.remove();
});
onClick("share", () => share(view.state.doc.toString()).catch(report));
onClick("cancel", () => {
  connection.execute("fo.cancel", [{ textDocument }]);
});
onClick("problems", () => openLintPanel(view));
onClick("actions", () => actions.offer(view).catch(report));
onClick("format", () => formatDocument(view));
picker.addEventListener("change", () => {
  const [file] = picker.files ?? [];
  picker.value = "";
  if (file !== undefined) {
    open(file).catch(report);
  }
});
addEventListener("keydown", (event) => {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    save();
  }
});
showStatus(connection);
void texts.followAddress();
