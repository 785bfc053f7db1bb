// The data of the Derivation tab.

/** Runs of text that alternate between words and mathematics, starting with words. */
export type Sentence = string[];

export interface Rewrite {
  before: string;
  after: string;
}

export interface Decomposition {
  reachable: string[];
  parts: [string, string, string];
}

/** Its `before` and `after` are the rewritten part. */
export interface Step extends Rewrite {
  number: number;
  rule: string;
  description: string;
  sentence: Sentence;
  routine: boolean;
  decomposition: Decomposition | null;
  /** The whole formula after the step. */
  formula: string;
}

/** A sub-derivation, or a run of steps. */
export interface Group {
  title: string;
  first: number;
  last: number;
  /** Whether it only saves room, and is no sub-derivation. */
  run: boolean;
  folded: boolean;
  rewrite: Rewrite | null;
  entries: Entry[];
}

/** A number is a position in the list of steps. */
export type Entry = number | Group;

export interface Normalisation {
  sentence: Sentence;
  formula: string;
  abbreviations: [name: string, formula: string][];
}

export interface DerivationView {
  view: "derivation";
  query: string;
  theory: string | null;
  refusal: Sentence | null;
  normalisation: Normalisation | null;
  normalised: string | null;
  steps: Step[];
  outline: Entry[];
  omitted: number;
  cutAfter: number;
  verdict: string;
  conclusion: Sentence | null;
  solved: string | null;
  text: string | null;
  latex: string | null;
}
