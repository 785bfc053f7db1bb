// Keeps the reader's place: in a view that they come back to, and in one that is drawn again.

import type { View } from "../protocol";
import { type Child, present } from "./dom";

/** A view as the reader left it. */
interface Page {
  view: View;
  /** What it was drawn from. */
  key: string;
  nodes: (Node | string)[];
  scrolled: [element: Element, left: number, top: number][];
}

/** What a control is known by from one drawing to the next. */
function identity(control: Element): string | null {
  return control.getAttribute("data-control") ?? control.getAttribute("aria-label");
}

export class Pages {
  private readonly pages = new Map<View, Page>();
  private shown: Page | undefined;

  constructor(private readonly content: HTMLElement) {}

  /** Shows a view. It is drawn only if `key` differs from the one that it was last drawn for. */
  show(view: View, key: string, draw: () => Child[]): void {
    const known = this.pages.get(view);
    // Another view starts at its top, and the same one drawn again stays where it is.
    const scrolled: Page["scrolled"] = this.shown?.view === view ? [] : [[document.documentElement, 0, 0]];
    const page = known?.key === key ? known : { view, key, nodes: present(draw()), scrolled };
    if (page === this.shown) {
      return;
    }
    if (this.shown !== undefined) {
      const elements = [document.documentElement, ...this.content.querySelectorAll("*")];
      this.shown.scrolled = elements
        .filter((it) => it === document.documentElement || it.scrollLeft + it.scrollTop > 0)
        .map((it) => [it, it.scrollLeft, it.scrollTop]);
    }
    const focused = this.content.querySelector(":focus");
    this.content.replaceChildren(...page.nodes);
    for (const [element, left, top] of page.scrolled) {
      element.scrollTo(left, top);
    }
    this.pages.set(view, page);
    this.shown = page;
    if (focused !== null) {
      const controls = [...this.content.querySelectorAll<HTMLElement>("[aria-label], [data-control]")];
      const successor = controls.find((control) => identity(control) === identity(focused));
      (successor ?? this.content).focus({ preventScroll: true });
    }
  }
}
