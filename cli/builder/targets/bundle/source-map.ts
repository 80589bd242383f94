import { posix } from "node:path";
import type { Files } from "../../tree/files.ts";

export const MAP_FILE = "index.mjs.map";

/** Ends every bundle, so that debuggers and `node --enable-source-maps` find the map. */
export const MAP_LINK = `//# sourceMappingURL=${MAP_FILE}\n`;

interface SourceMap {
  readonly sources: string[];
  readonly sourcesContent: (string | null)[];
  readonly names: string[];
  readonly mappings: string;
}

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** A count as a source map writes it: a sign bit, and then five bits to a digit. */
function encoded(count: number): string {
  let digits = "";
  let rest = count << 1;
  for (; rest >= 32; rest >>= 5) digits += BASE64[32 | (rest & 31)];
  return digits + BASE64[rest];
}

/** A file that came with a map of its own may name sources anywhere on its author's machine. */
function sourcePath(files: Files, source: string): string {
  const isFile = !/^(\/|[a-z][\w+.-]*:|<)/i.test(source);
  if (isFile && files.holds(source)) return `src/${source}`;
  const path = isFile ? files.reported(source) : "";
  return path.startsWith("node_modules/")
    ? path
    : `elsewhere/${posix.basename(source.replaceAll("\\", "/"))}`;
}

/** esbuild calls what has no name after its file, and an index after its folder, which a link may have renamed. */
function namesOf({ names, sources, sourcesContent }: SourceMap): string[] {
  const indexes = sources.filter((source) => /\/index\.\w+$/.test(source));
  const folders = new Set(
    indexes.map((source) => posix.basename(posix.dirname(source)).replace(/\W+/g, "_")),
  );
  return names.map((name) => {
    const [, before = "", stem, after = ""] = /^(require_|init_)?(.*?)(_default|_exports)?$/.exec(name) ?? [];
    const isMade = name !== stem && folders.has(stem) && !sourcesContent.some((text) => text?.includes(name));
    return isMade ? `${before}index${after}` : name;
  });
}

/** esbuild's map with paths as from the output folder, and with room for text that was put before a line of the code. */
export function finishedMap(text: string, files: Files, inserted: { line: number; length: number }): string {
  const map: SourceMap = JSON.parse(text);
  const lines = map.mappings.split(";");
  if (inserted.length > 0 && lines[inserted.line])
    lines[inserted.line] = `${encoded(inserted.length)},${lines[inserted.line]}`;
  const sources = map.sources.map((source) => sourcePath(files, unescaped(source)));
  return `${JSON.stringify({ ...map, sources, names: namesOf(map), mappings: lines.join(";") })}\n`;
}

function unescaped(source: string): string {
  return source.replace(/(%[\dA-F]{2})+/g, (escapes) =>
    Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
}
