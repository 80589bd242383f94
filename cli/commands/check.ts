import type { Command } from "commander";
import type { CheckFlags } from "../inspect/check/check.ts";
import { addDataFlags, addJobFlags } from "./flags.ts";

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("validate editions and pipelines, and warn of orders that waste memory")
    .argument("[paths...]", "editions and pipelines, as with -i and -p");
  addJobFlags(command, "a pipeline file or a script to check");
  addDataFlags(command, "run one step on these files, and show each node's time and size")
    .option("--runtime <folder>", "a built runtime (default: that of the editions, or else the full one)")
    .option("--typecheck", "check the types of the editions' own TypeScript files")
    .action(async (paths: string[], flags: CheckFlags) => {
      const { check } = await import("../inspect/check/check.ts");
      await check(paths, flags, program.args);
    });
}
