// What the rest of the page gives to `ResultView` (result-view.tsx), and gets from it.
import type { Ref } from "preact";
import type { Vector3 } from "../../../../core/data/dataset.ts";
import type { ArrayReference } from "../../../../core/data/select.ts";
import type { Extract } from "../../../../core/live/protocol.ts";

/** Properties of a Show, as a pipeline file has them. Keys that are not a Show's are passed over. */
export type ShowSettings = Readonly<Record<string, unknown>>;

/** A node that is visible. */
export interface Layer {
  /** Unique among the layers, and the same from step to step. */
  readonly id: string;
  /** What to call it, if not by its id. */
  readonly label?: string;
  /** Absent until the first one arrives. */
  readonly extract?: Extract;
  readonly settings: ShowSettings;
}

/** Properties of a RenderView. */
export interface CameraSettings {
  readonly cameraPosition: Vector3;
  readonly cameraFocalPoint: Vector3;
  readonly cameraViewUp: Vector3;
  readonly cameraViewAngle: number;
  readonly cameraParallelProjection: boolean;
  readonly cameraParallelScale?: number;
}

export interface CameraHandle {
  /** Gives nothing until something has been drawn in 3D. */
  get(): CameraSettings | undefined;
  /** Takes a RenderView's properties. What they leave out is fitted to the data, as in a Screenshot. */
  set(view: Readonly<Record<string, unknown>>): void;
}

export interface SceneHandle extends CameraHandle {
  /** The array that colours a layer, also where its settings name none. */
  colorArrayOf(id: string): ArrayReference | undefined;
}

export interface ResultViewProps {
  readonly layers: readonly Layer[];
  /** The layer that the toolbar acts on. A table or a picture takes the place of the 3D scene while it is selected. */
  readonly selected?: string;
  /** Gives all of a layer's new settings, with the keys that were not touched. */
  onSettings(id: string, settings: ShowSettings): void;
  readonly cameraRef?: Ref<SceneHandle>;
}
