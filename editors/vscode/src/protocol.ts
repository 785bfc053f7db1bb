// What the server, the extension and the side panel say to each other. `docs/protocol.md` has the
// server's side; the `fo-explain` crate builds the views.

export const views = ["answer", "derivation", "proof"] as const;
export type View = (typeof views)[number];

export const methods = ["tableau", "sequent", "natural", "hilbert", "resolution", "dpll", "bdd"] as const;
export type Method = (typeof methods)[number];

export interface Choice {
  view: View;
  method: Method;
}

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

/** What the reader has chosen in the answer view. */
export interface Browsing {
  example?: number;
  counterexample?: number;
  plot?: PlotChoice;
  /** Whether they have asked for the list of cases. */
  cases?: boolean;
}

export interface PlotChoice {
  slice?: number;
  axes?: string[];
  window?: Window;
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

export type Verdict = "true" | "false" | "contingent" | "unknown";

export type PanelResult = QueryResult | PartResult;

export interface QueryResult {
  subject: "query";
  kind: "solve" | "assert";
  state: "solved" | "pending" | "idle" | "broken";
  reason: string | null;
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

export interface AnswerView {
  view: "answer";
  verdict: Verdict;
  reason: string | null;
  short: string | null;
  table: Table | null;
  partial: string | null;
  cases: string[];
  solved: string | null;
  derived: string | null;
  example: Values | null;
  counterexample: Values | null;
  region: Region | null;
}

export interface Table {
  count: string;
  columns: string[];
  rows: string[][];
  omitted: number;
}

export interface Values {
  text: string;
  note: string | null;
  index: number;
  end: string | null;
  roots: [name: string, node: number][];
  nodes: { label: string; kind: "number" | "symbol" | "queue" | "truth"; children: number[] }[];
}

export type Point = [x: number, y: number];

export type Window = [low: Point, high: Point];

export interface Mark {
  at: Point;
  label: string;
}

export interface Region {
  axes: string[];
  unknowns: string[];
  within: string | null;
  slices: string[];
  slice: number;
  hidden: string[];
  example: Mark | null;
  corners: Mark[];
  exits: { at: Point; towards: Point }[];
  window: Window;
  polygons: Point[][];
  edges: { from: Point; to: Point; closed: boolean }[];
  dots: { at: Point; closed: boolean }[];
}

export interface Step {
  number: number;
  rule: string;
  description: string;
  routine: boolean;
  formula: string;
}

export interface DerivationView {
  view: "derivation";
  normalised: string | null;
  steps: Step[];
  omitted: number;
  verdict: string;
  solved: string | null;
}

export interface ProofView {
  view: "proof";
  status: "proved" | "falsified" | "refused";
  summary: string;
  skeleton: string | null;
  assignment: [atom: string, value: boolean][];
  lines: { depth: number; text: string; rule: string; cites: string }[];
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
