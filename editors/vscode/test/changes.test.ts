// What the Derivation tab highlights.

import assert from "node:assert/strict";
import { test } from "node:test";
import { changes, firstChange } from "../src/views/changes";

function marked(before: string, after: string): string[] {
  return changes(before, after).map((side) => side.map(({ text, changed }) => (changed ? `«${text}»` : text)).join(""));
}

void test("whole atoms are marked, and the same atom elsewhere is not", () => {
  assert.deepEqual(marked("num(j) & ~(exists k. num(j) & j = 2*k)", "num(j) & ~(exists k. k = j/2)"), [
    "num(j) & ~(exists k. «num(j) & j = 2*k»)",
    "num(j) & ~(exists k. «k = j/2»)",
  ]);
});

void test("a variable that goes is marked in its quantifier", () => {
  assert.deepEqual(marked("∃x y. x = f(g(z), y) ∧ y < 1", "∃y. y < 1"), [
    "∃«x» y. «x = f(g(z), y)» ∧ y < 1",
    "∃y. y < 1",
  ]);
});

void test("a change of layout is no change", () => {
  const [before, after] = ["p & x = f(1, 2)", "  p\n& x = f(1,\n    2)"];
  assert.deepEqual(marked(before, after), [before, after]);
});

void test("both versions are shown from the same atom, even where only one has a mark", () => {
  const [before, after] = ["p & q & r & s", "  p\n& q\n& s"];
  const [old, fresh] = firstChange(before, after);
  assert.deepEqual([before.slice(old), after.slice(fresh)], ["r & s", "s"]);
  assert.deepEqual(firstChange("p & q", "p"), [4, 1]);
});
