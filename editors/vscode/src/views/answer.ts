// The data of the Answer tab.

import type { Calls } from "./calls";

export type Verdict = "true" | "false" | "contingent" | "unknown";

export interface AnswerView {
  view: "answer";
  verdict: Verdict;
  reason: string | null;
  note: string | null;
  optimum: Optimum | null;
  count: number | null;
  short: string | null;
  table: Table | null;
  partial: string | null;
  cases: string[];
  solved: string | null;
  derived: string | null;
  example: Values | null;
  counterexample: Values | null;
  region: Region | null;
  /** Why there is no region. */
  noPlot: string | null;
  calls: { example: Calls | null; counterexample: Calls | null };
}

export interface Optimum {
  /** `minimum`, `supremum`, `unbounded` or the like. */
  heading: string;
  value: string;
  /** What the answer's example is. */
  caption: "reached at" | "example";
}

export function isReached(optimum: Optimum): boolean {
  return optimum.caption === "reached at";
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

export interface Shapes {
  corners: Mark[];
  exits: { at: Point; towards: Point }[];
  window: Window;
  polygons: Point[][];
  edges: { from: Point; to: Point; closed: boolean }[];
  dots: { at: Point; closed: boolean }[];
}

export interface Region extends Shapes {
  axes: string[];
  unknowns: string[];
  within: string | null;
  slices: string[];
  slice: number;
  hidden: string[];
  example: Mark | null;
  /** Whether the whole numbers are too many to draw, so that the shapes only enclose the solutions. */
  dense: boolean;
  /** Where the objective equals its bound. */
  level: Shapes | null;
}

/** What the reader has chosen in the answer view. */
export interface Browsing {
  example?: number;
  counterexample?: number;
  plot?: PlotChoice;
  /** Whether they have asked for the list of cases. */
  cases?: boolean;
  /** Whether the trees of calls may take the whole time limit. */
  calls?: boolean;
}

export interface PlotChoice {
  slice?: number;
  axes?: string[];
  window?: Window;
}
