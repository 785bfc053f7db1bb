// Where two formulas differ, to the nearest atom.

import { diffArrays } from "diff";

/** A stretch of a formula's text. */
export interface Stretch {
  text: string;
  changed: boolean;
}

interface Token {
  text: string;
  /** Spaces, brackets and conjunctions only hold the others together, so they are not compared. */
  isGlue: boolean;
}

/** Beyond so many differences, comparing is slow and marks would say nothing. */
const MOST_DIFFERENCES = 1500;

const GLUE = /\s+|[&∧()]/y;
const SIGN = /[~¬|∨]/y;
const QUANTIFIER = /(?:(?:exists|forall)\s|[∃∀])[^.]*\./y;

function match(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

/** An atom goes on to the next connective, or to a bracket that it did not open. */
function atomAt(text: string, start: number): string {
  let [end, depth] = [start, 0];
  for (; end < text.length; end++) {
    const character = text.charAt(end);
    depth += Number(character === "(") - Number(character === ")");
    if (depth < 0 || (depth === 0 && "&∧|∨".includes(character))) {
      break;
    }
  }
  return text.slice(start, end).trimEnd();
}

function tokensAt(text: string, start: number): Token[] {
  const glue = match(GLUE, text, start);
  if (glue !== undefined) {
    return [{ text: glue, isGlue: true }];
  }
  const quantifier = match(QUANTIFIER, text, start);
  if (quantifier !== undefined) {
    const pieces = quantifier.split(/([\s,.]+|[∃∀])/).filter((piece) => piece !== "");
    return pieces.map((piece) => ({ text: piece, isGlue: /^[\s,.]/.test(piece) }));
  }
  return [{ text: match(SIGN, text, start) ?? atomAt(text, start), isGlue: false }];
}

function tokens(text: string): Token[] {
  const found: Token[] = [];
  for (let start = 0; start < text.length;) {
    for (const token of tokensAt(text, start)) {
      found.push(token);
      start += token.text.length;
    }
  }
  return found;
}

function compared(all: Token[]): string[] {
  return all.filter((token) => !token.isGlue).map((token) => token.text.replace(/\s+/g, " "));
}

/** `changed` has an entry for each token that is no glue. Glue on one line between two changed ones is marked too. */
function stretches(all: Token[], changed: boolean[]): Stretch[] {
  const found: Stretch[] = [];
  let next = 0;
  for (const { text, isGlue } of all) {
    const joins = (): boolean => changed[next - 1] === true && changed[next] === true && !text.includes("\n");
    const isChanged = isGlue ? joins() : changed[next++] === true;
    const last = found.at(-1);
    if (last?.changed === isChanged) {
      last.text += text;
    } else {
      found.push({ text, changed: isChanged });
    }
  }
  return found;
}

/** Where in each text the first atom or sign stands that the two do not share. */
export function firstChange(before: string, after: string): [number, number] {
  const [old, fresh] = [tokens(before), tokens(after)];
  const others = compared(fresh);
  const differing = compared(old).findIndex((text, position) => text !== others[position]);
  const shared = differing === -1 ? compared(old).length : differing;
  const offset = (all: Token[]): number => {
    const stop = all.filter((token) => !token.isGlue)[shared];
    const passed = stop === undefined ? all : all.slice(0, all.indexOf(stop));
    return passed.reduce((length, token) => length + token.text.length, 0);
  };
  return [offset(old), offset(fresh)];
}

/** The two texts in stretches: what the first loses, and what the second gains, is marked as changed. */
export function changes(before: string, after: string): [Stretch[], Stretch[]] {
  const [old, fresh] = [tokens(before), tokens(after)];
  const runs = diffArrays(compared(old), compared(fresh), { maxEditLength: MOST_DIFFERENCES }) ?? [];
  const lost = runs.filter((run) => !run.added).flatMap((run) => run.value.map(() => run.removed));
  const gained = runs.filter((run) => !run.removed).flatMap((run) => run.value.map(() => run.added));
  return [stretches(old, lost), stretches(fresh, gained)];
}
