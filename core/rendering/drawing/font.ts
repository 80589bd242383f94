// Text is set in Inter, by Rasmus Andersson and the Inter Project Authors, under the SIL Open Font License 1.1.
import greek from "@fontsource/inter/files/inter-greek-400-normal.woff" with { type: "bytes" };
import latin from "@fontsource/inter/files/inter-latin-400-normal.woff" with { type: "bytes" };
import { CAPITAL_HEIGHT, type Label } from "./shapes.ts";
import { type Glyph, readWoff } from "./woff.ts";

/** An empty box. */
const MISSING: Glyph = {
  advance: 0.7,
  contours: [
    [0.1, 0, 0.1, 0.72, 0.6, 0.72, 0.6, 0],
    [0.16, 0.06, 0.54, 0.06, 0.54, 0.66, 0.16, 0.66],
  ],
};

let subsets: ReturnType<typeof readWoff>[] | undefined;
const known = new Map<string, Glyph>();

function glyphOf(character: string): Glyph {
  subsets ??= [latin, greek].map(readWoff);
  const code = character.codePointAt(0) ?? 0;
  const glyph = known.get(character) ?? subsets.map((find) => find(code)).find(Boolean) ?? MISSING;
  known.set(character, glyph);
  return glyph;
}

const glyphsOf = (text: string): Glyph[] => Array.from(text.normalize(), glyphOf);

export function textWidth(text: string, size: number): number {
  return size * glyphsOf(text).reduce((width, { advance }) => width + advance, 0);
}

/** The contours of a label's letters, in pixels. Its baseline lies between two rows, which keeps small text sharp. */
export function outlineOf(
  { text, x, y, size, anchor = 0, isUpright }: Label,
  magnification: number,
): number[][] {
  const em = size * magnification;
  const baseline = Math.round((isUpright ? x : y) * magnification + (CAPITAL_HEIGHT * em) / 2);
  let pen = -anchor * textWidth(text, em);
  return glyphsOf(text).flatMap(({ advance, contours }) => {
    const start = pen;
    pen += advance * em;
    return contours.map((contour) =>
      contour.map((_, at) => {
        const along = start + em * contour[at & ~1];
        const across = baseline - em * contour[at | 1];
        if (isUpright) return at % 2 ? y * magnification - along : across;
        return at % 2 ? across : x * magnification + along;
      }),
    );
  });
}
