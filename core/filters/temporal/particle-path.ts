import { integer, optional } from "../../pipeline/property-types.ts";
import { defineAccumulator } from "../../temporal/accumulator.ts";
import { PARTICLE_PORTS, PARTICLES } from "./particles/settings.ts";
import { asLines } from "./particles/strands.ts";
import { moveSwarm } from "./particles/swarm.ts";
import { extendTrails, pointsOfTrails, resumeTrails, SAMPLE, type Trails } from "./particles/trails.ts";

const PATHS = { strand: "ParticleId", along: SAMPLE };

/**
 * The path of each particle that ParticleTracer would give, as a line with a point for each sample. The points have
 * "SimulationTime" and "SimulationTimeStep" too. The path of a particle that has left ends at its last sample inside.
 * @lacks InterpolatorType, MeshOverTime
 */
export const ParticlePath = defineAccumulator({
  name: "ParticlePath",
  memory: "lower-dimension",
  produces: "polydata",
  ports: PARTICLE_PORTS,
  properties: {
    ...PARTICLES,
    /** Keeps only the points of the last so many samples. */
    maxTrackLength: optional(integer(undefined, { min: 2 })),
    /** Beyond this many points on all ranks together, those of every second sample are dropped, and there is a warning. */
    maximumNumberOfPoints: integer(2_000_000, { min: 2, max: 100_000_000 }),
  },
  sample: (inputs, trails: Trails | undefined, settings, context) =>
    extendTrails(trails, moveSwarm(trails?.swarm, inputs, settings, context), settings, context),
  result: (trails, settings, context) =>
    asLines(pointsOfTrails(trails, settings, context), PATHS, Infinity, context),
  resume: (saved, _inputs, _settings, context) => resumeTrails(saved, context),
});
