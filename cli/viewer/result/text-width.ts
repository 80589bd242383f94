// Takes the place of core/rendering/drawing/font.ts in the page, where labels are set in the browser's own font.
const MEASURED_SIZE = 100;

let ruler: CanvasRenderingContext2D | null | undefined;

export function textWidth(text: string, size: number): number {
  if (ruler === undefined) {
    ruler = document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = `${MEASURED_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ((ruler?.measureText(text).width ?? 0) * size) / MEASURED_SIZE;
}
