// The ports and properties that ParticleTracer, ParticlePath and StreakLine have in common.
import { DATASET_KINDS } from "../../../data/dataset.ts";
import type { ValuesOf } from "../../../pipeline/property.ts";
import { anyArray, boolean, integer, number, optional } from "../../../pipeline/property-types.ts";

export const PARTICLE_PORTS = { input: { accepts: DATASET_KINDS }, seedSource: { accepts: DATASET_KINDS } };

export const PARTICLES = {
  /** The velocity. A cell array is constant in each cell. */
  selectInputVectors: anyArray({ components: 3 }),
  /** Releases the seeds again on every so many samples. With 0, only on the first. */
  forceReinjectionEveryNSteps: integer(0, { min: 0 }),
  /** Keeps the seeds of the first sample, wherever their source goes later. */
  staticSeeds: boolean(false),
  /** Adds "Vorticity", its part along the path as "AngularVelocity", and the integral of that as "Rotation". */
  computeVorticity: boolean(true),
  /** If it is above 0, samples after this time change nothing. */
  terminationTime: number(0, { min: 0 }),
  /** A particle ends where it is no faster than this. By default, one at rest waits for the flow to start. */
  terminalSpeed: optional(number(undefined, { min: 0 })),
  /** A particle ends when it is older than this. */
  maximumAge: optional(number(undefined, { min: 0 })),
  /** How far a particle may go in one step of the integration, in diagonals of its cell's bounds. */
  maximumStepLength: number(0.2, { min: Number.MIN_VALUE }),
  /** Beyond this many particles on all ranks together, the oldest end, and there is a warning. */
  maximumNumberOfParticles: integer(1_000_000, { min: 1, max: 100_000_000 }),
};

export type Settings = ValuesOf<typeof PARTICLES>;
