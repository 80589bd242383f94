import type { Command } from "commander";
import type { EditFlags } from "../server/edit.ts";
import { addListenFlags, addSetFlag } from "./flags.ts";

const EXAMPLES = `
Examples:
  catalyze edit flow.vtu
  catalyze edit dumps/flow.pvd pipeline.json --set level=0.5
  catalyze edit fluid=fluid.vti solid=wall.vtu pipeline.json`;

export function addEditCommand(program: Command): void {
  const command = program
    .command("edit")
    .description("design a pipeline in a browser, on data like the simulation's")
    .usage("[options] <[name=]dataset...> [pipeline.json]")
    .argument("<files...>", "the datasets, and the pipeline file to open or to make, or a .py to import");
  addListenFlags(addSetFlag(command))
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], flags: EditFlags) => {
      const { edit } = await import("../server/edit.ts");
      await edit(files, flags);
    });
}
