import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { formatHtml } from "../../../cli/report/html.ts";
import { entryAt, gather } from "../../../cli/report/page/entries.ts";
import { scratch } from "../../support/scratch.ts";
import { report } from "./sample.ts";

const MARKUP = "</script><!--<img src=x>";

test("names stay text in the page", () => {
  const named = { ...report, editions: [MARKUP], dropped: [{ path: MARKUP, bytes: 1 }] };
  const html = formatHtml(named);
  expect(html).not.toContain("<img");
  expect(JSON.parse(/application\/json">(.*?)<\/script>/s.exec(html)[1])).toEqual(named);
});

test("folders add up their files, largest first, and a lone subfolder joins its parent", () => {
  const root = gather([...report.files, { path: "kernels/a/b/c.ts", bytes: 4000 }]);
  expect(root).toMatchObject({ bytes: 14_000, keptBytes: 10_000, files: 4, keptFiles: 3 });
  const inside = entryAt(root, "kernels/").children.map(({ path }) => path);
  expect(inside).toEqual(["kernels/table.ts", "kernels/a/b/", "kernels/cut.ts"]);
});

const browser = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

test.skipIf(!browser)("in Chromium, the keyboard reaches every file and its reasons", async () => {
  const dropped = Array.from({ length: 10_000 }, (_, i) => ({ path: `many/${i}.ts`, bytes: 1 + (i > 0) }));
  const folder = scratch({ "report.html": formatHtml({ ...report, dropped }) });
  const { chromium } = await import("playwright-core");
  const running = await chromium.launch({ executablePath: browser });
  onTestFinished(() => running.close());
  const page = await running.newPage({ offline: true });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  await page.goto(pathToFileURL(join(folder, "report.html")).href);

  async function after(...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key);
    return page.textContent("#details");
  }

  expect(await after("End", "ArrowUp", "Enter", "ArrowDown")).toMatch(
    /^kernels\/table.ts.*clip.ts, named by custom/,
  );
  expect(await after("ArrowLeft", "Home")).toContain("10,000 files dropped");
  expect(await after("/", ..."99.ts", "Enter", "End")).toMatch(/^many\/9999.ts/);
  expect(await after("/", ..."custom", "Enter")).toMatch(/^filters\/clip.ts/);
  await page.click("canvas");
  expect(await page.textContent("#trail")).toContain("filters/");
  expect(faults).toEqual([]);
});
