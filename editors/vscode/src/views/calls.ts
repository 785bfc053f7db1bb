// The data of a tree of calls, in the Answer tab.

export interface Calls {
  title: string;
  /** Each row comes after its parent, and is one deeper. */
  rows: CallRow[];
  /** The definitions of the names of long and infinite values. */
  legend: string[];
  notes: string[];
  /** Whether more time could bring more of it. */
  cutShort: boolean;
}

export interface CallRow {
  depth: number;
  kind: "call" | "false" | "universal" | "values" | "omitted";
  text: string;
  remark: string | null;
  witnesses: string | null;
}
