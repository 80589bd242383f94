import type { CatalystFeature } from "../native/runtime/catalyst-types.ts";
import { Session } from "./runtime/session.ts";

/** Serves a simulation that calls Catalyst 2 with Conduit meshes, through `libcatalyst-catalyze.so`. */
export const Catalyst2: CatalystFeature = {
  feature: "Catalyst2",
  open: (pipelines, mapRegion, ranks) => new Session(pipelines, mapRegion, ranks),
};
