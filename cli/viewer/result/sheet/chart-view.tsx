import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { leavesIn, nameOf } from "../content/kinds.ts";
import type { Layer } from "../content/props.ts";
import { problemOf } from "../content/settings.ts";
import { Drawing } from "../parts/drawing.tsx";
import { Menu } from "../parts/menu.tsx";
import { Notice } from "../parts/notice.tsx";
import { usePage } from "../parts/use-page.ts";
import { chartOf, seriesNames } from "./chart.ts";
import { rowsOf, rowsTold } from "./rows.ts";

interface ChartViewProps {
  readonly layer: Layer;
  readonly hasBars: boolean;
  readonly tabs?: VNode;
}

export function ChartView({ layer, hasBars, tabs }: ChartViewProps): VNode {
  const name = nameOf(layer);
  const content = layer.extract?.content;
  const stage = useRef<HTMLDivElement>(null);
  const page = usePage(stage);
  const [wished, setWished] = useState<{ series?: string; across?: string }>({});
  const names = seriesNames(leavesIn(content));
  // A column may be gone after an edit.
  const [series, across] = [wished.series, wished.across].map((wish) => names.find((one) => one === wish));

  const chart = useMemo(() => {
    if (!page) return undefined;
    try {
      const shapes = chartOf(leavesIn(content), { hasBars, series, across }, page);
      return <Drawing shapes={shapes} page={page} label={`${hasBars ? "Bar" : "Line"} chart of ${name}`} />;
    } catch (error) {
      return <Notice {...problemOf(error)} />;
    }
  }, [name, content, hasBars, series, across, page]);

  const placeOf = (column?: string): number => (column === undefined ? 0 : 1 + names.indexOf(column));
  return (
    <>
      <div class="result-toolbar">
        <strong>{name}</strong>
        {tabs}
        <Menu
          label="Series"
          isLabelled
          options={["All", ...names]}
          chosen={placeOf(series)}
          onChoose={(at) => setWished({ across, series: names[at - 1] })}
        />
        <Menu
          label="Against"
          isLabelled
          options={["Automatic", ...names]}
          chosen={placeOf(across)}
          onChoose={(at) => setWished({ series, across: names[at - 1] })}
        />
        <span>{rowsTold(rowsOf(leavesIn(content)).count, layer)}</span>
      </div>
      <div ref={stage} class="result-stage">
        {chart}
      </div>
    </>
  );
}
