import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Shape } from "../../../../core/rendering/drawing/shapes.ts";
import type { Page } from "../../../../core/rendering/drawing/view.ts";
import { encodeSvg } from "../../../../core/rendering/image/svg.ts";

interface DrawingProps {
  readonly shapes: readonly Shape[];
  readonly page: Page;
  /** What a screen reader calls it. */
  readonly label: string;
  readonly class?: string;
}

/** Shapes as SVG, by the encoder that a Screenshot uses. That escapes all text. */
export function Drawing({ shapes, page, label, class: kind = "" }: DrawingProps): VNode {
  const __html = useMemo(() => encodeSvg({ ...page, magnification: 1, shapes }), [shapes, page]);
  return (
    <div
      class={`result-drawing ${kind}`}
      role="img"
      aria-label={label}
      dangerouslySetInnerHTML={{ __html }}
    />
  );
}
