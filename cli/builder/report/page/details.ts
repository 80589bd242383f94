import { counted, formatBytes, formatCount, formatGrowth, formatShare } from "../../../wording/units.ts";
import type { KeptFile } from "../../targets/measurement.ts";
import { chainOf } from "../reasons.ts";
import type { Change } from "../report.ts";
import { element, link } from "./elements.ts";
import { type Entry, sizeOf } from "./entries.ts";

function describeFolder({ path, bytes, keptBytes, files, keptFiles }: Entry): HTMLElement[] {
  if (files === 0) return [element("p", "", "No file matches.")];
  const tally = (state: string, count: number, size: number) => {
    const amount = `${formatCount(count)} ${count === 1 ? "file" : "files"}`;
    const text = ` ${amount} ${state}: ${formatBytes(size)}, ${formatShare(size, bytes)}`;
    return element("p", "", element("i", state), text);
  };
  return [
    element("h2", "", path || "All folders"),
    tally("kept", keptFiles, keptBytes),
    tally("dropped", files - keptFiles, bytes - keptBytes),
  ];
}

/** Says why the kept files add up to less than the bundle. */
export function describeGlue(bytes: number): HTMLElement {
  const text = `The bundle is ${formatBytes(bytes)} more than its files: its list of exports, the bundler's own helpers, and the link to its source map.`;
  return element("p", "reason", text);
}

export function describeChanges({ path, files, growth }: Entry): HTMLElement[] {
  return [
    element("h2", "", path || "All folders"),
    element("p", "", `${counted(files, "file")} changed: ${formatGrowth(growth)}`),
  ];
}

function describeChange({ from, before, after, growth }: Change): HTMLElement {
  const moved = from ? `, at ${from}` : "";
  const past =
    before === undefined
      ? "it is new"
      : after === undefined
        ? "it is no longer in"
        : `it was ${formatBytes(before)}${moved}`;
  return element("p", "", `${formatGrowth(growth)} since the baseline: ${past}.`);
}

/** What is known of an entry. For a kept file, that is the chain of reasons back to the manifest. */
export function describe(entry: Entry, kept: ReadonlyMap<string, KeptFile>, reveal: (path: string) => void) {
  if (entry.children) return describeFolder(entry);
  const [file, ...above] = chainOf(entry.path, kept);
  const state = file ? "kept" : "dropped";
  // Each step was imported by the next, so only the last has a reason that is worth the room.
  const steps = above.map(({ path, because }, i) =>
    element(
      "li",
      "",
      link(path, () => reveal(path)),
      i === above.length - 1 ? `, ${because}` : "",
    ),
  );
  return [
    element("h2", "", entry.path),
    element("p", "", element("i", state), ` ${formatBytes(sizeOf(entry))}, ${state}`),
    ...(entry.change ? [describeChange(entry.change)] : []),
    element("p", "reason", file ? `It is ${file.because}.` : "Nothing in this build asks for it."),
    element("ol", "", ...steps),
  ];
}
