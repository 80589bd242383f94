const ROW = "\n    ";

function formatValue(value: unknown): string {
  const text = JSON.stringify(value);
  const start = /^\[(\{"\w+":)/.exec(text)?.[1];
  // Inside a string a quote is escaped, so this finds only the seams between rows.
  return start ? `[${ROW}${text.slice(1, -1).replaceAll(`},${start}`, `},${ROW}${start}`)}\n  ]` : text;
}

/** One file to a line, so that a baseline under version control changes by the lines of the files that did. */
export function formatJson(report: object): string {
  const entries = Object.entries(report).map(([key, value]) => `  "${key}": ${formatValue(value)}`);
  return `{\n${entries.join(",\n")}\n}\n`;
}
