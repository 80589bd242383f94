import type { DroppedFile, KeptFile } from "../../targets/measurement.ts";
import type { Change, Report } from "../report.ts";
import { describe, describeChanges, describeGlue } from "./details.ts";
import { link, part } from "./elements.ts";
import { type Entry, entryAt, filesIn, gather, largestFirst, lineage, nameIn } from "./entries.ts";
import { Listing } from "./listing.ts";
import { Treemap } from "./treemap.ts";

const report: Report = JSON.parse(part("#report").textContent);
const kept = new Map(report.files.map((file) => [file.path, file]));
const changeList: Change[] = JSON.parse(part("#changes").textContent);
const changes = new Map(changeList.map((change) => [change.path, change]));
/** What the minified bundle holds beside its files. */
const glue = report.files.reduce((rest, { bytes }) => rest - bytes, report.size.minified ?? Number.NaN);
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
  part("#details").replaceChildren(
    ...(entry.children && picked("#show") === "changed"
      ? describeChanges(entry)
      : describe(entry, kept, reveal)),
    ...(entry === root && picked("#show") !== "changed" && root.keptFiles === kept.size && glue > 0
      ? [describeGlue(glue)]
      : []),
  );
}

function choose(entry: Entry): void {
  chosen = entry;
  listing.mark(entry);
  point(entry);
}

function picked(group: string): string {
  return part<HTMLInputElement>(`${group} :checked`).value;
}

function entriesListed(): readonly Entry[] {
  if (picked("#show") === "changed") return filesIn(folder).sort((a, b) => b.growth - a.growth);
  return search.value.trim() || picked("#list") === "files"
    ? filesIn(folder).sort(largestFirst)
    : (folder.children ?? []);
}

function filesShown(): readonly (KeptFile | DroppedFile)[] {
  const state = picked("#show");
  if (state === "changed")
    return changeList.map(({ path, growth }) => ({ ...kept.get(path), path, bytes: Math.abs(growth) }));
  return [...(state === "dropped" ? [] : report.files), ...(state === "kept" ? [] : report.dropped)];
}

function show(next: Entry): void {
  folder = next;
  const steps = lineage(folder).map((step) =>
    link(nameIn(step.parent, step) || "All folders", () => open(step)),
  );
  part("#trail").replaceChildren(...steps);
  map.draw(folder);
  listing.show(folder, entriesListed());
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
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = filesShown().filter(({ path }) => {
    const text = `${path} ${kept.get(path)?.because ?? ""}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  root = gather(matching, changes);
  show(words.length > 0 ? root : entryAt(root, folder.path));
}

/** Goes to a kept file, which the search may have hidden. */
function reveal(path: string): void {
  search.value = "";
  if (picked("#show") === "changed" && !changes.has(path))
    part<HTMLInputElement>("[value=kept]").checked = true;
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
part("#list").addEventListener("change", filter);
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
// A comparison is what its reader came for.
if (changes.size > 0) part<HTMLInputElement>("[value=changed]").checked = true;
filter();
list.focus({ preventScroll: true });
