// The data of the Proof tab. A position is an index into `lines`; the reader sees it as a number from 1.

export const systems = ["table", "tableau", "sequent", "natural", "hilbert", "resolution", "dpll", "bdd"] as const;
export type System = (typeof systems)[number];

export interface Line {
  /** How many branches or boxes are open around it. */
  depth: number;
  text: string;
  rule: string;
  /** The formula that `rule` holds, if any. */
  subject: string | null;
  /** The numbers of the lines that the rule refers to, as `3, 5-7`. */
  cites: string;
  /** The positions of its neighbours, away from the root. In a diagram, the one for true comes first. */
  links: number[];
  /** It is a hypothesis that opens a box. */
  opens: boolean;
  discharges: number[];
  end: "closed" | "open" | "unexplored" | null;
  /** For a node of a diagram, the atom that it tests, or its truth value. */
  decision: string | null;
  /** The clauses that a step of DPLL leaves. */
  note: string | null;
  folded: boolean;
}

/** The lines from the position `start` up to `end`. */
export interface Section {
  kind: "clauses" | "level" | "steps" | "diagram" | "construction";
  title: string;
  start: number;
  end: number;
}

export interface TruthTable {
  columns: string[];
  /** How many of the columns are atoms. They come first. */
  atoms: number;
  premises: number[];
  conclusion: number;
  rows: { values: boolean[]; falsifies: boolean }[];
}

export interface ProofView {
  view: "proof";
  method: System;
  status: "proved" | "falsified" | "refused";
  /** The skeleton is falsified, and yet the query is true. */
  byTheory: boolean;
  summary: string;
  skeleton: string | null;
  assignment: [atom: string, value: boolean][];
  lines: Line[];
  sections: Section[];
  table: TruthTable | null;
  /** What the two buttons copy. */
  text: string | null;
  latex: string | null;
}
