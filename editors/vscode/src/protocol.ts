// What the server, the extension and the side panel say to each other. `docs/protocol.md` has the
// server's side; the `fo-explainer` crate builds the views, whose types are in `views`.

import type { AnswerView, Browsing } from "./views/answer";
import type { DerivationView } from "./views/derivation";
import { type ProofView, systems } from "./views/proof";

export const views = ["answer", "derivation", "proof"] as const;
export type View = (typeof views)[number];

/** The server's commands that would open a file. The panel is a better place for them. */
export const PANEL_COMMANDS: Partial<Record<string, View>> = { "fo.showAnswer": "answer", "fo.explain": "derivation" };

/** With `auto` the server chooses: a truth table for a few atoms, and else a tableau. */
export const methods = ["auto", ...systems] as const;
export type Method = (typeof methods)[number];

/** The thesis's procedures, each named by its number of rules. */
export const ruleCounts = [5, 6, 28] as const;
export type Rules = (typeof ruleCounts)[number];

export interface Choice {
  view: View;
  method: Method;
  rules: Rules;
}

export const FIRST_CHOICE: Choice = { view: "answer", method: "auto", rules: 28 };

export interface Position {
  line: number;
  character: number;
}

export interface QueryPosition {
  textDocument: { uri: string };
  position: Position;
}

export interface Range {
  start: Position;
  end: Position;
}

/** With a selection, the server looks inside a query for a subformula, and also at definitions. */
export interface Target extends QueryPosition {
  selection?: Range;
}

export interface Subject {
  range: Range;
  pending: boolean;
  /** It changes whenever the panel's content would. */
  key: string;
}

export type Standing = "holds" | "fails" | "open";

export interface Status {
  uri: string;
  version: number;
  queries: number;
  pending: number;
  failed: number;
  unsolved: number;
  /** The first line of each assertion. */
  assertions: Record<Standing, number[]>;
}

export type PanelResult = QueryResult | PartResult;

export interface QueryResult {
  subject: "query";
  kind: "solve" | "assert" | "minimize" | "maximize";
  state: "solved" | "pending" | "idle" | "broken";
  reason: string | null;
  /** For an assertion that is unknown: what is known, and what to try. */
  advice: string | null;
  /** Whether more time could bring more of the answer. */
  cutShort: boolean;
  source: string;
  panel: AnswerView | DerivationView | ProofView | null;
}

export interface PartResult {
  subject: "subformula" | "definition";
  source: string;
  given: string | null;
  panel: AnswerView | DerivationView | ProofView;
}

/** From the extension to the panel. All but `result` leave the last result in place, dimmed. */
export type ToPanel =
  | { type: "busy"; choice: Choice }
  | { type: "running" }
  | { type: "notice"; text: string }
  | { type: "result"; result: PanelResult };

export type FromPanel =
  | { type: "ready" }
  | { type: "choose"; choice: Choice }
  | { type: "browse"; browsing: Browsing }
  | { type: "copy"; text: string }
  | { type: "solve" }
  | { type: "cancel" };
