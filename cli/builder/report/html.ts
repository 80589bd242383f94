import { readFileSync } from "node:fs";
import { installed } from "../../host/installed.ts";
import { formatBytes, formatCount, formatShare } from "../../wording/units.ts";
import { formatJson } from "./json.ts";
import { measuresOf, type Report, titleOf } from "./report.ts";

function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function figure(name: string, kept: number, full: number, format: (value: number) => string): string {
  const share = formatShare(kept, full);
  return `<div>
<dt>${name}</dt>
<dd><b>${format(kept)}</b> of ${format(full)} <em>${share}</em><span class="bar"><i style="width:${share}"></i></span></dd>
</div>`;
}

/** One file that needs no network. The script and the style sheet are built from page/ when we are packaged. */
export function formatHtml(report: Report, json = formatJson(report)): string {
  const [script, style] = ["main.js", "style.css"].map((name) =>
    readFileSync(installed(`dist/report/${name}`), "utf8"),
  );
  const { size, full, files, dropped } = report;
  const title = escapeText(titleOf(report));
  const figures = [
    ...measuresOf(report).map((measure) =>
      figure(measure, size[measure] ?? 0, full[measure] ?? 0, formatBytes),
    ),
    figure("files", files.length, files.length + dropped.length, formatCount),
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
<dl>${figures.join("")}</dl>
</header>
<main>
<nav id="trail" aria-label="Open folder"></nav>
<fieldset id="show" aria-label="Files to show">
<label><input type="radio" name="show" value="all" checked autocomplete="off">All</label>
<label><input type="radio" name="show" value="kept" autocomplete="off"><i class="kept"></i>Kept</label>
<label><input type="radio" name="show" value="dropped" autocomplete="off"><i class="dropped"></i>Dropped</label>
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
<span>Area is ${size.source === undefined ? "a file's part of the minified bundle: this build's if it is kept, the full build's if not" : "a file's length"}.</span>
<span id="keys"><kbd>↑</kbd><kbd>↓</kbd> choose <kbd>→</kbd> open <kbd>←</kbd> back <kbd>/</kbd> search</span>
</footer>
<script id="report" type="application/json">${json.replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;
}
