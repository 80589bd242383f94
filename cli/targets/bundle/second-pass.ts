// Minifies our runtime a second time. For the full tree that takes longer than all the rest of a build, so packaging
// leaves its result under a hash of the text that went in. Any other text is worked on anew.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { type TransformOptions, transform, version } from "esbuild";
import { installed } from "../../packaging/installed.ts";

function fileFor(code: string, options: TransformOptions): string {
  const digest = createHash("sha256")
    .update(JSON.stringify([version, options]))
    .update(code)
    .digest("hex");
  return installed(`dist/cli/second-pass-${digest}.txt`);
}

export async function secondPass(code: string, options: TransformOptions): Promise<string> {
  const file = fileFor(code, options);
  if (existsSync(file)) return readFileSync(file, "utf8");
  const { tighten } = await import("./tighten/tighten.ts");
  return (await transform(tighten(code), { ...options, treeShaking: true })).code;
}

export async function saveSecondPass(code: string, options: TransformOptions): Promise<void> {
  const text = await secondPass(code, options);
  writeFileSync(fileFor(code, options), text);
}
