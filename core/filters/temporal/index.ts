export { ParticlePath } from "./particle-path.ts";
export { ParticleTracer } from "./particle-tracer.ts";
export { PlotDataOverTime } from "./plot-data-over-time.ts";
export { StreakLine } from "./streak-line.ts";
export { TemporalStatistics } from "./temporal-statistics.ts";
