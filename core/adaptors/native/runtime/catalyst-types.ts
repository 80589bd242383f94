// What the runtime's process knows of the feature that serves Catalyst 2, whose code is in adaptors/catalyst/.
import type { Reading, SteeringBoard } from "../../../coprocessing/steering-types.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import type { Feature } from "../../../pipeline/feature.ts";
import type { MapRegion } from "./mapping.ts";
import type { Pipelines } from "./pipelines.ts";

export interface CatalystCommand {
  readonly command: "catalyst";
  readonly folder?: string;
}

/** @internal */
export interface CatalystSession {
  /** What it throws is the call's fault, unless that is marked as a `failure` of a pipeline. */
  carryOut(order: CatalystCommand): Promise<void>;
  /** The nodes that `catalyst_results` sets. */
  readingsOf(board: SteeringBoard): Reading[];
}

export interface CatalystFeature extends Feature {
  readonly feature: "Catalyst2";
  /** @internal */
  open(pipelines: Pipelines, mapRegion: MapRegion, ranks: Communicator): CatalystSession;
}
