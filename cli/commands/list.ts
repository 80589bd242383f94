import type { Command } from "commander";
import type { ListFlags } from "../inspect/list/list.ts";
import { addEditionFlag, addGridsFlags, addTreeFlag } from "./flags.ts";

export function addListCommand(program: Command): void {
  const command = program
    .command("list")
    .description("show what a tree offers, and the bytes that each name adds")
    .argument("[text]", "only the names and modules that hold this text");
  addGridsFlags(addEditionFlag(addTreeFlag(command)))
    .option("--json", "print the list as JSON")
    .action(async (text: string | undefined, flags: ListFlags) => {
      const { formatListing, listing } = await import("../inspect/list/list.ts");
      const listed = await listing(text, flags);
      console.log(flags.json ? JSON.stringify(listed, null, 2) : formatListing(listed));
    });
}
