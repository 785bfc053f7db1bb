// Which text is open: an example, a link's text or the user's work. The first edit of any other makes it work.

import { byId, element } from "./dom";
import { type Place, placeOf } from "./link";
import { clearNotice, notify, report } from "./notice";
import { Shelf, type Work } from "./shelf";

interface Opened {
  name: string;
  text: string;
  /** Its entry in the menu, if it has one. */
  fragment?: string;
  work?: Work;
}

const TIME = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

function ofWork(work: Work): Opened {
  return { name: work.name, text: work.text, fragment: `#work=${work.id}`, work };
}

function ofExample(name: string): Opened {
  const text = Object.hasOwn(EXAMPLES, name) ? EXAMPLES[name] : undefined;
  if (text === undefined) {
    throw new Error("This link names an example that the playground does not have.");
  }
  return { name: `${name}.fo`, text, fragment: `#example=${name}` };
}

export class Texts {
  private readonly shelf = new Shelf(() => localStorage);
  private readonly menu = byId("texts", HTMLSelectElement);
  private opened: Opened = { name: "", text: "" };
  /** Whether the browser refused the last edit, which would then be lost with the page. */
  private isUnkept = false;

  constructor(private readonly show: (text: string) => void) {
    this.menu.addEventListener("change", () => {
      location.hash = this.menu.value;
    });
    addEventListener("hashchange", () => void this.followAddress());
    addEventListener("storage", () => {
      this.fillMenu();
    });
    addEventListener("beforeunload", (event) => {
      if (this.isUnkept) {
        event.preventDefault();
      }
    });
  }

  get name(): string {
    return this.opened.name;
  }

  /** Opens what the address names. If that fails, it says why and opens what a bare address would. */
  async followAddress(): Promise<void> {
    const fragment = location.hash;
    try {
      const place = await placeOf(fragment);
      if (fragment === location.hash) {
        this.open(this.find(place));
      }
    } catch (error) {
      this.open(this.find({ kind: "start" }));
      report(error);
    }
  }

  /** Opens a new piece of work. */
  create(name: string, text: string): void {
    if (this.open({ name, text })) {
      history.pushState(null, "", "#");
      this.edited(text);
    }
  }

  edited(text: string): void {
    try {
      this.opened = ofWork(this.shelf.keep(this.name, text, this.opened.work));
    } catch {
      if (!this.isUnkept) {
        notify("This browser cannot keep your work: its storage is full or turned off. Use Save.");
      }
      this.isUnkept = true;
      return;
    }
    this.isUnkept = false;
    if (location.hash !== this.opened.fragment) {
      history.replaceState(null, "", this.opened.fragment);
      this.fillMenu();
    }
  }

  remove(): void {
    const { work } = this.opened;
    if (work !== undefined && confirm(`Delete ${work.name} from this browser?`)) {
      this.shelf.remove(work);
      history.replaceState(null, "", "#");
      void this.followAddress();
    }
  }

  private find(place: Place): Opened {
    switch (place.kind) {
      case "start":
        return this.shelf.all().map(ofWork)[0] ?? ofExample("tour");
      case "example":
        return ofExample(place.name);
      case "text":
        return { name: "shared.fo", text: place.text };
      case "work": {
        const work = this.shelf.get(place.id);
        if (work === undefined) {
          throw new Error(
            "This address names work that is not in this browser. Its author can make a link with Share.",
          );
        }
        return ofWork(work);
      }
    }
  }

  /** Returns false if the user prefers to stay with work that is not kept. */
  private open(opened: Opened): boolean {
    const mayLeave = !this.isUnkept || confirm(`Your changes to ${this.name} are not kept. Leave them?`);
    if (mayLeave) {
      [this.opened, this.isUnkept] = [opened, false];
      clearNotice();
      this.show(opened.text);
    }
    this.fillMenu();
    return mayLeave;
  }

  private fillMenu(): void {
    const { name, fragment = "", work } = this.opened;
    const works = this.shelf.all().map((it) => new Option(`${it.name} · ${TIME.format(it.changed)}`, `#work=${it.id}`));
    const examples = Object.keys(EXAMPLES).map((it) => new Option(`Example: ${it}`, `#example=${it}`));
    this.menu.replaceChildren(
      ...(fragment === "" ? [new Option(name, "")] : []),
      ...(works.length > 0 ? [element("optgroup", { label: "Your work" }, ...works)] : []),
      element("optgroup", { label: "Examples" }, ...examples),
    );
    this.menu.value = fragment;
    byId("delete", HTMLButtonElement).disabled = work === undefined;
    document.title = `${name} · fo playground`;
  }
}
