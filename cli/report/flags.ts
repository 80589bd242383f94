import type { Command } from "commander";

export interface ReportFlags {
  readonly maxSize?: readonly string[];
  readonly baseline?: string;
  readonly maxGrowth?: readonly string[];
  readonly json?: boolean;
  readonly markdown?: string;
}

export function addReportFlags(command: Command): Command {
  const repeated = (value: string, earlier: string[] = []) => [...earlier, value];
  return command
    .option(
      "--max-size <limit>",
      "fail above 60kB, gzip:20kB or 25% of the full build (repeatable)",
      repeated,
    )
    .option("--baseline <report>", "fail if the build has grown since this report.json")
    .option(
      "--max-growth <limit>",
      "the growth that --baseline allows: 2kB, 5%, gzip:1% (repeatable)",
      repeated,
    )
    .option("--json", "print the report as JSON")
    .option("--markdown <file>", "write the report as Markdown, for a pull request");
}
