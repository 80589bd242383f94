import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Form, formsOf, frontOf, nameOf } from "./content/kinds.ts";
import type { Layer, ResultViewProps } from "./content/props.ts";
import { PictureView } from "./picture-view.tsx";
import { SceneView } from "./scene/scene-view.tsx";
import { ChartView } from "./sheet/chart-view.tsx";
import { TableView } from "./sheet/table-view.tsx";
import "./result.css";

function viewOf(layer: Layer, form: Form, tabs: VNode | undefined): VNode {
  const content = layer.extract?.content;
  if (content?.type === "picture")
    return <PictureView key={layer.id} name={nameOf(layer)} picture={content} />;
  if (form === "Table") return <TableView key={layer.id} layer={layer} tabs={tabs} />;
  return <ChartView key={layer.id} layer={layer} hasBars={form === "Bar chart"} tabs={tabs} />;
}

/** Shows the visible nodes in 3D, or the selected one as a table, a chart or a picture. It fills its parent. */
export function ResultView({ layers, selected, onSettings, cameraRef }: ResultViewProps): VNode {
  const [wishes, setWishes] = useState<ReadonlyMap<string, Form>>(new Map());
  const front = frontOf(layers, selected);
  const forms = front ? formsOf(front) : [];
  const form = forms.find((one) => front && one === wishes.get(front.id)) ?? forms[0] ?? "3D";
  const tabs =
    front && forms.length > 1 ? (
      <fieldset class="result-tabs" aria-label="Show as">
        {forms.map((one) => (
          <button
            key={one}
            type="button"
            aria-pressed={one === form}
            onClick={() => setWishes(new Map(wishes).set(front.id, one))}
          >
            {one}
          </button>
        ))}
      </fieldset>
    ) : undefined;

  // The scene stays in place under any other form, so that it keeps its camera.
  return (
    <div class="result-view">
      <SceneView
        layers={layers.filter((layer) => formsOf(layer).includes("3D"))}
        front={front?.id}
        isCovered={form !== "3D"}
        tabs={form === "3D" ? tabs : undefined}
        onSettings={onSettings}
        cameraRef={cameraRef}
      />
      {front && form !== "3D" && <div class="result-cover">{viewOf(front, form, tabs)}</div>}
    </div>
  );
}
