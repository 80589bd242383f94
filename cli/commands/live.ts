import type { Command } from "commander";
import { addListenFlags, type ListenFlags } from "./flags.ts";

export interface LiveFlags extends ListenFlags {
  readonly file?: string;
  readonly save?: string;
}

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
      const { live } = await import("../live/live.ts");
      await live(flags);
    });
}
