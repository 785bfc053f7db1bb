// Links and saved work outlive releases. The samples here are frozen: add to them, and never change one.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { fragmentFor, LARGEST_TEXT, placeOf } from "../src/link";
import { Shelf, type Store } from "../src/shelf";

const LINKS = {
  "#v1=eJwrzs8pS1VIrcgsLilWqNJTqFCwUahSUFOoUrBRMLTmAgCqBgkS": "solve exists z. x < z & z < 1;\n",
  "#v1=eJzT11c4PCfv8Prkw9tSDq9U-DC_ZzNXYnFxalGJwqOOhgo9hQoFW4UKawB6qRFs": "// Ünïcödé 🌳\nassert ∀x. x = x;",
  "#v1=eJwDAAAAAAE": "",
};

const WORK = '{"version":1,"name":"tour.fo","text":"solve x < 1;\\n","changed":1798142400000}';

function storeOf(entries: Record<string, string>): Store {
  const map = new Map(Object.entries(entries));
  return {
    get length() {
      return map.size;
    },
    key: (index) => [...map.keys()][index] ?? null,
    getItem: (key) => map.get(key) ?? null,
    setItem: (key, value) => map.set(key, value),
    removeItem: (key) => map.delete(key),
  };
}

void test("the first links still open, and new ones come back whole", async () => {
  for (const [fragment, text] of Object.entries(LINKS)) {
    assert.deepEqual(await placeOf(fragment), { kind: "text", text });
    assert.deepEqual(await placeOf(await fragmentFor(text)), { kind: "text", text });
  }
  assert.deepEqual(await placeOf("#example=tour"), { kind: "example", name: "tour" });
  assert.deepEqual(await placeOf("#work=17"), { kind: "work", id: "17" });
  assert.deepEqual(await placeOf(""), { kind: "start" });
});

void test("a link that is cut anywhere, or has a wrong character, is called damaged", async () => {
  const [fragment = ""] = Object.keys(LINKS);
  for (let length = 2; length < fragment.length; length++) {
    await assert.rejects(placeOf(fragment.slice(0, length)), /damaged/);
  }
  for (const wrong of ["A", "%", "é"]) {
    await assert.rejects(placeOf(fragment.slice(0, 20) + wrong + fragment.slice(21)), /damaged/);
  }
  await assert.rejects(placeOf(`#v1=${deflateSync(Buffer.of(0xff)).toString("base64url")}`), /damaged/);
  await assert.rejects(placeOf("#v2=abc"), /newer playground/);
});

void test("what is too large is refused, both ways", async () => {
  const linkTo = (length: number): string => `#v1=${deflateSync(" ".repeat(length)).toString("base64url")}`;
  assert.equal((await placeOf(linkTo(LARGEST_TEXT))).kind, "text");
  await assert.rejects(placeOf(linkTo(LARGEST_TEXT + 1)), /too large/);
  await assert.rejects(placeOf(`#v1=${"A".repeat(100_004)}`), /too large/);
  await assert.rejects(fragmentFor(" ".repeat(LARGEST_TEXT + 1)), /too large for a link/);
  await assert.rejects(fragmentFor(randomBytes(80_000).toString("hex")), /too large for a link/);
});

void test("the first saved work is still read, and is written the same way", (context) => {
  const store = storeOf({
    "fo.work.17": WORK,
    "fo.work.18": "{",
    "fo.work.19": WORK.replace(":1,", ":2,"),
    other: WORK,
  });
  const shelf = new Shelf(() => store);
  const work = { id: "17", name: "tour.fo", text: "solve x < 1;\n", changed: 1798142400000 };
  assert.deepEqual(shelf.all(), [work]);
  context.mock.method(Date, "now", () => work.changed);
  assert.equal(store.getItem(`fo.work.${shelf.keep(work.name, work.text).id}`), WORK);
});

void test("two tabs that edit one text both keep theirs", () => {
  const store = storeOf({ "fo.work.17": WORK });
  const shelf = new Shelf(() => store);
  const opened = shelf.get("17");
  assert.equal(shelf.keep("tour.fo", "first", opened).id, "17");
  shelf.keep("tour.fo", "second", opened);
  assert.deepEqual(
    shelf
      .all()
      .map(({ text }) => text)
      .sort(),
    ["first", "second"],
  );
});
