import type { Command } from "commander";
import type { SizeFlags } from "../inspect/size/size.ts";

export function addSizeCommand(program: Command): void {
  program
    .command("size")
    .description("make each build that a file lists, and hold it to its limits")
    .argument("[file]", "the list of builds", "catalyze-size.json")
    .option(
      "--against <git-ref>",
      "also make the builds of this commit, with its own dependencies, and compare",
    )
    .option("-o, --output <folder>", "keep each build and its report.html in a folder under this one")
    .option("--json", "print the results as JSON")
    .option("--markdown <file>", "write the results as Markdown, for a pull request")
    .action(async (file: string, flags: SizeFlags) => {
      const { checkSizes } = await import("../inspect/size/size.ts");
      await checkSizes(file, flags);
    });
}
