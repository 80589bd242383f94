import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { byPath } from "../../../../../cli/builder/disk/by-path.ts";
import { inventory } from "../../../../../cli/builder/targets/cmake/inventory.ts";
import { scratch } from "../../../../support/scratch.ts";

test.each(["with", "without"])(
  "a tree's files are listed with their lengths, %s the program find",
  async (way) => {
    const folder = scratch({
      "-tree/a b/12 é.h": "abc",
      "-tree/empty": "",
      "-tree/.git/index": "x",
      "-tree/a b/.gitignore": "x",
      "-tree/out/.catalyze": "",
      "-tree/out/deep/copy.h": "x",
      "-tree/outer.h": "xy",
    });
    symlinkSync("outer.h", join(folder, "-tree/link.h"));
    symlinkSync("-tree", join(folder, "link"));
    if (way === "without") vi.stubEnv("PATH", folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await inventory(join(folder, "link"))).toSorted(byPath)).toEqual([
      { path: "a b/12 é.h", bytes: 3 },
      { path: "empty", bytes: 0 },
      { path: "outer.h", bytes: 2 },
    ]);
  },
);
