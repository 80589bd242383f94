import { formatShare } from "../../../wording/units.ts";
import type { Entry } from "./entries.ts";

/** A part of the page that html.ts wrote. */
export function part<Kind extends HTMLElement = HTMLElement>(selector: string): Kind {
  return document.querySelector(selector) as Kind;
}

/** Strings become text nodes, so a file's name is never markup. */
export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function link(text: string, follow: () => void): HTMLElement {
  const button = element("button", "link", text);
  button.addEventListener("click", follow);
  return button;
}

/** As long as the entry is large beside `whole`, and filled as far as it is kept. */
export function bar({ bytes, keptBytes }: Entry, whole: number): HTMLElement {
  const kept = element("i", "");
  const all = element("span", "bar", kept);
  kept.style.width = formatShare(keptBytes, bytes);
  all.style.width = formatShare(bytes, whole);
  return all;
}
