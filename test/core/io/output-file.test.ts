import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeAtomically } from "../../../core/io/output-file.ts";
import { scratch } from "../../support/scratch.ts";

test("missing folders are created, and text, bytes and reserved room keep their order", () => {
  const path = join(scratch(), "a/b/file");
  writeAtomically(path, (output) => {
    output.write("é");
    const fill = output.reserve(2);
    output.write(Buffer.from("d"));
    output.write("e".repeat(100_000));
    output.write("f");
    fill("bc");
  });
  expect(readFileSync(path, "utf8")).toBe(`ébcd${"e".repeat(100_000)}f`);
});

test("when the disk fills halfway, the old file stays and nothing else is left", () => {
  const folder = scratch({ file: "old" });
  const path = join(folder, "file");
  const write = () =>
    writeAtomically(path, (output) => {
      output.write(Buffer.from("new"));
      expect(readFileSync(path, "utf8")).toBe("old");
      throw Object.assign(new Error("full"), { code: "ENOSPC" });
    });
  expect(write).toThrow(`${path}  Cannot write this file: no space is left.`);
  expect(readdirSync(folder)).toEqual(["file"]);
  expect(readFileSync(path, "utf8")).toBe("old");
});

test("a folder in the file's place is reported and kept", () => {
  const folder = scratch({ "file/inside": "kept" });
  expect(() => writeAtomically(join(folder, "file"), (output) => output.write("x"))).toThrow(
    "it is a folder",
  );
  expect(readdirSync(folder, { recursive: true })).toEqual(["file", join("file", "inside")]);
});
