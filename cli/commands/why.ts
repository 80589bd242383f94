import type { Command } from "commander";
import type { WhyFlags } from "../inspect/why/why.ts";
import { addJobFlags, addNarrowingFlags } from "./flags.ts";

export function addWhyCommand(program: Command): void {
  const command = program
    .command("why")
    .description("show the chain from a manifest line to a file")
    .argument("<name>", "a name that the tree offers, or a file or folder of it");
  addNarrowingFlags(addJobFlags(command))
    .option("-o, --output <folder>", "without -i and -p, the earlier build to explain", "out")
    .action(async (name: string, flags: WhyFlags) => {
      const { why } = await import("../inspect/why/why.ts");
      console.log(await why(name, flags));
    });
}
