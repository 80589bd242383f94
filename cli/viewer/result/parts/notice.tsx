import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../../../../core/live/protocol.ts";

/** Stands in the middle, where a result would be. */
export function Notice({ reason, remedy, children }: Problem & { children?: ComponentChildren }): VNode {
  return (
    <div class="result-notice" role="status">
      <strong>{reason}</strong>
      {remedy && <p>{remedy}</p>}
      {children}
    </div>
  );
}
