// The angles from which a writer saves a view.
import { CatalyzeError } from "../../diagnostics/problem.ts";
import type { PipelineNode } from "../../pipeline/declaration.ts";

const MOST_ANGLES = 1000;

export interface Angles {
  readonly phi: readonly number[];
  readonly theta: readonly number[];
}

function refuse(key: string, reason: string, remedy: string): never {
  throw new CatalyzeError(reason, { path: [key], remedy });
}

export function checkAngles({ phi, theta }: Angles, view: PipelineNode): void {
  for (const [key, angles] of Object.entries({ phi, theta })) {
    if (angles.length === 0 || new Set(angles).size < angles.length)
      refuse(
        key,
        "This is not a list of different angles.",
        "Give each angle once, such as [0, 90, 180, 270].",
      );
    if (angles.some(Boolean) && !("cameraPosition" in view.properties))
      refuse(key, "A chart has no camera to turn.", "Remove the angles.");
  }
  if (phi.length * theta.length > MOST_ANGLES)
    refuse(
      "phi",
      `Each step would have ${phi.length * theta.length} images, and the limit is ${MOST_ANGLES}.`,
      "Give fewer angles.",
    );
}
