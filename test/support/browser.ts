import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
/** WebGL in software gives the same pixels on every machine. */
const SOFTWARE_WEBGL = ["--disable-gpu", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`The browser tests need one of ${NAMES.join(", ")} on PATH.`);
  return found;
}

let browser: Promise<Browser> | undefined;

afterAll(async () => {
  await browser?.then((started) => started.close());
  browser = undefined;
});

export interface PageOptions extends BrowserContextOptions {
  /** Errors on the console that the test means to cause. */
  expectedErrors?: RegExp;
  /** Runs in the page before its own scripts. */
  initScript?: () => void;
}

/**
 * Opens a page for the current test, in a browser that the file's tests share. The test fails if the page throws,
 * logs an error, or asks for anything but its own server.
 */
export async function openPage(address: string, given: PageOptions = {}): Promise<Page> {
  const { expectedErrors, initScript, ...options } = given;
  browser ??= chromium.launch({ executablePath: findChromium(), args: [...QUIET, ...SOFTWARE_WEBGL] });
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });

  const { host } = new URL(address);
  const isElsewhere = (url: URL) => /^(http|ws)s?:$/.test(url.protocol) && url.host !== host;
  await context.route(isElsewhere, (route) => {
    faults.push(`A request for ${route.request().url()}`);
    return route.abort();
  });
  const page = await context.newPage();
  page.on("websocket", (socket) => {
    if (isElsewhere(new URL(socket.url()))) faults.push(`A socket to ${socket.url()}`);
  });
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !expectedErrors?.test(message.text())) faults.push(message.text());
  });
  if (initScript) await page.addInitScript(initScript);
  await page.goto(address);
  return page;
}
