// The user's work, kept in the browser. Each text has a key of its own, so that none can replace another.
//
// It outlives releases. `docs/playground.md` gives its format, and a new one needs a new `version`.

const PREFIX = "fo.work.";

export interface Work {
  id: string;
  name: string;
  text: string;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
}

export type Store = Pick<Storage, "length" | "key" | "getItem" | "setItem" | "removeItem">;

export class Shelf {
  /** `store` throws where the browser lets a page keep nothing. */
  constructor(private readonly store: () => Store) {}

  /** An entry that is damaged, or of another version, is left as it is. */
  get(id: string): Work | undefined {
    try {
      const { version, name, text, changed } = JSON.parse(this.store().getItem(PREFIX + id) ?? "{}") as Record<
        string,
        unknown
      >;
      const isWhole = typeof name === "string" && typeof text === "string" && typeof changed === "number";
      return version === 1 && isWhole ? { id, name, text, changed } : undefined;
    } catch {
      return undefined;
    }
  }

  /** The latest comes first. */
  all(): Work[] {
    try {
      const keys = Array.from({ length: this.store().length }, (_, index) => this.store().key(index) ?? "");
      const works = keys
        .filter((key) => key.startsWith(PREFIX))
        .flatMap((key) => this.get(key.slice(PREFIX.length)) ?? []);
      return works.sort((a, b) => b.changed - a.changed);
    } catch {
      return [];
    }
  }

  /** Keeps `text` in the place of `previous`, or beside it if another tab has changed that. It throws if there is no room. */
  keep(name: string, text: string, previous?: Work): Work {
    const isOurs = previous !== undefined && this.get(previous.id)?.text === previous.text;
    const id = isOurs ? previous.id : crypto.getRandomValues(new BigUint64Array(1)).join();
    const changed = Date.now();
    this.store().setItem(PREFIX + id, JSON.stringify({ version: 1, name, text, changed }));
    return { id, name, text, changed };
  }

  remove({ id }: Work): void {
    this.store().removeItem(PREFIX + id);
  }
}
