import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { quote } from "../../../../core/diagnostics/problem.ts";
import { leavesIn, nameOf } from "../content/kinds.ts";
import type { Layer } from "../content/props.ts";
import { Notice } from "../parts/notice.tsx";
import { usePage } from "../parts/use-page.ts";
import { firstRowAt, rowsOf, rowsTold, travelOf } from "./rows.ts";

/** In pixels, as in result.css. */
const ROW_HEIGHT = 26;

interface TableViewProps {
  readonly layer: Layer;
  readonly tabs?: VNode;
}

/** The table stays in place and holds only the rows that are seen, while an empty block under it scrolls. */
export function TableView({ layer, tabs }: TableViewProps): VNode {
  const name = nameOf(layer);
  const scroller = useRef<HTMLElement>(null);
  const height = usePage(scroller)?.height ?? 0;
  const [scrolled, setScrolled] = useState(0);
  const { count, columns, cellsAt } = rowsOf(leavesIn(layer.extract?.content));
  const fitting = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);
  const travel = travelOf(count, fitting, ROW_HEIGHT);
  const first = firstRowAt(scrolled / travel, count, fitting);
  const seen = Array.from({ length: Math.min(fitting, count - first) }, (_, at) => first + at);
  const kindOf = (column: number) => (columns[column].isText ? "result-text" : undefined);
  return (
    <>
      <div class="result-toolbar">
        <strong>{name}</strong>
        {tabs}
        <span>{rowsTold(count, layer)}</span>
      </div>
      <section
        ref={scroller}
        class="result-table"
        aria-label={`Rows of ${name}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard can scroll only what has the focus.
        tabIndex={0}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        {count === 0 ? (
          <Notice reason={`${quote(name)} has no rows.`} />
        ) : (
          <div style={{ height: `${height + travel}px` }}>
            <table aria-rowcount={count + 1}>
              <thead>
                <tr aria-rowindex={1}>
                  <th scope="col">Row</th>
                  {columns.map(({ name }, column) => (
                    <th key={name} scope="col" class={kindOf(column)} title={name}>
                      {name}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {seen.map((row, place) => (
                  <tr key={place} aria-rowindex={row + 2}>
                    <th scope="row">{row}</th>
                    {cellsAt(row).map((text, column) => (
                      <td key={column} class={kindOf(column)} title={text}>
                        {text}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
      </section>
    </>
  );
}
