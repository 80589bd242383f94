import { hierarchy, treemap, treemapSquarify } from "d3-hierarchy";
import { formatBytes } from "../../../wording/units.ts";
import { type Entry, lineage, nameIn } from "./entries.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const HEADING = 19;
const INSET = 3;
/** Deeper folders get no heading, which would crowd out what they hold. */
const HEADED_LEVELS = 3;
/** A folder with fewer square pixels than this for each of its entries is drawn as one block. */
const LEAST_AREA = 30;

/** Shares a box among a folder's entries: squarified treemaps, by Bruls, Huizing and van Wijk (2000). */
function divide(folder: Entry, { x, y, width, height }: Box): [Entry, Box][] {
  const level = hierarchy(folder, (entry) => (entry === folder ? entry.children : undefined));
  const layout = treemap<Entry>().tile(treemapSquarify.ratio(1.3)).size([width, height]).round(true);
  const { children = [] } = layout(level.sum((entry) => (entry === folder ? 0 : entry.bytes)));
  return children
    .filter(({ x0, y0, x1, y1 }) => x1 > x0 && y1 > y0)
    .map(({ data, x0, y0, x1, y1 }) => [data, { x: x + x0, y: y + y0, width: x1 - x0, height: y1 - y0 }]);
}

/** Draws on a canvas, and only as deep as can be seen, so that the number of files hardly matters. */
export class Treemap {
  /** Folders come before what they hold. */
  private readonly boxes = new Map<Entry, Box>();
  private readonly pen: CanvasRenderingContext2D;
  private readonly style: CSSStyleDeclaration;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.style = getComputedStyle(canvas);
  }

  draw(folder: Entry): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.boxes.clear();
    this.drawChildren(folder, { x: 0, y: 0, width, height }, 0);
  }

  /** The innermost entry that is drawn at a point. */
  entryAt(left: number, top: number): Entry | undefined {
    const holds = ({ x, y, width, height }: Box) =>
      left >= x && left < x + width && top >= y && top < y + height;
    return [...this.boxes].findLast(([, box]) => holds(box))?.[0];
  }

  /** The box of an entry, or of the nearest folder around it if it is too small to have one. */
  boxOf(entry: Entry): Box | undefined {
    return lineage(entry)
      .map((around) => this.boxes.get(around))
      .findLast(Boolean);
  }

  private fill(color: string, { x, y, width, height }: Box): void {
    this.pen.fillStyle = this.style.getPropertyValue(`--${color}`);
    this.pen.beginPath();
    this.pen.roundRect(x, y, width, height, Math.min(width, height) > 12 ? 2 : 0);
    this.pen.fill();
  }

  /** Writes as much of a text as fits, and tells how wide that is. */
  private write(text: string, color: string, weight: number, x: number, y: number, room: number): number {
    this.pen.font = `${weight} 12px ${this.style.fontFamily}`;
    this.pen.fillStyle = this.style.getPropertyValue(`--${color}`);
    for (let length = Math.min(text.length, 200); length >= Math.min(text.length, 4); length--) {
      const shown = length === text.length ? text : `${text.slice(0, length)}…`;
      const { width } = this.pen.measureText(shown);
      if (width > room) continue;
      this.pen.fillText(shown, x, y);
      return width;
    }
    return 0;
  }

  private drawChildren(folder: Entry, inside: Box, level: number): void {
    for (const [entry, cell] of divide(folder, inside)) {
      const gap = Math.min(cell.width, cell.height) > 3 ? (entry.children ? 2 : 1) : 0;
      const box = { ...cell, width: cell.width - gap, height: cell.height - gap };
      this.boxes.set(entry, box);
      if (entry.children) this.drawFolder(entry, box, level);
      else this.drawFile(entry, box);
    }
  }

  private drawFile(file: Entry, box: Box): void {
    const state = file.keptFiles === 0 ? "dropped" : file.growth > 0 ? "grown" : "kept";
    const { x, y, width, height } = box;
    this.fill(state, box);
    if (width < 44 || height < 20) return;
    this.write(nameIn(file.parent, file), `on-${state}`, 500, x + 5, y + 14, width - 9);
    if (height >= 36 && width > 56)
      this.write(formatBytes(file.bytes), `on-${state}`, 400, x + 5, y + 29, width - 9);
  }

  private drawFolder(folder: Entry, box: Box, level: number): void {
    const { x, y, width, height } = box;
    let inside = box;
    if (level < HEADED_LEVELS && width >= 56 && height >= 44) {
      this.fill(level % 2 === 0 ? "folder" : "page", box);
      const used = this.write(nameIn(folder.parent, folder), "ink", 600, x + 5, y + 14, width - 9);
      if (width - used > 66) this.write(formatBytes(folder.bytes), "faint", 400, x + used + 11, y + 14, 55);
      inside = {
        x: x + INSET,
        y: y + HEADING,
        width: width - 2 * INSET + 1,
        height: height - HEADING - INSET + 1,
      };
    }
    if (inside.width * inside.height >= LEAST_AREA * (folder.children?.length ?? 0)) {
      this.drawChildren(folder, inside, level + 1);
      return;
    }
    const kept = (inside.height * folder.keptBytes) / folder.bytes;
    this.fill("dropped", inside);
    this.fill("kept", { ...inside, height: kept });
  }
}
