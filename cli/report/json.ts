/** One file to a line, so that a baseline under version control changes by the lines of the files that did. */
export function formatJson(report: object): string {
  const entries = Object.entries(report).map(([key, value]) => {
    // Inside a string a quote is escaped, so this finds only the seams between rows.
    const text = JSON.stringify(value).replace(/^\[(?=\{)|(?<=\}),(?=\{"\w)/g, "$&\n    ");
    return `  ${JSON.stringify(key)}: ${text.replace(/\}\]$/, "}\n  ]")}`;
  });
  return `{\n${entries.join(",\n")}\n}\n`;
}
