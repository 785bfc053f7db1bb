// The arrow keys walk through the lines of a proof. The line in focus, or under the pointer, marks those that it cites.

function isCited(number: number, cites: string): boolean {
  return cites.split(", ").some((range) => {
    const [first = 0, last = first] = range.split("-").map(Number);
    return first <= number && number <= last;
  });
}

function lineOf(target: EventTarget | null): HTMLElement | null {
  return target instanceof Element ? target.closest<HTMLElement>(".line") : null;
}

export function walkable(proof: HTMLElement): HTMLElement {
  const lines = (): HTMLElement[] => [...proof.querySelectorAll<HTMLElement>(".line")];
  const mark = (citing: HTMLElement | null): void => {
    for (const line of lines()) {
      line.classList.toggle("cited", isCited(Number(line.dataset.number), citing?.dataset.cites ?? ""));
    }
  };
  /** Tab stops at one line only. */
  const stopAt = (stop: HTMLElement | undefined): void => {
    proof.querySelector(".line[tabindex='0']")?.setAttribute("tabindex", "-1");
    stop?.setAttribute("tabindex", "0");
  };
  proof.addEventListener("pointerover", ({ target }) => {
    mark(lineOf(target));
  });
  proof.addEventListener("pointerleave", () => {
    mark(proof.querySelector(".line:focus"));
  });
  proof.addEventListener("focusin", ({ target }) => {
    mark(lineOf(target));
    stopAt(lineOf(target) ?? lines()[0]);
  });
  proof.addEventListener("focusout", () => {
    mark(null);
  });
  // A button may have exchanged a drawing for its lines.
  proof.addEventListener("click", ({ target }) => {
    stopAt(lineOf(target) ?? lines()[0]);
  });
  proof.addEventListener("keydown", (event) => {
    const [all, current] = [lines(), lineOf(event.target)];
    const at = current === null ? -1 : all.indexOf(current);
    const moves: Partial<Record<string, number>> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: all.length - 1 };
    const next = all[moves[event.key] ?? -1];
    if (current !== null && next !== undefined) {
      event.preventDefault();
      next.focus();
    }
  });
  stopAt(lines()[0]);
  return proof;
}
