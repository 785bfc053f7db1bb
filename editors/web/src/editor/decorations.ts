// What the server adds to the text in view: colours from its semantic tokens, and answers from its inlay hints.

import type { Extension, Range, Text } from "@codemirror/state";
import { Decoration, type EditorView, ViewPlugin, type ViewUpdate, WidgetType } from "@codemirror/view";
import type { InlayHint, SemanticTokens } from "vscode-languageserver-protocol";
import type { Connection } from "../connection";
import { element } from "../dom";
import { offsetOf, rangeOf, textDocument } from "./positions";

interface Source<Result> {
  method: string;
  /** The request by which the server says that the last result is out of date. */
  refresh: string;
  decorate(result: Result, text: Text): Range<Decoration>[];
}

/** Asks after each change, one request at a time. Meanwhile the last decorations move with the text. */
function fetched<Result>(connection: Connection, source: Source<Result>): Extension {
  class Fetcher {
    decorations = Decoration.none;
    private isStale = false;
    private isFetching = false;
    private isDestroyed = false;
    private readonly listeners = [
      connection.on(source.refresh, () => {
        this.refresh();
      }),
      // A server that has died will not reply.
      connection.on("stopped", () => {
        [this.isFetching, this.decorations] = [false, Decoration.none];
        this.view.dispatch();
      }),
    ];

    constructor(private readonly view: EditorView) {
      this.refresh();
    }

    update({ changes, docChanged, viewportChanged }: ViewUpdate): void {
      this.decorations = this.decorations.map(changes);
      if (docChanged || viewportChanged) {
        this.refresh();
      }
    }

    destroy(): void {
      this.isDestroyed = true;
      for (const stopListening of this.listeners) {
        stopListening();
      }
    }

    private refresh(): void {
      this.isStale = true;
      // The client hears of a change only once the editor's update has ended.
      queueMicrotask(() => void this.fetch());
    }

    private async fetch(): Promise<void> {
      if (!this.isStale || this.isFetching || this.isDestroyed) {
        return;
      }
      [this.isStale, this.isFetching] = [false, true];
      const { doc } = this.view.state;
      const params = { textDocument, range: rangeOf(doc, this.view.viewport) };
      const result = await connection.request<Result | null>(source.method, params).catch(() => null);
      this.isFetching = false;
      if (doc === this.view.state.doc) {
        this.decorations = Decoration.set(result === null ? [] : source.decorate(result, doc), true);
        this.view.dispatch();
      }
      await this.fetch();
    }
  }
  return ViewPlugin.fromClass(Fetcher, { decorations: (fetcher) => fetcher.decorations });
}

export function highlighting(connection: Connection): Extension {
  return fetched<SemanticTokens>(connection, {
    method: "textDocument/semanticTokens/range",
    refresh: "workspace/semanticTokens/refresh",
    decorate: ({ data }, text) => {
      const types = connection.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
      const marks: Range<Decoration>[] = [];
      for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
        const [down = 0, right = 0, length = 0, type = 0] = data.slice(at, at + 4);
        [line, character] = [line + down, down === 0 ? character + right : right];
        const from = offsetOf(text, { line, character });
        marks.push(Decoration.mark({ class: `token-${types[type] ?? ""}` }).range(from, from + length));
      }
      return marks;
    },
  });
}

class Hint extends WidgetType {
  constructor(
    private readonly kind: "answer" | "sort",
    private readonly label: string,
  ) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.kind === this.kind && other.label === this.label;
  }

  toDOM(): HTMLElement {
    const hint = element("span", { className: this.kind }, this.label);
    hint.dataset.sign = this.label.charAt(0);
    return hint;
  }

  /** A click puts the cursor there, and so turns the panel to that query. */
  override ignoreEvent(): boolean {
    return false;
  }
}

export function hints(connection: Connection): Extension {
  return fetched<InlayHint[]>(connection, {
    method: "textDocument/inlayHint",
    refresh: "workspace/inlayHint/refresh",
    decorate: (found, text) =>
      found.map(({ position, label, kind }) => {
        const words = typeof label === "string" ? label : label.map(({ value }) => value).join("");
        const widget = new Hint(kind === undefined ? "answer" : "sort", words);
        return Decoration.widget({ widget, side: 1 }).range(offsetOf(text, position));
      }),
  });
}
