import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { DIRECTIONS } from "../../../../core/rendering/scene/framing.ts";
import { withProjection } from "../camera/camera.ts";
import { GESTURE_HELP, keyMove, Pointers, wheelMove } from "../camera/gestures.ts";
import type { CameraControl } from "./use-camera.ts";

interface ControlProps {
  readonly control: CameraControl;
}

/** Lies over the scene, and takes the pointer and the keys. */
export function Trackball({ control }: ControlProps): VNode {
  const pointers = useMemo(() => new Pointers(), []);
  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move = keyMove(event);
    if (move) control.move(move);
    else if (event.key.toLowerCase() === "r") control.reset();
    else return;
    event.preventDefault();
  }
  return (
    <div
      class="result-trackball"
      role="application"
      aria-label="3D view"
      aria-description={GESTURE_HELP}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the keys itself.
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        pointers.press(event);
      }}
      onPointerMove={(event) => {
        const move = pointers.move(event, event.currentTarget.clientHeight);
        if (move) control.move(move);
      }}
      onLostPointerCapture={(event) => pointers.release(event)}
      onContextMenu={(event) => event.preventDefault()}
      onWheel={(event) => {
        event.preventDefault();
        control.move(wheelMove(event));
      }}
    >
      <p class="result-help" aria-hidden="true">
        {GESTURE_HELP}
      </p>
    </div>
  );
}

export function CameraButtons({
  control,
  isParallel,
}: ControlProps & { readonly isParallel: boolean }): VNode {
  return (
    <fieldset class="result-camera" aria-label="Camera">
      <button type="button" title="Fit all that is shown (R)" onClick={() => control.reset()}>
        Reset
      </button>
      {Object.keys(DIRECTIONS).map((direction) => (
        <button
          key={direction}
          type="button"
          title={direction === "Isometric" ? "Isometric: look along a diagonal" : `Look along ${direction}`}
          onClick={() => control.reset(direction)}
        >
          {direction.slice(0, 3).replace("-", "−")}
        </button>
      ))}
      <button
        type="button"
        title="Draw without perspective"
        aria-pressed={isParallel}
        onClick={() => control.move((camera) => withProjection(camera, !isParallel))}
      >
        Parallel
      </button>
    </fieldset>
  );
}
