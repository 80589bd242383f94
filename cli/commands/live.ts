import type { Command } from "commander";
import type { LiveFlags } from "../server/live.ts";
import { addListenFlags } from "./flags.ts";

export function addLiveCommand(program: Command): void {
  const command = program
    .command("live")
    .description("watch, pause and change a running simulation in a browser");
  addListenFlags(command)
    .option(
      "--file <file>",
      "where simulations find this server (default: CATALYZE_LIVE, or ~/.catalyze/live.json)",
    )
    .option("--save <file>", "where the page saves the pipeline (default: a new pipeline.json)")
    .action(async (flags: LiveFlags) => {
      const { live } = await import("../server/live.ts");
      await live(flags);
    });
}
