// The page's own files. No other is ever served.
import { readFile } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { installed } from "../../host/installed.ts";

const ASSETS = new Map([
  ["/", ["index.html", "text/html"]],
  ["/main.js", ["main.js", "text/javascript"]],
  ["/main.css", ["main.css", "text/css"]],
  ["/LICENSES.txt", ["LICENSES.txt", "text/plain"]],
]);

/** Pictures from the simulation are shown as blobs. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SERVER_NAME = "catalyze";

/** The address holds the token, so it goes into no referrer and no cache. */
const HEADERS = {
  Server: SERVER_NAME,
  "Content-Security-Policy": POLICY.join("; "),
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
};

async function read(name: string): Promise<Buffer | undefined> {
  return readFile(installed(`dist/viewer/${name}`)).catch(() => undefined);
}

/** `path` is what follows the token. */
export async function serveAsset(path: string, response: ServerResponse): Promise<void> {
  const { method, url = "" } = response.req;
  const [name, type] = ASSETS.get(path) ?? [];
  const content = name && (await read(name));
  if (method !== "GET" && method !== "HEAD")
    response.writeHead(405, { ...HEADERS, Allow: "GET, HEAD" }).end();
  else if (path === "") response.writeHead(307, { ...HEADERS, Location: `${url.split("?")[0]}/` }).end();
  else if (!content) response.writeHead(404, HEADERS).end();
  else response.writeHead(200, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` }).end(content);
}
