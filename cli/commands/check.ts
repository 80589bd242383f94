import type { Command } from "commander";
import type { JobFlags } from "../job.ts";
import { addJobFlags } from "./flags.ts";

export interface CheckFlags extends JobFlags {
  readonly runtime?: string;
  readonly typecheck?: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("validate editions, and pipelines against a runtime, without running anything")
    .argument("[paths...]", "editions and pipelines, as with -i and -p");
  addJobFlags(command, "a pipeline file or a script to check")
    .option("--runtime <folder>", "a built runtime (default: that of the editions, or else the full one)")
    .option("--typecheck", "check the types of the editions' own TypeScript files")
    .action(async (paths: string[], flags: CheckFlags) => {
      const { check } = await import("../check/check.ts");
      await check(paths, flags);
    });
}
