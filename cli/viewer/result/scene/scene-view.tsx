import type { VNode } from "preact";
import { useImperativeHandle, useMemo, useRef } from "preact/hooks";
import type { Problem } from "../../../../core/live/protocol.ts";
import { actorsOf } from "../../../../core/rendering/scene/actors.ts";
import { annotate, orientationAxes } from "../../../../core/rendering/scene/annotations.ts";
import { holdsAnything } from "../../../../core/rendering/scene/space.ts";
import { axesOf } from "../camera/camera.ts";
import { nameOf } from "../content/kinds.ts";
import type { ResultViewProps } from "../content/props.ts";
import { withChanges } from "../content/settings.ts";
import { Drawing } from "../parts/drawing.tsx";
import { Notice } from "../parts/notice.tsx";
import { usePage } from "../parts/use-page.ts";
import { SceneCanvas } from "../vtk/scene-canvas.tsx";
import { CameraButtons, Trackball } from "./controls.tsx";
import { type Shown, showLayers } from "./shown.ts";
import { StyleFields } from "./style-fields.tsx";
import { subjectAround, useCamera } from "./use-camera.ts";

interface SceneViewProps extends Omit<ResultViewProps, "selected"> {
  /** The id of the layer that the toolbar acts on. */
  readonly front?: string;
  /** A table, a chart or a picture lies over it. */
  readonly isCovered: boolean;
  readonly tabs?: VNode;
}

function Remarks({ remarks }: { readonly remarks: readonly Problem[] }): VNode {
  return (
    <div class="result-remarks" role="status">
      {remarks.map(({ reason, remedy }, at) => (
        <p key={at}>{remedy ? `${reason} ${remedy}` : reason}</p>
      ))}
    </div>
  );
}

export function SceneView({ layers, front, isCovered, tabs, onSettings, cameraRef }: SceneViewProps): VNode {
  const stage = useRef<HTMLDivElement>(null);
  const page = usePage(stage);
  const latest = useRef<readonly Shown[]>([]);
  const shown = showLayers(layers, latest.current);
  latest.current = shown;

  const control = useCamera(shown, page);
  const colorArrayOf = (id: string) =>
    latest.current.find(({ layer }) => layer.id === id)?.representation?.coloring?.reference;
  useImperativeHandle(cameraRef ?? null, () => ({ ...control, colorArrayOf }), [control]);
  const camera = control.current();

  const still = useMemo(() => {
    if (!page) return undefined;
    const actors = actorsOf(
      shown.flatMap(({ representation }) => representation ?? []),
      page,
      false,
    );
    const subject = subjectAround(actors.filter(({ bounds }) => holdsAnything(bounds)));
    // An empty layer has no use for a legend.
    const labelled = actors.filter(({ bounds, text }) => holdsAnything(bounds) || text);
    return { page, actors, subject, labels: annotate(labelled, page, true).shapes };
  }, [shown, page]);
  const scene = useMemo(() => still && { ...still, camera }, [still, JSON.stringify(camera)]);

  const chosen = shown.find(({ layer }) => layer.id === front);
  const actor = still?.actors.find(({ meshes }) => meshes === chosen?.representation?.meshes);
  const remarks = shown.flatMap(({ remark }) => remark ?? []);
  const isBlank = !still?.subject && !still?.labels.length;
  const notice = isBlank ? (chosen?.remark ?? remarks[0]) : undefined;
  return (
    <div class="result-scene" inert={isCovered} data-covered={isCovered}>
      <div class="result-toolbar">
        {chosen && <strong>{nameOf(chosen.layer)}</strong>}
        {tabs}
        {chosen && actor && actor.text === undefined && (
          <StyleFields
            key={front}
            shown={chosen}
            actor={actor}
            change={(changes) => onSettings(chosen.layer.id, withChanges(chosen.layer.settings, changes))}
          />
        )}
        {still?.subject && camera && (
          <CameraButtons control={control} isParallel={camera.cameraParallelProjection} />
        )}
      </div>
      <div ref={stage} class="result-stage">
        <SceneCanvas scene={isCovered ? undefined : scene} />
        {still && still.labels.length > 0 && (
          <Drawing class="result-legend" shapes={still.labels} page={still.page} label="Legend" />
        )}
        {still?.subject && camera && (
          <>
            <Drawing shapes={orientationAxes(axesOf(camera), still.page)} page={still.page} label="Axes" />
            <Trackball control={control} />
          </>
        )}
        {notice && <Notice {...notice} />}
        <Remarks remarks={remarks.filter((remark) => remark !== notice)} />
      </div>
    </div>
  );
}
