// Reads the outlines of a WOFF 1.0 font with TrueType glyphs. The libraries for that are larger than the whole renderer.
import { inflateSync } from "node:zlib";

/** In ems, with y upwards. */
export interface Glyph {
  readonly advance: number;
  /** Closed contours, with x and y for each corner. */
  readonly contours: readonly (readonly number[])[];
}

interface OutlinePoint {
  readonly x: number;
  readonly y: number;
  readonly onCurve: boolean;
}

const SEGMENTS_PER_CURVE = 6;

// The flags of a point of a simple glyph. Those of y are those of x, shifted left by one.
const ON_CURVE = 1;
const SHORT_X = 2;
const REPEAT = 8;
const SAME_OR_POSITIVE_X = 16;
// The flags of a component.
const WORD_OFFSETS = 1;
const ONE_SCALE = 8;
const MORE_COMPONENTS = 32;
const TWO_SCALES = 64;
const FULL_MATRIX = 128;

function tablesOf(bytes: Uint8Array): Record<string, Buffer> {
  const file = Buffer.from(bytes);
  const tables: Record<string, Buffer> = {};
  for (let entry = 44; entry < 44 + 20 * file.readUInt16BE(12); entry += 20) {
    const [offset, stored, length] = [4, 8, 12].map((field) => file.readUInt32BE(entry + field));
    const table = file.subarray(offset, offset + stored);
    tables[file.toString("latin1", entry, entry + 4)] = stored < length ? inflateSync(table) : table;
  }
  return tables;
}

/** From the subtable of format 4. */
function glyphIds(cmap: Buffer): Map<number, number> {
  const subtables = Array.from({ length: cmap.readUInt16BE(2) }, (_, at) => cmap.readUInt32BE(8 + 8 * at));
  const start = subtables.find((offset) => cmap.readUInt16BE(offset) === 4) ?? 0;
  const size = cmap.readUInt16BE(start + 6);
  const ids = new Map<number, number>();
  for (let at = start + 14; at < start + 14 + size; at += 2) {
    const [first, delta, offset] = [1, 2, 3].map((list) => cmap.readUInt16BE(at + 2 + list * size));
    for (let code = first; code <= cmap.readUInt16BE(at) && code < 0xffff; code++) {
      const listed = offset ? cmap.readUInt16BE(at + 2 + 3 * size + offset + 2 * (code - first)) : code;
      if (listed) ids.set(code, (listed + delta) & 0xffff);
    }
  }
  return ids;
}

function simpleContours(glyph: Buffer): OutlinePoint[][] {
  const ends = Array.from({ length: glyph.readInt16BE(0) }, (_, at) => glyph.readUInt16BE(10 + 2 * at) + 1);
  let at = 12 + 2 * ends.length + glyph.readUInt16BE(10 + 2 * ends.length);
  const flags: number[] = [];
  while (flags.length < ends[ends.length - 1]) {
    const flag = glyph[at++];
    flags.push(...Array<number>(flag & REPEAT ? 1 + glyph[at++] : 1).fill(flag));
  }
  const [xs, ys] = [0, 1].map((axis) => {
    let coordinate = 0;
    return flags.map((flag) => {
      const sameOrPositive = flag & (SAME_OR_POSITIVE_X << axis);
      if (flag & (SHORT_X << axis)) {
        coordinate += sameOrPositive ? glyph[at++] : -glyph[at++];
      } else if (!sameOrPositive) {
        coordinate += glyph.readInt16BE(at);
        at += 2;
      }
      return coordinate;
    });
  });
  const points = flags.map((flag, point) => ({ x: xs[point], y: ys[point], onCurve: (flag & ON_CURVE) > 0 }));
  return ends.map((end, contour) => points.slice(ends[contour - 1] ?? 0, end));
}

function compoundContours(glyph: Buffer, contoursOf: (id: number) => OutlinePoint[][]): OutlinePoint[][] {
  const contours: OutlinePoint[][] = [];
  let at = 10;
  function take(bytes: number): number {
    at += bytes;
    return glyph.readIntBE(at - bytes, bytes);
  }
  for (let flags = MORE_COMPONENTS; flags & MORE_COMPONENTS; ) {
    flags = take(2);
    const part = contoursOf(take(2));
    const [dx, dy] = [0, 1].map(() => take(flags & WORD_OFFSETS ? 2 : 1));
    const factor = (present: number, otherwise: number): number =>
      flags & present ? take(2) / 2 ** 14 : otherwise;
    const xx = factor(ONE_SCALE | TWO_SCALES | FULL_MATRIX, 1);
    const [yx, xy] = [factor(FULL_MATRIX, 0), factor(FULL_MATRIX, 0)];
    const yy = factor(TWO_SCALES | FULL_MATRIX, xx);
    for (const contour of part) {
      const placed = contour.map(({ x, y, onCurve }) => ({
        x: xx * x + xy * y + dx,
        y: yx * x + yy * y + dy,
        onCurve,
      }));
      contours.push(xx * yy < xy * yx ? placed.reverse() : placed);
    }
  }
  return contours;
}

/** A point off the curve controls a parabola. Between two such points, one on the curve is implied. */
function flatten(contour: readonly OutlinePoint[]): number[] {
  return contour.flatMap((point, at) => {
    if (point.onCurve) return [point.x, point.y];
    const [from, to] = [contour[(at || contour.length) - 1], contour[(at + 1) % contour.length]].map((end) =>
      end.onCurve ? end : { x: (end.x + point.x) / 2, y: (end.y + point.y) / 2 },
    );
    return Array.from({ length: SEGMENTS_PER_CURVE }, (_, step) => step / SEGMENTS_PER_CURVE).flatMap((t) =>
      (["x", "y"] as const).map(
        (axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * point[axis] + t * t * to[axis],
      ),
    );
  });
}

/** A way to get each character's glyph, if the font has one. */
export function readWoff(bytes: Uint8Array): (code: number) => Glyph | undefined {
  const { cmap, glyf, head, hhea, hmtx, loca } = tablesOf(bytes);
  const ids = glyphIds(cmap);
  const unitsPerEm = head.readUInt16BE(18);
  const startOf = (id: number): number =>
    head.readInt16BE(50) ? loca.readUInt32BE(4 * id) : 2 * loca.readUInt16BE(2 * id);
  function contoursOf(id: number): OutlinePoint[][] {
    const glyph = glyf.subarray(startOf(id), startOf(id + 1));
    if (glyph.length === 0) return [];
    return glyph.readInt16BE(0) < 0 ? compoundContours(glyph, contoursOf) : simpleContours(glyph);
  }
  return (code) => {
    const id = ids.get(code);
    if (!id) return undefined;
    return {
      advance: hmtx.readUInt16BE(4 * Math.min(id, hhea.readUInt16BE(34) - 1)) / unitsPerEm,
      contours: contoursOf(id).map((contour) => flatten(contour).map((units) => units / unitsPerEm)),
    };
  };
}
