// Loads a runtime, if given one, and adds a pipeline, if given one. Prints what the process has cost.
const [runtime, pipeline] = process.argv.slice(2);
if (runtime) {
  /** @type {typeof import("catalyze")} */
  const { Processor } = await import(runtime);
  if (pipeline) new Processor({ strict: true }).addPipeline(pipeline);
}
const megabytes = process.memoryUsage.rss() / 1e6;
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ megabytes, processor: (user + system) / 1000 }));
