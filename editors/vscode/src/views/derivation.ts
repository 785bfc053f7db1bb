// The data of the Derivation tab.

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
