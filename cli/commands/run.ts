import type { Command } from "commander";
import { addDataFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  catalyze run pipeline.json --input flow.vtu -o results
  catalyze run pipeline.json --input dumps/flow.pvd --set level=0.5 -o results
  catalyze run script.mjs --input "fluid=fluid_*.vti" solid=wall.vtu --runtime out`;

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("replay files through a pipeline, as a simulation would feed it")
    .argument("<pipeline>", "a pipeline file, a script (.mjs), or a Catalyst script of ParaView's (.py)");
  addDataFlags(command, "a data file, a .pvd, or the files of a numbered series")
    .option("-o, --output <folder>", "where the pipeline's files go (default: here, or where a .py says)")
    .option("--runtime <folder>", "use a built runtime in place of the full one")
    .option("--steps <count>", "feed one file this many times, or stop a series after this many steps")
    .option("--timings <file>", "write each node's milliseconds in each step, as JSON")
    .option(
      "--checkpoint",
      "after the last step, save what nodes remember, for a replay of the steps after it",
    )
    .option("--background-writing", "let XMLWriter queue its files, and a thread write them")
    .option("--live", "let `catalyze live` watch, pause and change the replay")
    .option("--live-wait <seconds>", "the same, but first wait so long for a page, and pause when it comes")
    .addHelpText("after", EXAMPLES)
    .action(async (pipeline, options) => {
      const { run } = await import("../replay/run.ts");
      await run(pipeline, options, program.args);
    });
}
