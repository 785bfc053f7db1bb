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

export interface Status {
  uri: string;
  version: number;
  queries: number;
  pending: number;
  failed: number;
}

export type Verdict = "true" | "false" | "contingent" | "unknown";

export interface PanelResult {
  version: number;
  range: { start: Position; end: Position };
  kind: "solve" | "assert";
  name: string | null;
  state: "solved" | "pending" | "idle" | "broken";
  verdict: Verdict | null;
  reason: string | null;
  source: string;
  panel: AnswerView | DerivationView | ProofView | null;
}

export interface AnswerView {
  view: "answer";
  verdict: Verdict;
  reason: string | null;
  cases: string[];
  solved: string | null;
  derived: string | null;
  example: Values | null;
  counterexample: Values | null;
  region: Region | null;
}

export interface Values {
  text: string;
  roots: [name: string, node: number][];
  nodes: { label: string; kind: "number" | "symbol" | "queue" | "truth"; children: number[] }[];
}

export type Point = [x: number, y: number];

export interface Region {
  axes: string[];
  within: string | null;
  window: [low: Point, high: Point];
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

/** From the extension to the panel. `busy` says that what the panel shows may be out of date. */
export type ToPanel =
  { type: "busy"; choice: Choice } | { type: "result"; result: PanelResult } | { type: "notice"; text: string };

export type FromPanel =
  { type: "ready" } | { type: "choose"; choice: Choice } | { type: "copy"; text: string } | { type: "solve" };
