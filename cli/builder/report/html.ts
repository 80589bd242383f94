import { readFileSync } from "node:fs";
import { installed } from "../../host/installed.ts";
import { formatBytes, formatCount, formatGrowth, formatShare } from "../../wording/units.ts";
import type { Verdict } from "./checks.ts";
import { formatJson } from "./json.ts";
import { measuresOf, titleOf } from "./report.ts";
import { formatLimit, formatMargin } from "./summary.ts";
import { formatMinor } from "./suspects.ts";

const CHANGED =
  '<label><input type="radio" name="show" value="changed" autocomplete="off"><i class="changed"></i>Changed</label>';

function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function figure(
  name: string,
  kept: number,
  full: number,
  before: number | undefined,
  format: (value: number) => string,
): string {
  const share = formatShare(kept, full);
  const growth = kept - (before ?? kept);
  const since = `<dd class="since"><span class="${growth > 0 ? "grown" : growth < 0 ? "shrunk" : ""}">${formatGrowth(growth, format)}</span> since the baseline</dd>`;
  return `<div>
<dt>${name}</dt>
<dd><b>${format(kept)}</b> of ${format(full)} <em>${share}</em><span class="bar"><i style="width:${share}"></i></span></dd>${before === undefined ? "" : since}
</div>`;
}

/** Each check, with those that failed first, and what else a reader must know. */
function findings({ checks, objections, notes, changes, minorChanges, baseline, report }: Verdict): string {
  const item = (kind: string, text: string) => `<li class="${kind}"><b>${kind}</b> ${escapeText(text)}</li>`;
  const results = (passed: boolean) =>
    checks
      .filter((check) => check.passed === passed)
      .map((check) =>
        item(
          passed ? "passed" : "failed",
          `${check.origin}: ${check.measure} at most ${formatLimit(check)}, ${formatMargin(check)}.`,
        ),
      );
  const added = changes.filter(({ before }) => before === undefined).length;
  const gone = changes.filter(({ after }) => after === undefined).length;
  const empty = report.files.length - (baseline?.files.length ?? 0) - added + gone;
  const minor = minorChanges.files > 0 ? ` Not marked: ${formatMinor(minorChanges)}.` : "";
  const tally = `${formatCount(added)} new, ${formatCount(gone)} gone, ${formatCount(changes.length - added - gone)} changed.${empty === 0 ? "" : ` Files that add no bytes: ${formatGrowth(empty, String)}.`}${minor}`;
  const items = [
    ...objections.map((text) => item("failed", text)),
    ...results(false),
    ...results(true),
    ...notes.map((text) => item("note", text)),
    ...(baseline ? [item("files", tally)] : []),
  ];
  return items.length > 0 ? `<ul id="findings" aria-label="Checks">${items.join("")}</ul>` : "";
}

/** One file that needs no network. The script and the style sheet are built from page/ when we are packaged. */
export function formatHtml(verdict: Verdict, json = formatJson(verdict.report)): string {
  const { report, baseline, changes } = verdict;
  const [script, style] = ["main.js", "style.css"].map((name) =>
    readFileSync(installed(`dist/report/${name}`), "utf8"),
  );
  const { size, full, files, dropped } = report;
  const title = escapeText(titleOf(report));
  const figures = [
    ...measuresOf(report).map((measure) =>
      figure(measure, size[measure] ?? 0, full[measure] ?? 0, baseline?.size[measure], formatBytes),
    ),
    figure("files", files.length, files.length + dropped.length, baseline?.files.length, formatCount),
    ...Object.entries(report.beside ?? {}).map(
      ([name, bytes]) =>
        `<div><dt>${escapeText(name)}</dt><dd><b>${formatBytes(bytes)}</b> beside the bundle</dd></div>`,
    ),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${title}: size report</title>
<style>${style}</style>
<header>
<div><p>catalyze size report</p><h1>${title}</h1></div>
<dl>${figures.join("")}</dl>${findings(verdict)}
</header>
<main>
<nav id="trail" aria-label="Open folder"></nav>
<fieldset id="show" aria-label="Files to show">
<label><input type="radio" name="show" value="all" checked autocomplete="off">All</label>
<label><input type="radio" name="show" value="kept" autocomplete="off"><i class="kept"></i>Kept</label>
<label><input type="radio" name="show" value="dropped" autocomplete="off"><i class="dropped"></i>Dropped</label>${changes.length > 0 ? CHANGED : ""}
</fieldset>
<fieldset id="list" aria-label="What the list holds">
<label><input type="radio" name="list" value="folders" checked autocomplete="off">Folders</label>
<label><input type="radio" name="list" value="files" autocomplete="off">Files by size</label>
</fieldset>
<input id="search" type="search" placeholder="Search paths and reasons" aria-label="Search paths and reasons" autocomplete="off">
<div id="map">
<canvas role="img" aria-label="Treemap of kept and dropped bytes. The list of files holds the same."></canvas>
<div id="outline" hidden></div>
<noscript>The treemap needs JavaScript. report.json lists the same files.</noscript>
</div>
<aside>
<ul id="listing" role="listbox" tabindex="0" aria-label="Files and folders, largest first" aria-describedby="keys"></ul>
<section id="details" aria-live="polite"></section>
</aside>
</main>
<footer>
<span>Area is ${size.source === undefined ? "a file's part of the minified bundle: this build's if it is kept, the full build's if not" : "a file's length"}.${changes.length > 0 ? " Under Changed, it is the change." : ""}</span>
<span id="keys"><kbd>↑</kbd><kbd>↓</kbd> choose <kbd>→</kbd> open <kbd>←</kbd> back <kbd>/</kbd> search</span>
</footer>
<script id="report" type="application/json">${json.replaceAll("<", "\\u003c")}</script>
<script id="changes" type="application/json">${JSON.stringify(changes).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;
}
