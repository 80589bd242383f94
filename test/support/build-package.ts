import { execFileSync } from "node:child_process";

/** Tests of the command line run the packaged files, so those must be fresh. */
export default function setup() {
  execFileSync(process.execPath, ["cli/packaging/build.mjs"], { stdio: "inherit", timeout: 180_000 });
}
