import type { Report } from "./report.ts";

/** One file to a line, so that a baseline under version control changes by the lines of the files that did. */
export function formatJson(report: Report): string {
  const entries = Object.entries(report).map(([key, value]) => {
    const isTable = Array.isArray(value) && typeof value[0] === "object";
    const text = isTable
      ? `[\n${value.map((row) => `    ${JSON.stringify(row)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${entries.join(",\n")}\n}\n`;
}

/** The reports that go into the output folder, by their names there. */
export function reportFiles(report: Report): Map<string, string> {
  return new Map([["report.json", formatJson(report)]]);
}
