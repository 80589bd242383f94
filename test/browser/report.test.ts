import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { judge, readLimits } from "../../cli/builder/report/checks.ts";
import { formatHtml } from "../../cli/builder/report/html.ts";
import { earlier, report } from "../cli/builder/report/sample.ts";
import { openPage } from "../support/browser.ts";
import { scratch } from "../support/scratch.ts";

test("in the size report, the keyboard reaches every file and its reasons", async () => {
  const dropped = Array.from({ length: 10_000 }, (_, i) => ({ path: `many/${i}.ts`, bytes: 1 + (i > 0) }));
  const folder = scratch({
    "report.html": formatHtml(judge({ ...report, dropped }, { size: [], growth: [] })),
  });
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

test("with a baseline, the size report opens on what changed, and lists all files by size on request", async () => {
  const limits = readLimits({ baseline: join(scratch({ "old.json": earlier }), "old.json") }, []);
  const folder = scratch({
    "report.html": formatHtml(judge({ ...report, size: { minified: 10_400 } }, limits)),
  });
  const page = await openPage(pathToFileURL(join(folder, "report.html")).href, { offline: true });
  const rows = () => page.locator("#listing li").evaluateAll((items) => items.map((item) => item.ariaLabel));
  expect(await page.textContent("#findings")).toMatch(
    /^failed --max-growth.*6.40 kB over.*1 new, 1 gone, 1 changed/,
  );
  expect(await rows()).toEqual([
    "kernels/table.ts, 6.00 kB, kept, new",
    "kernels/cut.ts, 3.00 kB, kept, +500 B",
    "kernels/old.ts, 500 B, dropped, -500 B",
  ]);
  await page.click("#show >> text=All");
  await page.click("text=Files by size");
  expect((await rows()).map((row) => row.split(",")[0])).toEqual([
    "rendering/view.ts",
    "kernels/table.ts",
    "kernels/cut.ts",
    "filters/clip.ts",
  ]);
  expect(await page.textContent("#details")).toContain("400 B more than its files");
});
