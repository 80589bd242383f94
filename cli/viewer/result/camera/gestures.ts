// What the pointer and the keyboard do to the camera.
import type { Subject } from "../../../../core/rendering/scene/framing.ts";
import type { CameraSettings } from "../content/props.ts";
import { orbited, panned, zoomed } from "./camera.ts";

export type Move = (camera: CameraSettings, subject: Subject) => CameraSettings;

export const GESTURE_HELP = "Turn: drag or arrow keys. Move: add Shift. Zoom: wheel, + or −.";

/** For a drag over the whole height of the view. */
const DEGREES = 200;
/** The drag that one key stands for: 10 degrees. */
const KEY_DRAG = 0.05;
const KEY_ZOOM = 1.2;
/** The pixels of a wheel's turn that double the size. */
const WHEEL_DOUBLING = 500;
const LINE_PIXELS = 33;

const ARROWS = new Map([
  ["ArrowLeft", [-KEY_DRAG, 0]],
  ["ArrowRight", [KEY_DRAG, 0]],
  ["ArrowUp", [0, -KEY_DRAG]],
  ["ArrowDown", [0, KEY_DRAG]],
]);

const zoomBy =
  (factor: number): Move =>
  (camera, subject) =>
    zoomed(camera, factor, subject);

/** A drag to the right and downwards, in shares of the view's height. The scene follows the pointer. */
export function dragBy(across: number, down: number, pans: boolean): Move {
  if (pans) return (camera) => panned(camera, across, -down);
  return (camera, subject) => orbited(camera, -across * DEGREES, down * DEGREES, subject);
}

export function wheelMove({ deltaY, deltaMode }: Pick<WheelEvent, "deltaY" | "deltaMode">): Move {
  return zoomBy(2 ** (-(deltaMode === 0 ? deltaY : deltaY * LINE_PIXELS) / WHEEL_DOUBLING));
}

export function keyMove({ key, shiftKey }: Pick<KeyboardEvent, "key" | "shiftKey">): Move | undefined {
  const arrow = ARROWS.get(key);
  if (arrow) return dragBy(arrow[0], arrow[1], shiftKey);
  if (key === "+" || key === "=") return zoomBy(KEY_ZOOM);
  return key === "-" ? zoomBy(1 / KEY_ZOOM) : undefined;
}

type Pointer = Pick<PointerEvent, "pointerId" | "clientX" | "clientY" | "buttons" | "shiftKey">;

/** Follows the pointers that are down. One turns the scene or moves it, and two pinch and move it. */
export class Pointers {
  readonly #down = new Map<number, readonly [number, number]>();

  press({ pointerId, clientX, clientY }: Pointer): void {
    this.#down.set(pointerId, [clientX, clientY]);
  }

  release({ pointerId }: Pointer): void {
    this.#down.delete(pointerId);
  }

  move(pointer: Pointer, height: number): Move | undefined {
    const { pointerId, clientX: x, clientY: y } = pointer;
    const last = this.#down.get(pointerId);
    if (!last) return undefined;
    this.press(pointer);
    const [across, down] = [(x - last[0]) / height, (y - last[1]) / height];
    const other = [...this.#down].find(([id]) => id !== pointerId)?.[1];
    if (!other) return dragBy(across, down, pointer.shiftKey || pointer.buttons > 1);
    const gap = (from: readonly number[]): number => Math.hypot(from[0] - other[0], from[1] - other[1]) || 1;
    return (camera, subject) =>
      zoomed(panned(camera, across / 2, -down / 2), gap([x, y]) / gap(last), subject);
  }
}
