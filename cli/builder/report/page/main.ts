import type { Report } from "../report.ts";
import { describe } from "./details.ts";
import { link, part } from "./elements.ts";
import { type Entry, entryAt, filesIn, gather, largestFirst, lineage, nameIn } from "./entries.ts";
import { Listing } from "./listing.ts";
import { Treemap } from "./treemap.ts";

const report: Report = JSON.parse(part("#report").textContent);
const kept = new Map(report.files.map((file) => [file.path, file]));
const canvas = part<HTMLCanvasElement>("canvas");
const search = part<HTMLInputElement>("#search");
const list = part("#listing");
const map = new Treemap(canvas);
const listing = new Listing(list, { choose, open, back });

let root = gather([]);
let folder = root;
let chosen = root;

/** Outlines an entry and describes it. */
function point(entry: Entry): void {
  const box = map.boxOf(entry);
  const outline = part("#outline");
  outline.hidden = !box;
  if (box)
    outline.style.cssText = `left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px`;
  part("#details").replaceChildren(...describe(entry, kept, reveal));
}

function choose(entry: Entry): void {
  chosen = entry;
  listing.mark(entry);
  point(entry);
}

function show(next: Entry): void {
  folder = next;
  const steps = lineage(folder).map((step) =>
    link(nameIn(step.parent, step) || "All folders", () => open(step)),
  );
  part("#trail").replaceChildren(...steps);
  map.draw(folder);
  listing.show(folder, search.value.trim() ? filesIn(folder).sort(largestFirst) : (folder.children ?? []));
  choose(folder);
}

/** Opens a folder, or the folder of a file with that file chosen. */
function open(entry: Entry): void {
  const next = entry.children ? entry : (entry.parent ?? root);
  if (next !== folder) show(next);
  choose(entry);
  list.focus();
}

function back(): void {
  const left = folder;
  if (!left.parent) return;
  show(left.parent);
  choose(left);
}

function filter(): void {
  const state = part<HTMLInputElement>("#show :checked").value;
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const files = [...(state === "dropped" ? [] : report.files), ...(state === "kept" ? [] : report.dropped)];
  const matching = files.filter(({ path }) => {
    const text = `${path} ${kept.get(path)?.because ?? ""}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  root = gather(matching);
  show(words.length > 0 ? root : entryAt(root, folder.path));
}

/** Goes to a kept file, which the search may have hidden. */
function reveal(path: string): void {
  search.value = "";
  filter();
  open(entryAt(root, path));
}

canvas.addEventListener("pointermove", ({ offsetX, offsetY }) =>
  point(map.entryAt(offsetX, offsetY) ?? chosen),
);
canvas.addEventListener("pointerleave", () => point(chosen));
canvas.addEventListener("click", ({ offsetX, offsetY }) => {
  const entry = map.entryAt(offsetX, offsetY);
  if (entry) open(entry);
});
part("#show").addEventListener("change", filter);
search.addEventListener("input", filter);
search.addEventListener("keydown", (event) => {
  if (event.key !== "ArrowDown" && event.key !== "Enter") return;
  event.preventDefault();
  list.focus();
  list.dispatchEvent(new KeyboardEvent("keydown", { key: "Home" }));
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.select();
  search.focus();
});

function redraw(): void {
  map.draw(folder);
  point(chosen);
}

new ResizeObserver(redraw).observe(canvas);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
filter();
list.focus({ preventScroll: true });
