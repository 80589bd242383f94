import { expect, test } from "vitest";
import { judge } from "../../../../cli/builder/report/checks.ts";
import { formatHtml } from "../../../../cli/builder/report/html.ts";
import { entryAt, gather } from "../../../../cli/builder/report/page/entries.ts";
import { report } from "./sample.ts";

const MARKUP = "</script><!--<img src=x>";

test("names stay text in the page", () => {
  const named = { ...report, editions: [MARKUP], dropped: [{ path: MARKUP, bytes: 1 }] };
  const html = formatHtml(
    judge(named, {
      size: [],
      growth: [],
      notes: [MARKUP],
      baseline: { size: {}, files: named.dropped, dropped: [] },
    }),
  );
  expect(html).not.toContain("<img");
  expect(JSON.parse(/application\/json">(.*?)<\/script>/s.exec(html)[1])).toEqual(named);
});

test("folders add up their files, largest first, and a lone subfolder joins its parent", () => {
  const root = gather([...report.files, { path: "kernels/a/b/c.ts", bytes: 4000 }]);
  expect(root).toMatchObject({ bytes: 14_000, keptBytes: 10_000, files: 4, keptFiles: 3 });
  const inside = entryAt(root, "kernels/").children.map(({ path }) => path);
  expect(inside).toEqual(["kernels/table.ts", "kernels/a/b/", "kernels/cut.ts"]);
});
