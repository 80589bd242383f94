import { formatBytes, formatGrowth } from "../../../wording/units.ts";
import { bar, element } from "./elements.ts";
import { type Entry, nameIn, sizeOf } from "./entries.ts";

/** Rows are made this many at a time, as the reader gets to them. */
const BATCH = 200;
const STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

export interface ListingActions {
  choose(entry: Entry): void;
  open(entry: Entry): void;
  back(): void;
}

function stateOf({ files, keptFiles }: Entry): string {
  return keptFiles === 0 ? "dropped" : keptFiles === files ? "kept" : "partly kept";
}

/** The entries of the open folder as a list box: the treemap's twin for keyboards and screen readers. */
export class Listing {
  private entries: readonly Entry[] = [];
  private folder?: Entry;
  private position = -1;

  constructor(
    private readonly list: HTMLElement,
    private readonly actions: ListingActions,
  ) {
    list.addEventListener("keydown", (event) => {
      if (!event.altKey && !event.ctrlKey && !event.metaKey && this.press(event.key)) event.preventDefault();
    });
    list.addEventListener("scroll", () => {
      if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) this.extendTo(list.children.length);
    });
  }

  show(folder: Entry, entries: readonly Entry[]): void {
    this.folder = folder;
    this.entries = entries;
    this.position = -1;
    this.list.replaceChildren();
    this.list.removeAttribute("aria-activedescendant");
    this.list.scrollTop = 0;
    this.extendTo(0);
  }

  mark(entry: Entry): void {
    this.list.children[this.position]?.removeAttribute("aria-selected");
    this.position = this.entries.indexOf(entry);
    if (this.position < 0) return;
    this.extendTo(this.position);
    const row = this.list.children[this.position];
    row.ariaSelected = "true";
    row.scrollIntoView({ block: "nearest" });
    this.list.setAttribute("aria-activedescendant", row.id);
  }

  private press(key: string): boolean {
    const step = STEPS[key];
    const target = this.entries[Math.max(0, Math.min(this.position + (step ?? 0), this.entries.length - 1))];
    if (key === "ArrowLeft" || key === "Backspace") this.actions.back();
    else if (target && step) this.actions.choose(target);
    else if (target && (key === "ArrowRight" || key === "Enter")) this.actions.open(target);
    else return false;
    return true;
  }

  private extendTo(position: number): void {
    const end = Math.min(this.entries.length, position + BATCH);
    for (let i = this.list.children.length; i < end; i++) this.list.append(this.row(i));
  }

  private row(position: number): HTMLElement {
    const entry = this.entries[position];
    const [name, size, state] = [nameIn(this.folder, entry), formatBytes(sizeOf(entry)), stateOf(entry)];
    const folder = entry.parent ? nameIn(this.folder, entry.parent) : "";
    const isNew = entry.change && entry.change.before === undefined;
    const growth = entry.growth === 0 ? "" : isNew ? "new" : formatGrowth(entry.growth);
    const row = element(
      "li",
      state === "dropped" ? "left-out" : "",
      element(
        "span",
        entry.children ? "name folder" : "name",
        nameIn(entry.parent, entry),
        element("small", "", folder),
      ),
      growth
        ? element("span", `size ${entry.growth > 0 ? "grown" : "shrunk"}`, growth)
        : element("span", "", entry.bytes > 0 ? bar(entry, this.entries[0].bytes) : ""),
      element("span", "size", size),
    );
    Object.assign(row, {
      id: `row-${position}`,
      role: "option",
      ariaLabel: `${name}, ${size}, ${state}${growth && `, ${growth}`}`,
      ariaPosInSet: position + 1,
      ariaSetSize: this.entries.length,
    });
    row.addEventListener("click", () =>
      entry.children ? this.actions.open(entry) : this.actions.choose(entry),
    );
    return row;
  }
}
