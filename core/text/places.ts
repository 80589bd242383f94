import type { Place } from "../diagnostics/problem.ts";

/** Gives the line and column of any character of a text, after one pass over it. */
export function placesIn(file: string, text: string): (offset: number) => Place {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let line = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2) if (starts[line + step] <= offset) line += step;
    return { file, line: line + 1, column: offset - starts[line] + 1 };
  };
}
