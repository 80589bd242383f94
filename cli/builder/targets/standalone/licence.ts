// Finds the licence that came with a Node.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile } from "../../tree/root.ts";

/** From the folder above bin/: Node's own archives, and the packages of Debian, Fedora and their kin. */
const PLACES = [
  "LICENSE",
  "share/doc/nodejs/LICENSE",
  "share/doc/nodejs/copyright",
  "share/doc/node/LICENSE",
  "share/licenses/nodejs/LICENSE",
];

/** Conda leaves licences in its cache, and notes where that is. */
function condaPlaces(prefix: string): string[] {
  const records = join(prefix, "conda-meta");
  const name = existsSync(records)
    ? readdirSync(records).find((file) => /^nodejs-.*\.json$/.test(file))
    : undefined;
  if (!name) return [];
  const { extracted_package_dir: folder = "" } = JSON.parse(readFileSync(join(records, name), "utf8"));
  return [join(folder, "info/licenses/LICENSE")];
}

export function licenceBeside(program: string): Buffer | undefined {
  const prefix = dirname(dirname(program));
  const files = [
    join(dirname(program), "LICENSE"),
    ...PLACES.map((place) => join(prefix, place)),
    ...condaPlaces(prefix),
  ];
  // A folder such as /usr/local may hold the licence of something else.
  return files
    .filter(isFile)
    .map((file) => readFileSync(file))
    .find((text) => text.includes("Node.js"));
}
