// Builds elements. Strings become text nodes, so no formula is ever read as markup.

import { send } from "./host";

export type Child = Node | string | null | false;
type Attributes = Record<string, string | number>;

/** How long a button shows that it has copied, in milliseconds. */
const CONFIRMATION = 1500;

/** A browser would end a line inside these. They are kept whole, in formulas of up to so many characters. */
const BREAKABLE_SIGNS = /(<?->|\|[-=]|!=|~\()/;
const MOST_GUARDED = 2000;

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== null && child !== false);
}

function fill<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, attributes: Attributes, action: () => void): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

export function formula(text: string): HTMLElement {
  const parts = text.length > MOST_GUARDED ? [text] : text.split(BREAKABLE_SIGNS);
  const children = parts.map((part, position) => (position % 2 === 1 ? html("span", { class: "sign" }, part) : part));
  return html("code", { class: "formula" }, ...children);
}

/** A button that copies `text`, and shows for a moment that it has. */
export function copyButton(label: string, description: string, text: string): HTMLElement {
  const element = button(label, { class: "quiet copy", "aria-label": description, title: description }, () => {
    send({ type: "copy", text });
    element.classList.add("copied");
    setTimeout(() => {
      element.classList.remove("copied");
    }, CONFIRMATION);
  });
  return element;
}

/** A titled section. With `copyable` it has a button that copies that text. */
export function section(title: string, copyable: string | null, ...children: Child[]): HTMLElement {
  const copy = copyable !== null && copyButton("Copy", `Copy: ${title}`, copyable);
  return html("section", { "aria-label": title }, html("header", {}, html("h2", {}, title), copy), ...children);
}

/** Words of the server's, with names and formulas in backticks. */
export function prose(text: string): Child[] {
  return text.split("`").map((part, position) => (position % 2 === 1 ? formula(part) : part));
}

/** A labelled list to choose from. */
export function chooser(
  label: string,
  options: string[],
  chosen: number,
  choose: (index: number) => void,
): HTMLElement {
  const list = html("select", { "aria-label": label }, ...options.map((text) => html("option", {}, text)));
  list.selectedIndex = chosen;
  list.addEventListener("change", () => {
    choose(list.selectedIndex);
  });
  return html("label", {}, html("span", { class: "note" }, label), list);
}
