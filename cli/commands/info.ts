import type { Command } from "commander";

export function addInfoCommand(program: Command): void {
  program
    .command("info")
    .description("show a data file's kind, counts, bounds, array ranges and blocks")
    .argument("<file>", "a data file; of a series, the first step is shown")
    .option("--json", "print JSON, with every block in full")
    .action(async (file, { json }) => {
      const { summarizeFile } = await import("../inspect/info/summary.ts");
      const { formatJson, formatSummary } = await import("../inspect/info/format.ts");
      console.log((json ? formatJson : formatSummary)(summarizeFile(file)));
    });
}
