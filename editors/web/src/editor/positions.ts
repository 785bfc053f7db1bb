// Between CodeMirror's offsets and LSP's positions.

import type { ChangeSpec, EditorState, Text } from "@codemirror/state";
import type { Position, Range, TextEdit } from "vscode-languageserver-protocol";
import type { Target } from "../../../vscode/src/protocol";
import { URI } from "../connection";

export const textDocument = { uri: URI };

export function positionOf(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function offsetOf(text: Text, { line, character }: Position): number {
  return text.line(line + 1).from + character;
}

export function rangeOf(text: Text, { from, to }: { from: number; to: number }): Range {
  return { start: positionOf(text, from), end: positionOf(text, to) };
}

export function targetOf({ doc, selection }: EditorState): Target {
  return { textDocument, position: positionOf(doc, selection.main.head), selection: rangeOf(doc, selection.main) };
}

export function changesOf(text: Text, edits: TextEdit[]): ChangeSpec {
  return edits.map(({ range, newText }) => ({
    from: offsetOf(text, range.start),
    to: offsetOf(text, range.end),
    insert: newText,
  }));
}
