// The data of the Proof tab.

export interface ProofView {
  view: "proof";
  status: "proved" | "falsified" | "refused";
  summary: string;
  skeleton: string | null;
  assignment: [atom: string, value: boolean][];
  lines: { depth: number; text: string; rule: string; cites: string }[];
}
