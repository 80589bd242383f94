import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { formatHtml } from "../../cli/builder/report/html.ts";
import { report } from "../cli/builder/report/sample.ts";
import { openPage } from "../support/browser.ts";
import { scratch } from "../support/scratch.ts";

test("in the size report, the keyboard reaches every file and its reasons", async () => {
  const dropped = Array.from({ length: 10_000 }, (_, i) => ({ path: `many/${i}.ts`, bytes: 1 + (i > 0) }));
  const folder = scratch({ "report.html": formatHtml({ ...report, dropped }) });
  const page = await openPage(pathToFileURL(join(folder, "report.html")).href, { offline: true });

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
});
