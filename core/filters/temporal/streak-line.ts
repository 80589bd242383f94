import { integer } from "../../pipeline/property-types.ts";
import { defineAccumulator } from "../../temporal/accumulator.ts";
import { PARTICLE_PORTS, PARTICLES } from "./particles/settings.ts";
import { asLines } from "./particles/strands.ts";
import { cloudOf, moveSwarm, RELEASES, resumeSwarm, type Swarm } from "./particles/swarm.ts";

const STREAKS = { strand: "InjectedPointId", along: RELEASES };

/**
 * The line of dye from each point of "seedSource": it joins the particles that ParticleTracer would give, from the
 * oldest to the newest. Where one between others has ended, the line is broken, and ParaView's is not.
 * @lacks DisableResetCache, InterpolatorType, MeshOverTime
 */
export const StreakLine = defineAccumulator({
  name: "StreakLine",
  memory: "lower-dimension",
  produces: "polydata",
  ports: PARTICLE_PORTS,
  properties: {
    ...PARTICLES,
    /** Releases the seeds again on every so many samples. */
    forceReinjectionEveryNSteps: integer(1, { min: 1 }),
  },
  sample: (inputs, swarm: Swarm | undefined, settings, context) =>
    moveSwarm(swarm, inputs, settings, context),
  result: (swarm, settings, context) => asLines(cloudOf(swarm, settings, context), STREAKS, 1, context),
  resume: (saved, _inputs, _settings, context) => resumeSwarm(saved, context),
});
