// The arrow keys work wherever the focus is: one that nothing has used goes to the control that the view is about.

/** The controls that take a stray arrow key: a derivation's steps, and the current line of a proof. */
const TAKERS = ".stepper.steps, .line[tabindex='0']";

/** With the focus on the page itself, the `tabs` take what the view does not. */
export function forwardArrowKeys(content: HTMLElement, tabs: HTMLElement): void {
  document.addEventListener("keydown", (event) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
    const isPlainArrow = key.startsWith("Arrow") && !(altKey || ctrlKey || metaKey || shiftKey);
    const isStray = event.isTrusted && !event.defaultPrevented && isPlainArrow;
    if (!isStray || !(target instanceof Element) || target.closest("select, nav, .line") !== null) {
      return;
    }
    const isOnPage = target === content || !content.contains(target);
    for (const taker of [...content.querySelectorAll(TAKERS), ...(isOnPage ? [tabs] : [])]) {
      if (!taker.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }))) {
        event.preventDefault();
        return;
      }
    }
  });
}
