import { Command, CommanderError } from "commander";
import { isCatalyzeError } from "../core/diagnostics/problem.ts";
import ownPackage from "../package.json" with { type: "json" };
import { addBuildCommand } from "./commands/build.ts";
import { addCheckCommand } from "./commands/check.ts";
import { addEditCommand } from "./commands/edit.ts";
import { addImportCommand } from "./commands/import.ts";
import { addInfoCommand } from "./commands/info.ts";
import { addInitCommand } from "./commands/init.ts";
import { addListCommand } from "./commands/list.ts";
import { addLiveCommand } from "./commands/live.ts";
import { addRunCommand } from "./commands/run.ts";
import { addSizeCommand } from "./commands/size.ts";
import { addWhyCommand } from "./commands/why.ts";
import { exitStatusOf } from "./host/exit-status.ts";

/** Prints an error and gives the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!isCatalyzeError(error)) throw error;
  console.error(error.message);
  return exitStatusOf(error);
}

// A reader such as `head` may leave early. The command still finishes its files.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program = new Command("catalyze").version(ownPackage.version).enablePositionalOptions().exitOverride();
addBuildCommand(program);
addInitCommand(program);
addListCommand(program);
addWhyCommand(program);
addCheckCommand(program);
addSizeCommand(program);
addRunCommand(program);
addImportCommand(program);
addInfoCommand(program);
addEditCommand(program);
addLiveCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
