import { useMemo, useRef, useState } from "preact/hooks";
import { type Subject, subjectOf } from "../../../../core/rendering/scene/framing.ts";
import type { Representation } from "../../../../core/rendering/scene/representation.ts";
import { holdsAnything } from "../../../../core/rendering/scene/space.ts";
import { resolveCamera, rounded, type Size } from "../camera/camera.ts";
import type { Move } from "../camera/gestures.ts";
import type { CameraHandle, CameraSettings } from "../content/props.ts";
import type { Shown } from "./shown.ts";

type Box = Pick<Representation, "bounds" | "facing">;

export interface CameraControl extends CameraHandle {
  /** Absent until there is something to look at. */
  current(): CameraSettings | undefined;
  move(change: Move): void;
  /** Fits what is shown now, from a RenderView's `cameraDirection` or else from the usual side. */
  reset(cameraDirection?: string): void;
}

export function subjectAround(boxes: readonly Box[]): Subject | undefined {
  const bounds = boxes.map((box) => box.bounds);
  return boxes.length > 0 ? subjectOf(boxes, bounds) : undefined;
}

/**
 * Until the user moves it, the camera fits each layer as that was when it first had anything in it. So it follows the
 * window and takes in a new layer, but stands still from step to step.
 */
export function useCamera(shown: readonly Shown[], size: Size | undefined): CameraControl {
  const [, redraw] = useState({});
  const state = useRef({ view: {} as object, fitted: new Map<string, Box>(), size }).current;
  state.size = size;
  for (const { layer, representation } of shown) {
    if (representation && holdsAnything(representation.bounds) && !state.fitted.has(layer.id))
      state.fitted.set(layer.id, { bounds: representation.bounds, facing: representation.facing });
  }

  return useMemo(() => {
    const subject = (): Subject | undefined => subjectAround([...state.fitted.values()]);
    function current(): CameraSettings | undefined {
      const fitted = subject();
      return fitted && state.size && resolveCamera(state.view, fitted, state.size);
    }
    function set(view: object): void {
      // What is not a camera is refused here, and not at the next drawing.
      resolveCamera(view, subjectOf([{}], [[0, 1, 0, 1, 0, 1]]), { width: 1, height: 1 });
      state.view = view;
      state.fitted.clear();
      redraw({});
    }
    return {
      current,
      set,
      get() {
        const camera = current();
        return camera && rounded(camera);
      },
      move(change) {
        const [camera, fitted] = [current(), subject()];
        if (camera && fitted) state.view = change(camera, fitted);
        redraw({});
      },
      reset: (cameraDirection) =>
        set({ cameraDirection, cameraParallelProjection: current()?.cameraParallelProjection }),
    };
  }, [state]);
}
