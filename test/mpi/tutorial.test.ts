// Follows docs/tutorial.md as a reader does. UPDATE_PICTURES=1 also renews the page's pictures.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { add, button, enter, fact, field, row } from "../browser/page-parts.ts";
import { openPage } from "../support/browser.ts";
import { catalyze, projectRoot } from "../support/catalyze.ts";
import { distance, readPicture } from "../support/pictures.ts";
import { scratch } from "../support/scratch.ts";
import { serve } from "../support/servers.ts";
import { execute, LAUNCHER } from "./launch.ts";

const read = (path) => readFileSync(projectRoot + path, "utf8");
const shown = (name) => `${projectRoot}docs/images/tutorial-${name}.png`;
const RENEWS = Boolean(process.env.UPDATE_PICTURES);
const EDIT = "npx catalyze edit ";
const BLOCKS = Array.from(
  read("docs/tutorial.md").matchAll(/^```(\w+)\n(.*?)^```/gms),
  ([, language, text]) => ({
    language,
    text,
  }),
);

/** Stands in for a clone, so that the reader's results/ is left alone. */
function clone() {
  const root = scratch({ "package.json": "{}" });
  cpSync(`${projectRoot}examples/tutorial`, join(root, "examples/tutorial"), { recursive: true });
  mkdirSync(join(root, "node_modules/.bin"), { recursive: true });
  symlinkSync(`${projectRoot}cli/bin.mjs`, join(root, "node_modules/.bin/catalyze"));
  return root;
}

/** Gives what the commands printed, and the folder that they left the shell in. */
function type(commands, cwd) {
  const script = `mpirun() { command "$LAUNCHER" "$@"; }\n${commands}pwd`;
  const env = { LAUNCHER, NO_COLOR: "1", npm_config_offline: "true", npm_config_update_notifier: "false" };
  const { status, stdout, stderr } = execute(["bash", "-ec", script], { cwd, env });
  expect({ status, stderr }, commands).toEqual({ status: 0, stderr: "" });
  const lines = stdout.trimEnd().split("\n");
  return { cwd: lines.pop(), printed: `${lines.join("\n")}\n` };
}

async function design(command, cwd) {
  const server = await serve(command.trim().split(" ").slice(2), cwd);
  const page = await openPage(server.address, { viewport: { width: 1100, height: 640 } });
  await fact(page, "Points").toBe("117,649");
  await add(page, "Contour", "contour");
  await enter(field(page, "Isosurfaces"), "1");
  await add(page, "XMLWriter", "saveContour");
  await enter(field(page, "File name"), "hot_%t");
  await enter(field(page, "Frequency"), "100");
  await button(page, "Make a screenshot output").click();
  await row(page, "screenshot").click();
  await enter(field(page, "File name"), "hot_%t.png");
  await enter(field(page, "Frequency"), "100");
  await button(page, "Save").click();
  await expect.poll(() => readdirSync(cwd), { timeout: 60_000 }).toContain("pipeline.json");
  if (!RENEWS) return;
  await row(page, "contour").click();
  await page.waitForTimeout(8000); // Until the scene is drawn, and the note on saving has gone.
  await page.screenshot({ path: shown("editor") });
}

test("the tutorial shows the example's own files", () => {
  const listings = BLOCKS.filter(({ language }) => language === "c" || language === "json");
  expect(listings.map(({ text }) => text)).toEqual(
    ["adaptor.c", "dump.json"].map((name) => read(`examples/tutorial/${name}`)),
  );
});

test("the tutorial's commands print what it shows, and two ranks give the surface and the picture of one", async () => {
  let shell = { cwd: clone(), printed: "" };
  for (const { language, text } of BLOCKS) {
    if (language === "text") expect(shell.printed).toBe(text);
    else if (text.startsWith(EDIT)) await design(text, shell.cwd);
    else if (language === "sh") shell = type(text, shell.cwd);
  }

  const { cwd } = shell;
  const written = readdirSync(join(cwd, "results")).filter((name) => /\.(png|pvtp)$/.test(name));
  expect(written).toEqual([100, 200, 300, 400].flatMap((step) => [`hot_${step}.png`, `hot_${step}.pvtp`]));

  const replay = catalyze(["run", "pipeline.json", "--input", "results/dump.pvd", "-o", "replayed"], cwd);
  expect(replay).toMatchObject({ status: 0 });
  const [alone, joined] = ["replayed/hot_400.vtp", "results/hot_400.pvtp"].map((file) =>
    JSON.parse(catalyze(["info", file, "--json"], cwd).stdout),
  );
  expect(alone.cells).toBeGreaterThan(1000);
  expect([joined.cells, joined.bounds]).toEqual([alone.cells, alone.bounds]);

  const drawn = join(cwd, "results/hot_400.png");
  if (RENEWS) copyFileSync(drawn, shown("result"));
  for (const other of [join(cwd, "replayed/hot_400.png"), shown("result")]) {
    expect(distance(readPicture(drawn), readPicture(other)).mean, other).toBeLessThan(0.05);
  }
}, 400_000);
