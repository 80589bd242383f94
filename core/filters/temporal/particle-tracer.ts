import { defineAccumulator } from "../../temporal/accumulator.ts";
import { PARTICLE_PORTS, PARTICLES } from "./particles/settings.ts";
import { asVertices } from "./particles/strands.ts";
import { cloudOf, moveSwarm, resumeSwarm, type Swarm } from "./particles/swarm.ts";

/**
 * Releases particles at the points of "seedSource", carries them with the flow through all blocks and ranks, and gives a
 * vertex where each is now. The velocity is linear in time between two samples, and the grid may change or move. A
 * particle ends where it leaves the data or meets `NaN`. It has the input's point arrays, "ParticleId", "ParticleAge",
 * "InjectedPointId" and "InjectionStepId". The node keeps a copy of the last sample's grid and velocity.
 * @lacks InterpolatorType, MeshOverTime
 */
export const ParticleTracer = defineAccumulator({
  name: "ParticleTracer",
  memory: "lower-dimension",
  produces: "polydata",
  ports: PARTICLE_PORTS,
  properties: PARTICLES,
  sample: (inputs, swarm: Swarm | undefined, settings, context) =>
    moveSwarm(swarm, inputs, settings, context),
  result: (swarm, settings, context) => asVertices(cloudOf(swarm, settings, context), context),
  resume: (saved, _inputs, _settings, context) => resumeSwarm(saved, context),
});
