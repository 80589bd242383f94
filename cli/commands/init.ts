import type { Command } from "commander";
import type { JobFlags } from "../builder/editions/job.ts";
import { addPipelineFlag, addTreeFlag } from "./flags.ts";

export function addInitCommand(program: Command): void {
  const command = program
    .command("init")
    .description("write a starter edition")
    .argument("[folder]", "where the edition goes", "my-edition");
  addPipelineFlag(
    addTreeFlag(command),
    "a pipeline file or a script, whose needs the edition includes",
  ).action(async (folder: string, flags: JobFlags) => {
    const { writeStarter } = await import("../builder/starter.ts");
    console.log(await writeStarter(folder, flags));
  });
}
