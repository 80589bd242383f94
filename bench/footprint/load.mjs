// Loads a runtime and adds a pipeline, or with no arguments does nothing. Prints what the process has cost.
const [runtime, pipeline] = process.argv.slice(2);
if (runtime) {
  /** @type {typeof import("catalyze")} */
  const { Processor } = await import(runtime);
  new Processor({ strict: true }).addPipeline(pipeline);
}
const bytes = process.memoryUsage.rss();
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ bytes, processor: (user + system) / 1000 }));
