// Goes back and forth through the steps. The chosen one also shows its change in the whole formula.

import { firstChange } from "../../views/changes";
import type { DerivationView } from "../../views/derivation";
import { button, html } from "../dom";
import { rewrite } from "./step";

/** The change that a step makes, in the whole formula. `null` where its own part is all there is to see. */
function inTheWhole(derivation: DerivationView, position: number): HTMLElement | null {
  const { steps, normalised, query, omitted, cutAfter } = derivation;
  if (omitted > 0 && position === cutAfter) {
    // The formula before this step is that of one that is not shown.
    return null;
  }
  const [step, before] = [steps[position], steps[position - 1]?.formula ?? normalised ?? query];
  if (step === undefined || before === step.before || before === step.formula) {
    return null;
  }
  return html(
    "div",
    { class: "whole" },
    html("h2", {}, "In the whole formula"),
    rewrite({ before, after: step.formula }),
  );
}

function reveal(item: HTMLElement): void {
  for (let fold = item.closest("details"); fold !== null; fold = fold.parentElement?.closest("details") ?? null) {
    fold.open = true;
  }
}

/** Scrolls a formula to the character at `offset`. */
function scrollTo(version: Element, offset: number): void {
  const texts = document.createTreeWalker(version, NodeFilter.SHOW_TEXT);
  let rest = Math.min(offset, version.textContent.length - 1);
  for (let node = texts.nextNode(); node instanceof Text; node = texts.nextNode()) {
    if (rest < node.length) {
      const character = new Range();
      character.setStart(node, rest);
      character.setEnd(node, rest + 1);
      const depth = character.getBoundingClientRect().top - version.getBoundingClientRect().top;
      version.scrollTop += depth - version.clientHeight / 3;
      return;
    }
    rest -= node.length;
  }
}

/** Scrolls both versions of a long formula to the place where they first differ. */
function showChange(whole: HTMLElement): void {
  const [before, after] = whole.querySelectorAll(".version");
  if (before !== undefined && after !== undefined) {
    const [old, fresh] = firstChange(before.textContent, after.textContent);
    scrollTo(before, old);
    scrollTo(after, fresh);
  }
}

/** The bar with the buttons. `items` has the element of each step, which a click chooses. */
export function stepper(derivation: DerivationView, items: HTMLElement[]): HTMLElement {
  let current = 0;
  const place = html("span", { class: "note", "aria-live": "polite" });
  const mover = (label: string, description: string, by: number): HTMLButtonElement =>
    button(label, { class: "quiet", "aria-label": description, title: `${description} (arrow keys)` }, () => {
      goTo(current + by);
    });
  const [back, forth] = [mover("‹ Back", "Previous step", -1), mover("Next ›", "Next step", 1)];

  function choose(position: number): void {
    items[current]?.removeAttribute("aria-current");
    items[current]?.querySelector(".whole")?.remove();
    current = position;
    const whole = inTheWhole(derivation, current);
    items[current]?.setAttribute("aria-current", "step");
    if (whole !== null) {
      items[current]?.append(whole);
      // The first step is chosen before it is on the page.
      queueMicrotask(() => {
        showChange(whole);
      });
    }
    place.textContent = `Step ${current + 1} of ${items.length}`;
    back.setAttribute("aria-disabled", String(current === 0));
    forth.setAttribute("aria-disabled", String(current === items.length - 1));
  }

  function goTo(position: number): void {
    const item = items[position];
    if (item !== undefined) {
      reveal(item);
      choose(position);
      item.scrollIntoView({ block: "nearest" });
    }
  }

  items.forEach((item, position) => {
    item.addEventListener("click", () => {
      if (position !== current) {
        choose(position);
      }
    });
  });
  const bar = html("div", { class: "stepper steps", role: "group", "aria-label": "Step through" }, back, forth, place);
  bar.addEventListener("keydown", (event) => {
    const moves: Partial<Record<string, number>> = {
      ArrowLeft: current - 1,
      ArrowRight: current + 1,
      Home: 0,
      End: items.length - 1,
    };
    const target = moves[event.key];
    if (target !== undefined) {
      event.preventDefault();
      goTo(target);
    }
  });
  choose(0);
  return bar;
}
